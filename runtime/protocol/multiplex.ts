// A multiplex as its tables describe it, whatever the standard.

import type { Tuning } from './drivers.ts'
import type { Announcement, CaSystem, Emergency, Track } from './tables.ts'

export type Standard = 'dvb' | 'atsc' | 'isdb' | 'mpeg'
export type ServiceKind = 'tv' | 'radio' | 'data'

/** What a PMT says. */
export interface Programme {
  pcrPid: number
  caSystemIds: number[]
  tracks: Track[]
}

/** A PMT's CA descriptors, as a module needs them. */
export interface Protection {
  version: number
  common: CaSystem[]
  byPid: Record<number, CaSystem[]>
}

export interface Service {
  serviceId: number
  name?: string
  provider?: string
  /** Such as '7', or '10.1'. */
  number?: string
  /** The number that it takes, from its SD twin, on a TV that can show HD. */
  simulcastNumber?: string
  /** The broadcaster asks that it be left out of lists. */
  isHidden?: boolean
  /** ISDB's small picture for handheld receivers. */
  isOneSeg?: boolean
  /** The names of those that it is in. */
  bouquets?: string[]
  announcements?: Announcement[]
  kind?: ServiceKind
  usesCa: boolean
  pmtPid?: number
  programme?: Programme
  /** Absent without a CA descriptor. */
  protection?: Protection
}

export interface Neighbour extends Tuning {
  transportStreamId?: number
  bandwidthHz?: number
  /** In symbols a second. */
  symbolRate?: number
  /** Such as 'qam64', '8psk' or '8vsb'. */
  modulation?: string
  polarisation?: 'horizontal' | 'vertical' | 'left' | 'right'
  /** In degrees; east is positive. */
  orbitalPosition?: number
  /** The PLP of DVB-T2, or the input stream of DVB-S2. */
  streamId?: number
}

/** What a scan may still have to wait for. */
export type Awaited = 'programs' | 'tracks' | 'names' | 'numbers' | 'events'

export interface Multiplex {
  standard: Standard
  transportStreamId?: number
  originalNetworkId?: number
  networkName?: string
  services: Service[]
  /** Where the network says that its multiplexes are, which may be wrong. */
  neighbours?: Neighbour[]
  /** Signalled just now. */
  emergencies?: Emergency[]
  /** Scrambled just now. */
  scrambledPids: number[]
  /** The key in use, by scrambled PID. */
  parities?: Record<number, 'even' | 'odd'>
  awaited: Awaited[]
}
