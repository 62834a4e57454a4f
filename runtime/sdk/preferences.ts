// The viewer's preferences, mirrored so that an app's first render already follows them.

import type { Preferences } from '../protocol/preferences.ts'
import { callNow, core, coreEvents, runCallback } from './connection.ts'

let mirror: Preferences | undefined
coreEvents.on('preferences', (preferences) => (mirror = preferences))

/** Needs no permission. Gives the same object until something changes. */
export function getPreferences(): Preferences {
  return (mirror ??= callNow('preferences.get', {}))
}

export function setPreferences(changes: Partial<Preferences>): Promise<Preferences> {
  return core.call('preferences.set', changes)
}

/** Returns the function that stops listening. */
export function onPreferencesChanged(listener: (preferences: Preferences) => unknown): () => void {
  return coreEvents.on('preferences', (preferences) => runCallback(() => listener(preferences)))
}
