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

/** The first that `test` accepts. Only the first page blocks: inputs may supply too many to read in one turn. */
async function findInLineUp(test: (channel: ChannelView) => boolean): Promise<ChannelView | undefined> {
  let page = askCore('channels.list', { count: PAGE })
  for (let from = PAGE; ; from += PAGE) {
    const found = page.find(test)
    if (found || page.length < PAGE) return found
    page = await core.call('channels.list', { from, count: PAGE })
  }
}

async function listInfos(test: (channel: ChannelView) => boolean): Promise<ChannelInfo[]> {
  const infos: ChannelInfo[] = []
  await findInLineUp((channel) => {
    if (test(channel)) infos.push(channelInfoOf(channel))
    return false
  })
  return infos
}

function matcherOf(option: TuneOption): (channel: ChannelView) => boolean {
  const keys = OPTION_KEYS.filter((key) => option[key] !== undefined && option[key] !== null)
  return (channel) => {
    const info = channelInfoOf(channel)
    return keys.length > 0 && keys.every((key) => info[key] === toLong(option[key]))
  }
}

function scopeOf(mode: TuneMode): (channel: ChannelView) => boolean {
  const favourites = mode === 'FAVORITE' && favouriteChannelIds()
  return ({ id, isHidden }) => (favourites ? favourites.has(id) : mode !== 'ANALOG' && !isHidden)
}

/** Round at the ends. */
async function neighbour(direction: 'up' | 'down', mode: TuneMode): Promise<ChannelView | undefined> {
  const [currentId, isInScope] = [mainSession()?.channel?.id, scopeOf(mode)]
  let [first, last]: (ChannelView | undefined)[] = []
  let isPast = false
  const next = await findInLineUp((channel) => {
    const isCurrent = channel.id === currentId
    if (direction === 'up' ? isPast && isInScope(channel) : isCurrent && last) return true
    isPast ||= isCurrent
    if (isInScope(channel)) [first, last] = [first ?? channel, channel]
    return false
  })
  return direction === 'up' ? (next ?? first) : last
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
    startTune(() => neighbour(direction, mode), callback, error)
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
    startTune(() => findInLineUp(matcherOf(wanted)), callback, error)
  },

  tuneUp: stepper('up'),
  tuneDown: stepper('down'),

  findChannel(major: number, minor: number, success: ChannelsCallback, error?: ErrorCallback): void {
    checkCallbacks(success, error)
    checkPrivilege()
    const find = async (): Promise<ChannelInfo[]> => {
      const found = await listInfos(matcherOf({ major: toLong(major), minor: toLong(minor) }))
      if (!found.length) throw new WebAPIException('NotFoundError', 'There is no such channel')
      return found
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
    const list = async (): Promise<ChannelInfo[]> => {
      if (!askCore('channels.list', { count: 1 }).length && mode !== 'FAVORITE')
        throw new WebAPIException('NotFoundError', 'The TV has no channels')
      return cut(await listInfos(scopeOf(mode)))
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
