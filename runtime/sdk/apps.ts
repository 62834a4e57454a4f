// `yagi:apps`: the app's own life cycle, and launching others.

import type { AppView, LifeCycleEvent } from '../protocol/apps.ts'
import { core, coreEvents, runCallback } from './connection.ts'

export type { AppView, LifeCycleEvent }

/** The installed apps. Needs the `system` permission. */
export function listApps(): Promise<AppView[]> {
  return core.call('apps.list', {})
}

/** Starts or resumes an app, and hands it the link. Only the app in front may. */
export async function launchApp(id: string, link?: string): Promise<void> {
  await core.call('apps.launch', { id, link })
}

/** Stops an app, if it is running. Needs the `system` permission. */
export async function closeApp(id: string): Promise<void> {
  await core.call('apps.close', { id })
}

/** Deletes an installed app, and all that it has stored. Needs the `system` permission. */
export async function removeApp(id: string): Promise<void> {
  await core.call('apps.remove', { id })
}

/** Gives the screen back to live TV, and goes on running. */
export async function moveToBackground(): Promise<void> {
  await core.call('apps.leave', {})
}

/** The latest link that this app was launched with. Any app may have written it. */
export function getLaunchLink(): Promise<string | null> {
  return core.call('apps.link', {})
}

/** Returns the function that stops listening. */
export function onLifeCycle(listener: (event: LifeCycleEvent) => unknown): () => void {
  return coreEvents.on('lifeCycle', (event) => runCallback(() => listener(event)))
}
