// Channels and scanning: what the core keeps, what it offers its clients, and what it asks of the host.

import type { DeliverySystem, NoParams, Tuning } from './drivers.ts'
import type { Programme, ServiceKind } from './multiplex.ts'
import type { Triplet } from './tables.ts'

/** A source is one aerial socket's worth of delivery systems, named after the first of them. */
export const SOURCES = {
  'dvb-t': ['dvb-t', 'dvb-t2'],
  'dvb-c': ['dvb-c'],
  'dvb-s': ['dvb-s', 'dvb-s2'],
  atsc: ['atsc', 'atsc-c'],
  'isdb-t': ['isdb-t'],
  'isdb-s': ['isdb-s'],
} as const satisfies Record<string, readonly DeliverySystem[]>

export type SourceType = keyof typeof SOURCES
export const SOURCE_TYPES = Object.keys(SOURCES) as SourceType[]

export interface Reception extends Tuning {
  /** 0 to 100, when last scanned. */
  quality: number
}

export interface Channel extends Triplet {
  /** Stays the same through rescans, renumbering and renaming. */
  id: string
  source: SourceType
  number: string
  /** The number that the broadcaster asks for, which another channel may hold. */
  signalledNumber?: string
  name: string
  kind: ServiceKind
  usesCa: boolean
  /** As the broadcaster asks. */
  isHidden?: boolean
  /** Best first. */
  receptions: Reception[]
  /** As last seen, so that decoding can start before the PMT comes round. */
  programme?: Programme
}

export interface ChannelView extends Triplet {
  id: string
  source: SourceType
  number: string
  name: string
  kind: ServiceKind
  isFree: boolean
  /** Left out of lists and of zapping, but still reached by its number. */
  isHidden: boolean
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

export interface ChannelApi {
  'sources.list'(params: NoParams): SourceView[]
  /** In order of number. */
  'channels.list'(params: { source?: SourceType }): ChannelView[]
  'scan.start'(params: { source: SourceType; isRescanned?: boolean }): null
  'scan.stop'(params: { source: SourceType }): null
  /** Scans every source, or joins such a scan, and answers when it is over. */
  'scan.all'(params: NoParams): null
  /** Answers when first-time set-up is over, which may be at once. */
  'setup.await'(params: NoParams): null
}

export interface ChannelEvents {
  scan: ScanEvent
  channels: null
}

export interface ChannelServices {
  'store.saveChannels'(params: { channels: Channel[]; removedIds: string[] }): null
}

export interface ChannelSettings {
  /** The air that the channel list was scanned from. */
  scannedAir?: string
}
