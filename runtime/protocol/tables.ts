// What the Wasm parser emits: an event for each new section, and for each change of state.

import type { AtscEvent } from './atsc.ts'
import type { DataEvent } from './data.ts'
import type { Neighbour } from './multiplex.ts'
import type { SubtitleEvent } from './subtitles.ts'
import type { TransportEvent } from './transport.ts'

export interface CaSystem {
  systemId: number
  pid: number
  /** In hex. */
  privateData?: string
}

export interface Track {
  pid: number
  kind: 'video' | 'audio' | 'subtitle' | 'teletext' | 'data'
  streamType: number
  /** FFmpeg's name for it. */
  codec?: string
  /** ISO 639-2, in lower case. */
  language?: string
  /** Whom it is for, if not everybody. */
  purpose?: 'audio-description' | 'hard-of-hearing'
  /** What a viewer can choose within it: DVB subtitle pages, teletext pages, or the captions in a video track. */
  subtitles?: SubtitleService[]
  /** The mixes that a next-generation sound track offers. */
  presentations?: AudioPresentation[]
}

export interface AudioPresentation {
  id: number
  language?: string
  hasAudioDescription: boolean
  hasSpokenSubtitles: boolean
  hasDialogueEnhancement: boolean
}

/** ISDB's emergency warning. In another standard's PMT its tag means something else. */
export interface Emergency {
  /** The service to watch. */
  serviceId: number
  /** False once it has ended, and in a test. */
  isActive: boolean
  /** In Japan, 2 is a tsunami. */
  category: 1 | 2
  areaCodes: number[]
}

/** A kind of spoken announcement that a DVB service may be interrupted by. */
export interface Announcement {
  kind: 'emergency' | 'road' | 'transport' | 'warning' | 'news' | 'weather' | 'event' | 'personal'
  /** Absent when it comes in the service's usual sound. */
  carrier?: Triplet & { componentTag: number }
}

export interface SubtitleService {
  format: 'dvb' | 'teletext' | 'cea608' | 'cea708' | 'arib'
  /** The composition page; the teletext page, such as 888; the channel, 1 to 4; or the service number. */
  page: number
  ancillaryPage?: number
  language?: string
  hardOfHearing?: boolean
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
  emergencies?: Emergency[]
  tracks: (Track & { caSystems: CaSystem[] })[]
}

export interface Sdt extends Section {
  type: 'sdt'
  actual: boolean
  transportStreamId: number
  originalNetworkId: number
  services: {
    serviceId: number
    usesCa: boolean
    serviceType?: number
    provider?: string
    name?: string
    announcements?: Announcement[]
  }[]
}

export interface Nit extends Section {
  type: 'nit'
  actual: boolean
  networkId: number
  name?: string
  emergencies?: Emergency[]
  multiplexes: NetworkEntry[]
}

export interface Bat extends Section {
  type: 'bat'
  bouquetId: number
  name?: string
  multiplexes: NetworkEntry[]
}

/** What a NIT or a BAT says of one multiplex. */
export interface NetworkEntry {
  transportStreamId: number
  originalNetworkId: number
  /** `isListed` marks the numbers of NorDig's second version. Number 0 is no number. */
  channelNumbers: { serviceId: number; number: number; visible: boolean; isSimulcast?: boolean; isListed?: boolean }[]
  /** With the orbital position in tenths of a degree. */
  deliveries?: (Omit<Neighbour, 'orbitalPosition' | 'transportStreamId'> & { orbitalTenths?: number })[]
  /** Those in the bouquet. */
  serviceIds?: number[]
  remoteControlKey?: number
  oneSegServiceIds?: number[]
}

export type IsdbVariant = 'japan' | 'brazil'

/** The stream has shown itself to be ISDB. Sections that were read as DVB follow again. */
export interface Isdb {
  type: 'isdb'
  variant: IsdbVariant
}

/** What names a service throughout DVB. */
export interface Triplet {
  originalNetworkId: number
  transportStreamId: number
  serviceId: number
}

/** `age` in DVB and ISDB; `values` by dimension, such as `{ 'Entire Audience': 'TV-14' }`, in ATSC. */
export interface Rating {
  /** ISO 3166 alpha-3, or an ATSC rating region's number. */
  region: string
  age?: number
  values?: Record<string, string>
  label?: string
}

export interface GuideEvent {
  eventId: number
  /** 0 where `hasUnknownStart`. */
  startMs: number
  /** A pattern for video on demand, or a programme that is put off. It has no place in a schedule. */
  hasUnknownStart?: boolean
  /** 0 where `hasOpenEnd`. */
  durationMs: number
  hasOpenEnd?: boolean
  /** EN 300 468 table 6; absent when undefined. */
  runningStatus?: number
  language?: string
  title?: string
  summary?: string
  /** The extended text, and its items. */
  description?: string
  items?: { name: string; text: string }[]
  /** Names in English, such as 'Movie/Drama'. */
  genres?: string[]
  ratings?: Rating[]
  components?: { kind: 'video' | 'audio' | 'subtitle' | 'other'; language?: string; text?: string }[]
  /** A CRID in lower case and without its scheme, such as 'example.tv/abc'; in ISDB, network and series in hex. */
  seriesId?: string
  programmeId?: string
  /** The URL of a picture, which only an input gives. */
  poster?: string
}

export interface Eit extends Section, Triplet {
  type: 'eit'
  actual: boolean
  /** Without it, section 0 holds the present event and section 1 the following. */
  isSchedule?: boolean
  events: GuideEvent[]
}

/** The offset from UTC in a region, and its next change. */
export interface LocalTimeOffset {
  /** ISO 3166 alpha-3. */
  country: string
  region: number
  offsetMs: number
  changeAtMs?: number
  nextOffsetMs?: number
}

export interface Time {
  type: 'time'
  utcMs: number
  offsets?: LocalTimeOffset[]
}

export type ParserEvent =
  Pat | Cat | Pmt | Sdt | Nit | Bat | Isdb | Eit | Time | TransportEvent | AtscEvent | DataEvent | SubtitleEvent
