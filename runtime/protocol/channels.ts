// Channels, as the core keeps them and the host stores them.

import type { DeliverySystem, Tuning } from './drivers.ts'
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
  /** Best first. */
  receptions: Reception[]
  /** As last seen, so that decoding can start before the PMT comes round. */
  programme?: Programme
}
