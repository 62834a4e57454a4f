// What the Wasm parser emits: an event for each new section, and for each change of state.

export interface CaSystem {
  systemId: number
  pid: number
}

export interface Track {
  pid: number
  kind: 'video' | 'audio' | 'subtitle' | 'teletext' | 'data'
  streamType: number
  /** FFmpeg's name for it. */
  codec?: string
  /** ISO 639-2, in lower case. */
  language?: string
}

export interface Section {
  version: number
  section: number
  lastSection: number
}

export interface Pat extends Section {
  type: 'pat'
  transportStreamId: number
  programs: { serviceId: number; pmtPid: number }[]
  networkPid?: number
}

export interface Cat extends Section {
  type: 'cat'
  caSystems: CaSystem[]
}

export interface Pmt extends Section {
  type: 'pmt'
  pid: number
  serviceId: number
  pcrPid: number
  caSystems: CaSystem[]
  tracks: (Track & { caSystems: CaSystem[] })[]
}

export interface Sdt extends Section {
  type: 'sdt'
  actual: boolean
  transportStreamId: number
  originalNetworkId: number
  services: { serviceId: number; usesCa: boolean; serviceType?: number; provider?: string; name?: string }[]
}

export interface Nit extends Section {
  type: 'nit'
  actual: boolean
  networkId: number
  name?: string
  multiplexes: {
    transportStreamId: number
    originalNetworkId: number
    channelNumbers: { serviceId: number; number: number; visible: boolean }[]
  }[]
}

/** What names a service throughout DVB. */
export interface Triplet {
  originalNetworkId: number
  transportStreamId: number
  serviceId: number
}

export interface GuideEvent {
  eventId: number
  startMs: number
  durationMs: number
  language?: string
  title?: string
  summary?: string
}

/** Section 0 holds the present event, and section 1 the following. */
export interface Eit extends Section, Triplet {
  type: 'eit'
  actual: boolean
  events: GuideEvent[]
}

export interface PidStatistics {
  type: 'pidStatistics'
  pid: number
  packets: number
  scrambledPackets: number
  continuityErrors: number
  /** Ever, by the packet header or the PES header. */
  scrambled: boolean
  pcrs?: number
  pesPackets?: number
  streamId?: number
  /** In 90 kHz ticks, running on where the stream's 33 bits wrap. */
  firstPts?: number
  lastPts?: number
}

export interface Statistics {
  type: 'statistics'
  /** 0 when no packet was found. */
  packetSize: number
  packets: number
  /** By reason, as assembly/counters.ts names them. */
  errors: Record<string, number>
}

export type ParserEvent =
  | Pat
  | Cat
  | Pmt
  | Sdt
  | Nit
  | Eit
  | { type: 'time'; utcMs: number }
  | { type: 'scrambling'; pid: number; scrambled: boolean }
  | { type: 'signalling'; pid: number }
  | PidStatistics
  | Statistics
