// A multiplex as its tables describe it, whatever the standard.

import type { Track } from './tables.ts'

export type Standard = 'dvb' | 'atsc' | 'isdb' | 'mpeg'
export type ServiceKind = 'tv' | 'radio' | 'data'

/** What a PMT says. */
export interface Programme {
  pcrPid: number
  caSystemIds: number[]
  tracks: Track[]
}

export interface Service {
  serviceId: number
  name?: string
  provider?: string
  number?: string
  kind?: ServiceKind
  usesCa: boolean
  pmtPid?: number
  programme?: Programme
}

/** What a scan may still have to wait for. */
export type Awaited = 'programs' | 'tracks' | 'names' | 'numbers' | 'events'

export interface Multiplex {
  standard: Standard
  transportStreamId?: number
  originalNetworkId?: number
  networkName?: string
  services: Service[]
  /** Scrambled just now. */
  scrambledPids: number[]
  awaited: Awaited[]
}
