// `yagi:guide`: the guide across channels, and the state of the clock.

import type { TimeSource } from '../protocol/guide.ts'
import { callNow, core, coreEvents, runCallback } from './connection.ts'
import { intern } from './tv/attributes.ts'
import { spanOf, type TVChannel, type TVGetProgramsOptions } from './tv/channel.ts'
import { programOf, type TVProgram } from './tv/program.ts'
import { channelOf } from './tv/registry.ts'
import { currentClock } from './web/date.ts'

export type { TimeSource, TVChannel, TVGetProgramsOptions, TVProgram }

/** The channels that a guide lists, which are neither hidden nor data services, in order of number. */
export interface Lineup {
  readonly length: number
  slice(from: number, to: number): TVChannel[]
  /** -1 if it is not listed. */
  indexOf(channel: TVChannel): number
  /** 10 also finds "10.1", and 7 finds "007". -1 if no channel has it. */
  indexOfNumber(number: number): number
}

const PAGE_ROWS = 8

/** Only the channels that are asked for are read, which blocks for a moment. Get another on `channelschanged`. */
export async function getLineup(): Promise<Lineup> {
  const { total } = await core.call('guide.rows', { from: 0, count: 0 })
  const pages = new Map<number, TVChannel[]>()
  const pageOf = (page: number): TVChannel[] =>
    intern(pages, page, () =>
      callNow('guide.rows', { from: page * PAGE_ROWS, count: PAGE_ROWS }).channels.map(channelOf),
    )
  return {
    length: total,
    slice(from, to) {
      const channels: TVChannel[] = []
      for (let row = Math.max(0, from); row < Math.min(to, total); row++) {
        const channel = pageOf(Math.floor(row / PAGE_ROWS))[row % PAGE_ROWS]
        if (channel) channels.push(channel)
      }
      return channels
    },
    indexOf: ({ id }) => callNow('guide.findRow', { channel: id }),
    indexOfNumber: (number) => callNow('guide.findRow', { number }),
  }
}

/** A row of programmes for each channel, earliest first. */
export async function getGrid(channels: TVChannel[], options: TVGetProgramsOptions = {}): Promise<TVProgram[][]> {
  const rows = await core.call('programs.grid', { channels: channels.map(({ id }) => id), ...spanOf(options) })
  return channels.map((channel, row) => rows[row]?.map((event) => programOf(channel, event)) ?? [])
}

/** The programmes that have every word of `text`, from now on unless there is a `startTime`. */
export async function searchPrograms(
  text: string,
  options: TVGetProgramsOptions & { limit?: number } = {},
): Promise<TVProgram[]> {
  const found = await core.call('programs.search', { text, limit: options.limit, ...spanOf(options) })
  return found.map(({ channel, event }) => programOf(channelOf(channel), event))
}

/** Where the time that `Date` tells came from. */
export function getTimeSource(): TimeSource {
  return currentClock().source
}

/** For when the time jumps, or its source or the zone changes. Returns the function that stops listening. */
export function onClockChanged(listener: () => unknown): () => void {
  return coreEvents.on('clock', () => runCallback(listener))
}

/** Up to 1,000 of all the channels, hidden ones too, in order of number. With `beside`, `from` counts from that one. */
export async function getChannelPage(
  from: number,
  count: number,
  beside?: TVChannel,
): Promise<{ total: number; channels: TVChannel[] }> {
  const { total, channels } = await core.call('guide.allRows', { from, count, beside: beside?.id })
  return { total, channels: channels.map(channelOf) }
}
