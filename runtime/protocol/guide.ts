// The guide and the clock: what the core offers its clients, and what it asks of the host.

import type { ChannelView } from './channels.ts'
import type { IptvApi, IptvSettings } from './iptv.ts'
import type { GuideEvent, LocalTimeOffset, Triplet } from './tables.ts'

/** An event whose end is never told is over after this long. */
export const MAX_OPEN_MS = 24 * 3_600_000
/** Further apart than this, one event id names two programmes. Under a day, so that daily shows stay apart. */
export const SAME_ID_WITHIN_MS = 20 * 3_600_000

/** The three ids, of 16 bits each, as one number. */
export function serviceKey({ originalNetworkId, transportStreamId, serviceId }: Triplet): number {
  return (originalNetworkId * 0x10000 + transportStreamId) * 0x10000 + serviceId
}

export function tripletOfKey(key: number): Triplet {
  const part = (shift: number): number => Math.floor(key / 2 ** shift) % 0x10000
  return { originalNetworkId: part(32), transportStreamId: part(16), serviceId: part(0) }
}

/** A stored event, trimmed to fit its neighbours. With `hasOpenEnd`, its duration is the longest that it can be. */
export interface GuideEntry extends GuideEvent {
  /** Stays with the programme when its times or its event id change, and is never given to another. */
  id: number
}

export interface Found {
  service: Triplet
  event: GuideEntry
}

export interface Span {
  fromMs?: number
  toMs?: number
  genre?: string
}

export interface NowNext {
  now: GuideEvent | null
  next: GuideEvent | null
}

export type TimeSource = 'unknown' | 'restored' | 'broadcast' | 'network'

/** Local time less UTC: `offsetMs` until the first change. */
export interface Zone {
  offsetMs: number
  /** Earliest first. */
  changes: { atMs: number; offsetMs: number }[]
}

export interface ClockView {
  /** The TV's time less the system's. */
  offsetMs: number
  source: TimeSource
  /** Without it, the system's zone holds. */
  zone?: Zone
}

export interface GuideApi extends ProgramsApi, IptvApi {}

export interface ProgramsApi {
  'programs.list'(params: Span & { channel: string }): GuideEntry[]
  /** A row for each channel. */
  'programs.grid'(params: Span & { channels: string[] }): GuideEntry[][]
  'programs.search'(params: Span & { text: string; limit?: number }): { channel: ChannelView; event: GuideEntry }[]
  'programs.nowNext'(params: { channel: string }): NowNext
  /** A page of the channels that are neither hidden nor data services, in order of number. */
  'guide.rows'(params: { from: number; count: number }): { total: number; channels: ChannelView[] }
  /** A page of every channel, hidden ones too. With `beside`, `from` counts from that channel. */
  'guide.allRows'(params: { from: number; count: number; beside?: string }): { total: number; channels: ChannelView[] }
  /** The place among those of a channel, or else of a number; -1 if it has none. */
  'guide.findRow'(params: { channel?: string; number?: number }): number
  /** Any channel of the line-up, without the cost of listing them all. */
  'guide.channel'(params: { channel: string }): ChannelView | null
}

export interface GuideEvents {
  nowNext: NowNext & { channel: ChannelView }
  clock: ClockView
}

export interface EventQuery extends Span {
  fromMs: number
  toMs: number
  limit: number
}

export interface SearchQuery extends EventQuery {
  /** As `serviceKey` gives them. */
  services: number[]
  text: string
}

/** What an input lists for one channel. */
export interface Listing {
  service: Triplet
  /** In any order. A programme keeps its place in bookings while its `eventId`, or its start and title, stay. */
  events: GuideEvent[]
}

export interface ListingServices {
  /** Each listing replaces what its channel has from its first start to its last end. All are stored, or none. */
  'store.saveListings'(params: { listings: Listing[]; nowMs?: number }): null
  /** Removes all the programmes of these channels. */
  'store.dropListings'(params: { services: Triplet[] }): null
}

export interface GuideServices extends ListingServices {
  'store.findEvents'(params: EventQuery & { service: Triplet }): GuideEntry[]
  'store.searchEvents'(params: SearchQuery): Found[]
}

export interface GuideHostEvents {
  'parser.presentFollowing': { route: number; service: Triplet; slot: 'now' | 'next'; event: GuideEvent | null }
  'parser.time': { route: number; utcMs: number; offsets?: LocalTimeOffset[] }
}

export interface GuideSettings extends IptvSettings {
  /** The TV's time when it was last known. */
  lastKnownTimeMs?: number
}
