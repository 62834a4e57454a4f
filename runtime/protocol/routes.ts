// The media router: other places where an app's media can be played or shown.

import type { Failure } from './calls.ts'
import type { MediaState } from './media.ts'
import type { SecondDisplay } from './second-display.ts'

/** A provider may add categories of its own, named like 'org.example.lights'. */
export type RouteCategory = 'live-audio' | 'live-video' | 'remote-playback' | `${string}.${string}`

export interface MediaRoute {
  id: string
  name: string
  /** Its model, or what it is doing. */
  description: string
  kind: 'cast' | 'display' | 'app'
  categories: RouteCategory[]
  hasVideo: boolean
  isBusy: boolean
  /** Where a presentation would be shown. */
  presentationDisplay: SecondDisplay | null
}

export interface RemoteItem {
  url: string
  /** Such as 'video/mp4'. */
  contentType: string
  title?: string
  subtitle?: string
  image?: string
  isLive?: boolean
}

export interface RemoteLoad {
  /** Of the item to start with. */
  index?: number
  positionMs?: number
  autoplay?: boolean
  repeat?: 'off' | 'all' | 'one'
  /** The Cast app to launch, in place of the default media receiver. */
  appId?: string
}

export type RemoteCommand =
  | ({ type: 'load'; items: RemoteItem[] } & RemoteLoad)
  | { type: 'enqueue'; items: RemoteItem[] }
  | { type: 'jump' | 'remove'; itemId: number }
  | { type: 'play' | 'pause' | 'stop' | 'next' | 'previous' }
  | { type: 'seek'; positionMs: number }
  | { type: 'setVolume'; volume?: number; isMuted?: boolean }

export interface RemoteStatus {
  state: MediaState
  /** As of the last report. */
  positionMs: number
  durationMs: number | null
  rate: number
  queue: (RemoteItem & { id: number })[]
  /** The `id` of the item that is playing. */
  itemId: number | null
  /** The device's own, from 0 to 1. */
  volume: number
  isMuted: boolean
}

export const IDLE_REMOTE: RemoteStatus = {
  state: 'idle',
  positionMs: 0,
  durationMs: null,
  rate: 1,
  queue: [],
  itemId: null,
  volume: 1,
  isMuted: false,
}

/** What a Cast app has stored of its session, and the app that can resume it. */
export interface StoredSession {
  appId: string
  sessionState: object
}

/** `changed` for another route, `moved` with the stream, `lost` when the route has gone. */
export type UnselectReason = 'disconnected' | 'stopped' | 'changed' | 'moved' | 'lost'

export interface RouteOffer extends Pick<MediaRoute, 'id' | 'name' | 'categories'> {
  description?: string
  hasVideo?: boolean
  isBusy?: boolean
}

/** `select` comes as the first app takes the route, and `unselect` as the last leaves it. */
export type RouteOrder = RemoteCommand | { type: 'select' | 'unselect' }

/** An app has at most one route selected. */
export interface RoutesApi {
  /** Replaces the categories that the app looks for. The `routes` event comes before the answer. */
  'routes.watch'(params: { categories: RouteCategory[] }): null
  'routes.select'(params: { id: string }): null
  'routes.unselect'(params: { stop: boolean }): null
  'routes.control'(params: RemoteCommand): null
  /** Moves what the selected route is playing to that one, which becomes the selected one. */
  'routes.transfer'(params: { id: string }): null
  'routes.resume'(params: StoredSession): null
  /** Replaces the routes that the app provides. */
  'routes.provide'(params: { routes: RouteOffer[] }): null
  'routes.answer'(params: { request: number; failure?: Failure }): null
  'routes.report'(params: { route: string; status: Partial<RemoteStatus> }): null
}

export interface RoutesEvents {
  /** All that are in the app's categories, at each change. */
  routes: MediaRoute[]
  routeSelected: { route: MediaRoute; status: RemoteStatus }
  routeUnselected: { reason: UnselectReason }
  remoteStatus: RemoteStatus
  routeOrder: { request: number; route: string; order: RouteOrder }
}

export interface RoutesServices {
  /** Fails unless each is an http(s) URL on one of `hosts`; with null, on any host. */
  'routes.checkUrls'(params: { hosts: string[] | null; urls: string[] }): null
}
