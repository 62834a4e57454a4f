// `yagi:guide`: the guide across channels, and the state of the clock.

import type { TimeSource } from '../protocol/guide.ts'
import { core, coreEvents, runCallback } from './connection.ts'
import { spanOf, type TVChannel, type TVGetProgramsOptions } from './tv/channel.ts'
import { programOf, type TVProgram } from './tv/program.ts'
import { channelOf } from './tv/registry.ts'
import { currentClock } from './web/date.ts'

export type { TimeSource, TVChannel, TVGetProgramsOptions, TVProgram }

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
