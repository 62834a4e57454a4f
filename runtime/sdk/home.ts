// `yagi:home`: Watch Next and recommendations. The core applies the rules; docs/home.md describes them.

import {
  RECORDINGS_OWNER,
  type Content,
  type HomeView,
  type Progress,
  type RecommendationRow,
  type Stage,
  type WatchNextEntry,
} from '../protocol/home.ts'
import { core, coreEvents, runCallback } from './connection.ts'

export type { Recommendation, WatchNextKind } from '../protocol/home.ts'
export type { Content, HomeView, Progress, RecommendationRow, Stage, WatchNextEntry }
export { RECORDINGS_OWNER }

const HALF_HOUR_MS = 30 * 60_000

/** Call it on pause, stop and end, and now and then while playing. The TV decides what that means for Watch Next. */
export function reportProgress(progress: Progress): Promise<Stage> {
  return core.call('home.report', progress)
}

/** False if the viewer has not watched the series, or has an episode of it waiting. */
export function addNewEpisode(content: Content): Promise<boolean> {
  return core.call('home.add', { kind: 'new', content })
}

/** False if the viewer has not opened the app, or has it or an episode of its series waiting. */
export function addToWatchList(content: Content): Promise<boolean> {
  return core.call('home.add', { kind: 'watchlist', content })
}

export async function removeFromWatchNext(id: string): Promise<void> {
  await core.call('home.remove', { id })
}

/** The app's own entries, the latest first. */
export async function getWatchNext(): Promise<WatchNextEntry[]> {
  return (await core.call('home.own', {})).watchNext
}

/** Adds the row, or updates it in place: among equal priorities, a card that was there keeps its place. */
export async function setRow(row: RecommendationRow): Promise<void> {
  await core.call('home.setRow', row)
}

export async function removeRow(id: string): Promise<void> {
  await core.call('home.removeRow', { id })
}

/** The app's own rows, as they are shown. */
export async function getRows(): Promise<RecommendationRow[]> {
  return (await core.call('home.own', {})).rows
}

/**
 * Has the TV call `refresh` periodically, starting the app out of sight if need be. Call it at every start.
 * Returns the function that ends the refreshes.
 */
export function onRefresh(refresh: () => unknown, { everyMs = HALF_HOUR_MS } = {}): () => void {
  const stop = coreEvents.on('homeRefresh', () =>
    runCallback(async () => {
      try {
        await refresh()
      } finally {
        await core.call('home.refreshed', {})
      }
    }),
  )
  runCallback(() => core.call('home.schedule', { everyMs }))
  return () => {
    stop()
    runCallback(() => core.call('home.schedule', {}))
  }
}

/** Whether the app was started for a refresh, and the viewer has not opened it since. */
export function isWokenToRefresh(): Promise<boolean> {
  return core.call('home.isWoken', {})
}

/** Every app's entries. Needs the `system` permission, as do those below. */
export function getHome(): Promise<HomeView> {
  return core.call('home.get', {})
}

/** Returns the function that stops listening. */
export function onHomeChanged(listener: () => unknown): () => void {
  return coreEvents.on('homeChanged', () => runCallback(listener))
}

/** For the viewer: takes it out of Watch Next and the app's rows, and keeps refreshes from bringing it back. */
export async function dismiss({ app, id }: { app: string; id: string }): Promise<void> {
  await core.call('home.dismiss', { app, id })
}

/** Launches the entry's app with its link. A recording plays on in live TV, from where it was left. */
export async function open({ app, id, link }: { app: string; id: string; link?: string }): Promise<void> {
  if (app !== RECORDINGS_OWNER) return void (await core.call('apps.launch', { id: app, link: link ?? id }))
  await core.call('playback.play', { recording: Number(id), outlastsApp: true })
  await core.call('apps.leave', {})
}
