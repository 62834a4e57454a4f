// The guide and the clock: what the core offers its clients, and what it asks of the host.

import type { ChannelView } from './channels.ts'
import type { GuideEvent, Triplet } from './tables.ts'

export interface NowNext {
  now: GuideEvent | null
  next: GuideEvent | null
}

export interface GuideApi {
  'programs.list'(params: { channel: string; fromMs?: number; toMs?: number }): GuideEvent[]
  'programs.nowNext'(params: { channel: string }): NowNext
}

export interface GuideEvents {
  nowNext: NowNext & { channel: ChannelView }
  /** The TV's time less the system's. */
  clock: { offsetMs: number }
}

export interface GuideServices {
  'store.findEvents'(params: { service: Triplet; fromMs: number; toMs: number; limit: number }): GuideEvent[]
}

export interface GuideHostEvents {
  'parser.presentFollowing': { route: number; service: Triplet; slot: 'now' | 'next'; event: GuideEvent | null }
  'parser.time': { route: number; utcMs: number }
}

export interface GuideSettings {
  /** The TV's time when it was last known. */
  lastKnownTimeMs?: number
}
