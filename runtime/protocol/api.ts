// What the core offers its clients: the apps, and the test bench.

import type { SourceType } from './channels.ts'
import type { DeliverySystem, NoParams } from './drivers.ts'
import type { ServiceKind } from './multiplex.ts'
import type { GuideEvent, Triplet } from './tables.ts'

export const PERMISSIONS = ['tv', 'scan', 'system'] as const
export type Permission = (typeof PERMISSIONS)[number]

export interface ChannelView extends Triplet {
  id: string
  source: SourceType
  number: string
  name: string
  kind: ServiceKind
  isFree: boolean
}

export interface SourceView {
  type: SourceType
  types: DeliverySystem[]
  scan: ScanProgress | null
}

export interface ScanProgress {
  /** 0 to 1. */
  progress: number
  channelsFound: number
}

export interface ScanEvent extends ScanProgress {
  source: SourceType
  state: 'progress' | 'cleared' | 'scanned' | 'completed' | 'stopped'
  /** With 'scanned'. */
  channel?: ChannelView
}

/** Why there is no picture. */
export type Unavailable =
  'tuning' | 'weak-signal' | 'buffering' | 'audio-only' | 'scrambled' | 'off-air' | 'unsupported' | 'no-tuner'

export interface SessionView {
  id: number
  channel: ChannelView | null
  unavailable: Unavailable | null
  /** 0 to 100. */
  signalStrength: number
}

export interface NowNext {
  now: GuideEvent | null
  next: GuideEvent | null
}

export interface Sound {
  /** 0 to 100. */
  volume: number
  muted: boolean
}

export interface ApiMethods {
  'sources.list'(params: NoParams): SourceView[]
  /** In order of number. */
  'channels.list'(params: { source?: SourceType }): ChannelView[]
  'scan.start'(params: { source: SourceType; isRescanned?: boolean }): null
  'scan.stop'(params: { source: SourceType }): null
  /** Scans every source, or joins such a scan, and answers when it is over. */
  'scan.all'(params: NoParams): null
  /** Answers when first-time set-up is over, which may be at once. */
  'setup.await'(params: NoParams): null
  'programs.list'(params: { channel: string; fromMs?: number; toMs?: number }): GuideEvent[]
  'programs.nowNext'(params: { channel: string }): NowNext
  'sessions.list'(params: NoParams): SessionView[]
  'sessions.tune'(params: { channel: string; session?: number }): SessionView
  'sessions.stop'(params: { session: number }): null
  /** Answers at the first picture, or sound for radio; fails with the reason that there is none. */
  'sessions.awaitPicture'(params: { session: number }): null
  'sound.get'(params: NoParams): Sound
  'sound.set'(params: Partial<Sound>): Sound
}

export interface ApiEvents {
  scan: ScanEvent
  channels: null
  session: SessionView
  nowNext: NowNext & { channel: ChannelView }
  sound: Sound
  /** A UI Events key name. */
  key: { key: string }
  /** The TV's time less the system's. */
  clock: { offsetMs: number }
}
