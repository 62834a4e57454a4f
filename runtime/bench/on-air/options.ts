// What a test says of a multiplex.

export interface ProgrammeOptions {
  title: string
  summary?: string
  /** Milliseconds since 1970. By default the end of the one before, or now for the first. */
  startMs?: number
  durationMs: number
  /** Its rating, from 4 to 18. */
  minAge?: number
}

export interface AudioOptions {
  /** `aac` by default. */
  codec?: 'aac' | 'latm' | 'mp2' | 'ac3' | 'eac3'
  /** ISO 639-2: `eng` by default. */
  language?: string
}

export interface ServiceOptions {
  /** The channel's number, from 1 to 999. It is the service id too. */
  number: number
  name: string
  /** `h264` by default; null for radio. */
  video?: 'h264' | 'hevc' | 'mpeg2' | null
  /** One track by default. */
  audio?: AudioOptions[]
  /** Under the test CA system, which the fake module opens. */
  isScrambled?: boolean
  programmes?: ProgrammeOptions[]
}

export type ServiceChanges = Partial<Omit<ServiceOptions, 'number'>>

export interface MultiplexOptions {
  /** The first service's number by default, so that two multiplexes differ. */
  transportStreamId?: number
  services: ServiceOptions[]
}

export interface AlertOptions {
  title: string
  text: string
  /** As in SCTE 18: 11 by default. From 12 it cannot be dismissed, and 0 is a test that is not shown. */
  priority?: number
  /** Up to two minutes. By default it stays until it is dismissed or replaced. */
  durationMs?: number
}
