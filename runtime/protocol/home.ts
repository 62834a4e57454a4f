// What apps put on the home screen: Watch Next, and rows of recommendations.

import type { NoParams } from './drivers.ts'

/** A film or an episode. */
export interface Content {
  /** The app's own. The same id in Watch Next and in a row is the same content. */
  id: string
  /** For an episode, that of its series. */
  title: string
  subtitle?: string
  description?: string
  /** An http(s) URL on one of the app's hosts, or a `data:` URL. */
  image?: string
  /** What the app is launched with. Without one, it is launched with the id. */
  link?: string
  durationMs?: number
  series?: { id: string; season?: number; episode?: number }
}

export type WatchNextKind = 'continue' | 'next' | 'new' | 'watchlist'

export interface WatchNextEntry extends Content {
  kind: WatchNextKind
  positionMs: number
  /** When the viewer last had to do with it. */
  engagedMs: number
}

export interface Progress {
  content: Content & { durationMs: number }
  positionMs: number
  /** Where the end credits start, if the app knows. */
  creditsMs?: number
  /** The episode that takes its place once it is finished. */
  next?: Content
}

export type Stage = 'unstarted' | 'started' | 'finished'

export interface Recommendation extends Content {
  /** From 0 to 100. Higher comes first. */
  priority?: number
}

export interface RecommendationRow {
  id: string
  title: string
  /** From 0 to 100, among the app's own rows. */
  priority?: number
  cards: Recommendation[]
}

/** All that one app has on the home screen. */
export interface Shelf {
  /** The latest first. */
  watchNext: WatchNextEntry[]
  rows: RecommendationRow[]
  /** The ids of what the viewer has finished or dismissed, the latest last. */
  spent: string[]
  /** The ids of the series that the viewer has watched, the latest last. */
  followed: string[]
  refreshEveryMs?: number
}

/** The owner of the entries for recordings. Each has its recording's id. */
export const RECORDINGS_OWNER = 'yagi.recordings'

export interface HomeView {
  watchNext: (WatchNextEntry & { app: string })[]
  rows: (RecommendationRow & { app: string })[]
}

export interface HomeApi {
  'home.report'(params: Progress): Stage
  /** False if the rules keep it out. */
  'home.add'(params: { kind: 'new' | 'watchlist'; content: Content }): boolean
  'home.remove'(params: { id: string }): null
  'home.setRow'(params: RecommendationRow): null
  'home.removeRow'(params: { id: string }): null
  'home.own'(params: NoParams): Pick<Shelf, 'watchNext' | 'rows'>
  /** The caller listens for `homeRefresh`. Without a period, it is no longer woken. */
  'home.schedule'(params: { everyMs?: number }): null
  'home.refreshed'(params: NoParams): null
  'home.isWoken'(params: NoParams): boolean
  'home.get'(params: NoParams): HomeView
  'home.dismiss'(params: { app: string; id: string }): null
}

export interface HomeEvents {
  homeChanged: null
  homeRefresh: null
}

export interface HomeServices {
  'home.load'(params: NoParams): { app: string; shelf: Shelf }[]
  'home.save'(params: { app: string; shelf: Shelf }): null
  /** Refuses an image that is not on `hosts`. `isNew` if what was kept under that id was a removed app's. */
  'home.admit'(params: { app: string; hosts: string[]; images: string[] }): { isNew: boolean }
  /** Deletes the shelves of the apps that have been removed, and names them. */
  'home.sweep'(params: NoParams): string[]
}
