// The parser's events for the tables of ATSC A/65. The host turns the guide and the time into `eit` and `time`.

import type { Section, SubtitleService } from './tables.ts'

/** One text in several languages. */
export type MultipleString = { language?: string; text: string }[]

export interface Mgt extends Section {
  type: 'mgt'
  tables: { tableType: number; pid: number }[]
}

export interface VirtualChannel {
  name: string
  longName?: MultipleString
  major: number
  /** Absent from a one-part number. */
  minor?: number
  transportStreamId: number
  /** The program number: 0 for a channel that is off the air, 0xffff for an analogue one. */
  serviceId: number
  usesCa: boolean
  isHidden: boolean
  serviceType: number
  sourceId: number
}

export interface Vct extends Section {
  type: 'tvct' | 'cvct'
  transportStreamId: number
  channels: VirtualChannel[]
}

export interface Rrt {
  type: 'rrt'
  region: number
  name: MultipleString
  dimensions: { name: MultipleString; values: MultipleString[] }[]
}

export interface ContentAdvisory {
  region: number
  rated: { dimension: number; value: number }[]
  label: MultipleString
}

export interface AtscGuideEvent {
  eventId: number
  startGpsSeconds: number
  durationSeconds: number
  title: MultipleString
  advisories?: ContentAdvisory[]
  subtitles?: SubtitleService[]
}

export interface AtscEit extends Section {
  type: 'atscEit'
  pid: number
  sourceId: number
  events: AtscGuideEvent[]
}

export interface Ett {
  type: 'ett'
  sourceId: number
  /** Absent from a text about the channel. */
  eventId?: number
  text: MultipleString
}

export interface Stt {
  type: 'stt'
  gpsSeconds: number
  gpsUtcOffsetSeconds: number
}

export type AtscEvent = Mgt | Vct | Rrt | AtscEit | Ett | Stt
