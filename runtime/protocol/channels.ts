// Channels and scanning: what the core keeps, what it offers its clients, and what it asks of the host.

import type { DeliverySystem, NoParams, TunerStatus, Tuning } from './drivers.ts'
import type { InputChannel } from './inputs.ts'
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
/** The channels of all inputs make one source. */
export type ChannelSource = SourceType | 'input'
export const SOURCE_TYPES = Object.keys(SOURCES) as SourceType[]

const SOURCE_OF = Object.fromEntries(
  SOURCE_TYPES.flatMap((source) => SOURCES[source].map((system) => [system, source])),
) as Record<DeliverySystem, SourceType>

export function sourceOf(system: DeliverySystem): SourceType {
  return SOURCE_OF[system]
}

export interface Reception extends Tuning {
  /** 0 to 100, when last scanned. */
  quality: number
  networkName?: string
}

export type Signal = Pick<TunerStatus, 'state' | 'strength' | 'quality'>

/** A satellite dish and its LNB. */
export interface Dish {
  oscillatorHz: number
  /** The band that the 22 kHz tone selects. */
  highBand?: { fromHz: number; oscillatorHz: number }
  /** In degrees; east is positive. */
  orbitalPosition?: number
}

export interface Channel extends Triplet {
  /** Stays the same through rescans, renumbering and renaming. */
  id: string
  source: ChannelSource
  /** For a channel that an app supplies. It then has no receptions. */
  input?: ChannelInput
  number: string
  /** The number that the broadcaster asks for, which another channel may hold. */
  signalledNumber?: string
  /** The number that it takes from its SD twin. */
  simulcastNumber?: string
  name: string
  kind: ServiceKind
  usesCa: boolean
  isHidden?: boolean
  /** Best first. */
  receptions: Reception[]
  /** As last seen, so that decoding can start before the PMT comes round. */
  programme?: Programme
  /** Never stored. */
  access?: Access
  /** Never stored. */
  isLocked?: boolean
}

export interface ChannelInput extends Omit<InputChannel, 'name' | 'number' | 'kind'> {
  app: string
}

/** How a channel is received while it is watched. */
export type Access = Pick<ChannelView, 'isFree' | 'caSystemId' | 'slot'>

export interface ChannelView extends Triplet {
  id: string
  source: ChannelSource
  /** The id of the app that supplies it. */
  app?: string
  logo?: string
  group?: string
  number: string
  name: string
  kind: ServiceKind
  /** While it is watched, whether it is free just now, as in a preview. Otherwise, as its tables say. */
  isFree: boolean
  /** The one in use, or else the first that it names. */
  caSystemId?: number
  /** The slot whose module descrambles it. */
  slot?: number
  /** By parental control. */
  isLocked: boolean
  /** Left out of lists and of zapping, but still reached by its number. */
  isHidden: boolean
  /** Where it is received best. */
  tuning?: Tuning
}

export interface SourceView {
  type: ChannelSource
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

/** `numbers` and `hidden` are by channel id. */
export interface LineUpChoices {
  region?: string
  numbers?: Record<string, string>
  hidden?: Record<string, boolean>
}

export interface Regions {
  regions: string[]
  chosen: string | null
}

export type Favourite = Pick<Channel, 'id' | 'source' | 'name'>

export interface FavouriteList {
  name: string
  entries: Favourite[]
}

export interface FavouritesView {
  name: string
  entries: { id: string; name: string; channel: ChannelView | null }[]
}

export interface ChoicesApi {
  'channels.setHidden'(params: { channel: string; isHidden: boolean }): null
  /** A channel that has the number gets this one's in exchange. */
  'channels.setNumber'(params: { channel: string; number: string }): null
  /** Deals out the numbers that these channels have, in this order. */
  'channels.reorder'(params: { channels: string[] }): null
  'channels.resetNumbers'(params: NoParams): null
  'regions.list'(params: NoParams): Regions
  'regions.choose'(params: { region: string | null }): null
  'favourites.list'(params: NoParams): FavouritesView[]
  'favourites.save'(params: { name: string; channels: string[] }): null
  'favourites.remove'(params: { name: string }): null
}

/** The channels that the remote control steps through, without the cost of listing them all. */
export interface DialApi {
  /** Round at the ends, and past data services and hidden channels. */
  'channels.step'(params: { from?: string; direction: 1 | -1 }): ChannelView | null
  /** "10" also finds "10.1", and "7" or "007" finds either. `canContinue` if more digits could make another number. */
  'channels.dial'(params: { digits: string }): { channel: ChannelView | null; canContinue: boolean }
  /** All of them in order, or where there are more than `count`, those on either side of `channel`. */
  'channels.around'(params: { channel?: string; count: number }): ChannelView[]
}

export interface ChannelApi extends ScanApi, ChoicesApi, DialApi {}

export interface ScanApi {
  'sources.list'(params: NoParams): SourceView[]
  /** In order of number. */
  'channels.list'(params: { source?: ChannelSource; from?: number; count?: number }): ChannelView[]
  'scan.start'(params: { source: SourceType; isRescanned?: boolean }): null
  /** Scans only these, and answers with the channels found. */
  'scan.tunings'(params: { tunings: Tuning[]; followsNetwork?: boolean }): ChannelView[]
  'signal.measure'(params: Tuning): Signal
  'dishes.get'(params: NoParams): Dish[]
  'dishes.set'(params: { dishes: Dish[] }): null
  'scan.stop'(params: { source: SourceType }): null
  /** Scans every source, or joins such a scan, and answers when it is over. */
  'scan.all'(params: NoParams): null
  /** Answers when first-time set-up is over, which may be at once. */
  'setup.await'(params: NoParams): null
}

export interface ChannelEvents {
  scan: ScanEvent
  channels: null
  favourites: null
}

export interface ChannelServices {
  'store.saveChannels'(params: { channels: Channel[]; removedIds: string[] }): null
}

export interface ChannelSettings {
  /** The air that the channel list was scanned from. */
  scannedAir?: string
  /** In the order of the DiSEqC switch's inputs. */
  dishes?: Dish[]
  lineUp?: LineUpChoices
  favourites?: FavouriteList[]
}
