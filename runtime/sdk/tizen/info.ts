// Channels and programmes in Tizen's terms.

import type { ChannelView } from '../../protocol/channels.ts'
import type { Tuning } from '../../protocol/drivers.ts'
import type { GuideEvent } from '../../protocol/tables.ts'
import { mismatch } from './arguments.ts'
import { tzDateAt, type TZDate } from './time.ts'

export interface ChannelInfo {
  readonly major: number
  readonly minor: number
  readonly channelName: string
  readonly programNumber: number
  readonly ptc: number
  readonly lcn: number
  readonly sourceID: number
  readonly transportStreamID: number
  readonly originalNetworkID: number
  readonly serviceName: string
}

export interface ProgramInfo {
  readonly title: string
  readonly startTime: TZDate
  /** In seconds. */
  readonly duration: number
  readonly detailedDescription: string | null
  readonly language: string | null
  readonly rating: string | null
}

/** Runs of numbered radio channels: the first's number and centre, their width in MHz, and how many. */
const RASTERS: Record<string, [first: number, centreMhz: number, widthMhz: number, count: number][]> = {
  dvb: [
    [5, 177.5, 7, 8],
    [21, 474, 8, 49],
  ],
  atsc: [
    [2, 57, 6, 3],
    [5, 79, 6, 2],
    [7, 177, 6, 7],
    [14, 473, 6, 56],
  ],
  isdb: [[13, 473.143, 6, 50]],
}
const RASTER_OF: Record<string, string> = { 'dvb-t': 'dvb', 'dvb-t2': 'dvb', atsc: 'atsc', 'isdb-t': 'isdb' }

/** 0 on cable and satellite. */
function physicalChannel({ deliverySystem, frequencyHz }: Tuning): number {
  for (const [first, centreMhz, widthMhz, count] of RASTERS[RASTER_OF[deliverySystem] ?? ''] ?? []) {
    const index = Math.round((frequencyHz / 1e6 - centreMhz) / widthMhz)
    if (index >= 0 && index < count) return first + index
  }
  return 0
}

const channelIds = new WeakMap<object, string>()

export function channelInfoOf(channel: ChannelView): ChannelInfo {
  const [major = 0, minor = 0] = channel.number.split('.').map(Number)
  const info = Object.freeze({
    major,
    minor,
    channelName: channel.name,
    programNumber: channel.serviceId,
    ptc: channel.tuning ? physicalChannel(channel.tuning) : 0,
    lcn: major,
    sourceID: channel.serviceId,
    transportStreamID: channel.transportStreamId,
    originalNetworkID: channel.originalNetworkId,
    serviceName: channel.name,
  })
  channelIds.set(info, channel.id)
  return info
}

export function channelIdOf(info: ChannelInfo): string {
  const id = channelIds.get(info)
  if (id === undefined) throw mismatch('The channel', 'a ChannelInfo')
  return id
}

export function programInfoOf({
  title = '',
  startMs,
  durationMs,
  summary,
  description,
  language,
  ratings,
}: GuideEvent): ProgramInfo {
  const [rating] = ratings ?? []
  return Object.freeze({
    title,
    startTime: tzDateAt(startMs),
    duration: Math.round(durationMs / 1000),
    detailedDescription: [summary, description].filter(Boolean).join('\n') || null,
    language: language ?? null,
    rating: rating?.label ?? rating?.age?.toString() ?? null,
  })
}
