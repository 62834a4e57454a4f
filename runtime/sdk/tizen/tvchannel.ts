// `tizen.tvchannel`.

import type { ChannelView, SourceType } from '../../protocol/channels.ts'
import type { SessionView } from '../../protocol/viewing.ts'
import { core } from '../connection.ts'
import { checkCallbacks, mismatch, toEnum, toLong, toRange, toWindowType, type WindowType } from './arguments.ts'
import { WebAPIException, askCore, checkPrivilege, respond, type ErrorCallback } from './errors.ts'
import { favoriteLists, favouriteChannelIds, type FavoriteList } from './favourites.ts'
import { channelIdOf, channelInfoOf, programInfoOf, type ChannelInfo, type ProgramInfo } from './info.ts'
import { Listeners } from './listeners.ts'
import { msOf, type TZDate } from './time.ts'
import { mainSession, startTune, type TuneCallback } from './tuning.ts'

const PAGE = 1000
const HOUR_MS = 3_600_000
const TUNE_MODES = ['ALL', 'DIGITAL', 'ANALOG', 'FAVORITE'] as const
const OPTION_KEYS = [
  'major',
  'minor',
  'sourceID',
  'programNumber',
  'transportStreamID',
  'ptc',
  'originalNetworkID',
] as const
const STANDARDS = {
  'dvb-t': 'DVB',
  'dvb-c': 'DVB',
  'dvb-s': 'SATELLITE',
  atsc: 'ATSC',
  'isdb-t': 'ISDB',
  'isdb-s': 'SATELLITE',
} as const

type TuneMode = (typeof TUNE_MODES)[number]
type TuneOption = Partial<Record<(typeof OPTION_KEYS)[number], number | null>> & { providerMBR?: string | null }
type SignalState = 'SIGNAL_STATE_OK' | 'SIGNAL_STATE_NO_SIGNAL'
type ChannelsCallback = (channels: ChannelInfo[]) => unknown

/** A page at a time, as inputs may supply more than one message holds. */
function* allChannels(): Generator<ChannelView> {
  for (let from = 0; ; from += PAGE) {
    const page = askCore('channels.list', { from, count: PAGE })
    yield* page
    if (page.length < PAGE) return
  }
}

function matching(option: TuneOption): ChannelView[] {
  const keys = OPTION_KEYS.filter((key) => option[key] !== undefined && option[key] !== null)
  if (!keys.length) return []
  const found: ChannelView[] = []
  for (const channel of allChannels()) {
    const info = channelInfoOf(channel)
    if (keys.every((key) => info[key] === toLong(option[key]))) found.push(channel)
  }
  return found
}

function scopeOf(mode: TuneMode): (channel: ChannelView) => boolean {
  const favourites = mode === 'FAVORITE' && favouriteChannelIds()
  return ({ id, isHidden }) => (favourites ? favourites.has(id) : mode !== 'ANALOG' && !isHidden)
}

function* channelsIn(mode: TuneMode): Generator<ChannelView> {
  const isInScope = scopeOf(mode)
  for (const channel of allChannels()) if (isInScope(channel)) yield channel
}

function stepper(direction: 'up' | 'down') {
  return (
    callback: TuneCallback,
    error?: ErrorCallback,
    tuneMode?: TuneMode | null,
    type?: WindowType | null,
  ): void => {
    const mode = toEnum('The tune mode', tuneMode, TUNE_MODES)
    toWindowType(type)
    const choose = (): ChannelView | undefined => {
      const [currentId, isInScope] = [mainSession()?.channel?.id, scopeOf(mode)]
      let [first, before, last]: (ChannelView | undefined)[] = []
      let isPast = false
      for (const channel of allChannels()) {
        if (channel.id === currentId) [before, isPast] = [last, true]
        if (direction === 'down' && before) return before
        if (!isInScope(channel)) continue
        if (direction === 'up' && isPast && channel.id !== currentId) return channel
        first ??= channel
        last = channel
      }
      return direction === 'up' ? first : last
    }
    startTune(choose, callback, error)
  }
}

function currentChannel(type: unknown): ChannelView | undefined {
  toWindowType(type)
  return mainSession()?.channel ?? undefined
}

function signalOf({ channel, unavailable }: SessionView): SignalState | undefined {
  if (unavailable === 'weak-signal') return 'SIGNAL_STATE_NO_SIGNAL'
  return channel && unavailable !== 'tuning' ? 'SIGNAL_STATE_OK' : undefined
}

const channelListeners = new Listeners(({ channel }) => channel?.id)
// While a first tune is under way the signal counts as good, so that finding it so is no news.
const signalListeners = new Listeners(signalOf, 'SIGNAL_STATE_OK')

export const tvchannel = {
  tune(option: TuneOption, callback: TuneCallback, error?: ErrorCallback, type?: WindowType | null): void {
    if (typeof option !== 'object' || option === null) throw mismatch('The tune option', 'an object')
    toWindowType(type)
    const wanted = { ...option }
    startTune(() => matching(wanted)[0], callback, error)
  },

  tuneUp: stepper('up'),
  tuneDown: stepper('down'),

  findChannel(major: number, minor: number, success: ChannelsCallback, error?: ErrorCallback): void {
    checkCallbacks(success, error)
    checkPrivilege()
    const find = (): ChannelInfo[] => {
      const found = matching({ major: toLong(major), minor: toLong(minor) })
      if (!found.length) throw new WebAPIException('NotFoundError', 'There is no such channel')
      return found.map(channelInfoOf)
    }
    respond(find, success, error)
  },

  getChannelList(
    success: ChannelsCallback,
    error?: ErrorCallback,
    tuneMode?: TuneMode | null,
    start?: number | null,
    count?: number | null,
  ): void {
    checkCallbacks(success, error)
    const mode = toEnum('The tune mode', tuneMode, TUNE_MODES)
    const cut = toRange(start, count)
    checkPrivilege()
    const list = (): ChannelInfo[] => {
      if (!askCore('channels.list', { count: 1 }).length && mode !== 'FAVORITE')
        throw new WebAPIException('NotFoundError', 'The TV has no channels')
      return cut(channelsIn(mode)).map(channelInfoOf)
    }
    respond(list, success, error)
  },

  getCurrentChannel(type?: WindowType | null): ChannelInfo {
    const channel = currentChannel(type)
    if (!channel) throw new WebAPIException('NotSupportedError', 'No channel is on the screen')
    return channelInfoOf(channel)
  },

  getProgramList(
    info: ChannelInfo,
    start: TZDate,
    success: (programs: ProgramInfo[]) => unknown,
    error?: ErrorCallback,
    hours?: number | null,
  ): void {
    const [channel, fromMs] = [channelIdOf(info), msOf(start)]
    checkCallbacks(success, error)
    checkPrivilege()
    const toMs = hours === undefined || hours === null ? undefined : fromMs + (toLong(hours) >>> 0) * HOUR_MS
    respond(
      async () => (await core.call('programs.list', { channel, fromMs, toMs })).map(programInfoOf),
      success,
      error,
    )
  },

  getCurrentProgram(type?: WindowType | null): ProgramInfo | null {
    const channel = currentChannel(type)
    const now = channel && askCore('programs.nowNext', { channel: channel.id }).now
    return now ? programInfoOf(now) : null
  },

  addChannelChangeListener(
    callback: (channel: ChannelInfo, type: WindowType) => unknown,
    type?: WindowType | null,
  ): number {
    checkCallbacks(callback)
    toWindowType(type)
    return channelListeners.add(({ channel }) => channel && callback(channelInfoOf(channel), 'MAIN'))
  },

  removeChannelChangeListener(id: number): void {
    if (!channelListeners.remove(id)) throw new WebAPIException('InvalidValuesError', 'There is no such listener')
  },

  addSignalStateChangeListener(callback: (state: SignalState) => unknown): number {
    checkCallbacks(callback)
    return signalListeners.add((view) => callback(signalOf(view) ?? 'SIGNAL_STATE_OK'))
  },

  removeSignalStateChangeListener(id: number): void {
    signalListeners.remove(id)
  },

  getFavorites: (): FavoriteList[] => favoriteLists(),

  getBroadcastStandard(type?: WindowType | null): (typeof STANDARDS)[SourceType] {
    const sources = [currentChannel(type)?.source, ...askCore('sources.list', {}).map((view) => view.type)]
    const source = sources.find((other) => other !== undefined && other !== 'input')
    if (!source) throw new WebAPIException('UnknownError', 'The TV has no tuner')
    return STANDARDS[source]
  },
}
