// The parser's events for applications, carousels, cues and alerts. Binary fields are in hexadecimal.

import type { MultipleString } from './atsc.ts'
import type { Section, Triplet } from './tables.ts'

export interface ApplicationTransport {
  /** 1 for an object carousel, 2 for IP in the broadcast, 3 for HTTP. */
  protocol: number
  label: number
  /** Where it is broadcast, if not in this service. */
  service?: Triplet
  componentTag?: number
  urls?: { base: string; extensions: string[] }[]
}

export interface Application {
  organisationId: number
  applicationId: number
  /** TS 102 809 table 3: 1 starts by itself, 2 is present, 3 and 4 end it. */
  controlCode: number
  isServiceBound?: boolean
  visibility?: number
  priority?: number
  /** Of its transports, best first. */
  labels?: number[]
  names?: MultipleString
  /** Of its first page. */
  path?: string
  transports: ApplicationTransport[]
}

export interface Ait extends Section {
  type: 'ait'
  pid: number
  applicationType: number
  isTest: boolean
  /** Common to all the applications. */
  transports: ApplicationTransport[]
  applications: Application[]
}

export interface Dsi {
  type: 'dsi'
  pid: number
  /** Starts with a reference to the root directory. */
  gateway: string
}

export interface CarouselModule {
  moduleId: number
  size: number
  version: number
  /** Present if it is compressed. */
  originalSize?: number
}

export interface Dii {
  type: 'dii'
  pid: number
  carouselId: number
  blockSize: number
  modules: CarouselModule[]
}

export interface Ddb {
  type: 'ddb'
  pid: number
  carouselId: number
  moduleId: number
  version: number
  block: number
  data: string
}

export interface StreamEvents extends Section {
  type: 'streamEvents'
  pid: number
  /** The table_id_extension, whose top two bits are 10 for scheduled events. */
  extension: number
  events: { eventId: number; nptTicks: number; data: string }[]
  references: NptReference[]
}

/** Ties normal play time, by which events are scheduled, to the service's clock. */
export interface NptReference {
  /** It applies only after the clock's next jump. */
  isPostDiscontinuity: boolean
  stcTicks: number
  nptTicks: number
  numerator: number
  denominator: number
}

/** A whole section that has passed a filter. */
export interface FilteredSection {
  type: 'section'
  id: number
  data: string
}

export interface Segment {
  eventId: number
  isCancelled: boolean
  durationTicks?: number
  upidType?: number
  upid?: string
  segmentationType?: number
  number?: number
  expected?: number
}

/** SCTE 35. Times are in 90 kHz ticks. */
export interface Cue {
  type: 'cue'
  pid: number
  command: 'splice_insert' | 'time_signal'
  eventId?: number
  isCancelled?: boolean
  isOutOfNetwork?: boolean
  /** With pts_adjustment added. Absent when the cue is for now. */
  pts?: number
  durationTicks?: number
  returnsByItself?: boolean
  segments: Segment[]
}

/** SCTE 18. */
export interface CableAlert {
  type: 'cableAlert'
  isInBand: boolean
  sequenceNumber: number
  eventId: number
  originator: string
  eventCode: string
  nature: MultipleString
  /** 0 for no end. */
  remainingSeconds: number
  /** 0 for now. */
  startGpsSeconds: number
  durationMinutes: number
  /** From 0, a test, to 15. */
  priority: number
  /** The channel that tells more: by its source out of band, by its number in band. */
  details: { sourceId: number; major: number; minor: number }
  audioSourceId: number
  text: MultipleString
  locations: { state: number; subdivision: number; county: number }[]
  /** Channels whose viewers are not to be interrupted. */
  exceptions: ({ major: number; minor: number } | { sourceId: number })[]
}

export type DataEvent = Ait | Dsi | Dii | Ddb | StreamEvents | Cue | CableAlert | FilteredSection
