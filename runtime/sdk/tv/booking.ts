import type { BookingRequest, Conflict } from '../../protocol/recordings.ts'
import { core } from '../connection.ts'
import { TvDate } from '../web/date.ts'
import { DOMException } from '../web/dom-exception.ts'
import { TVChannel } from './channel.ts'
import { programOf, TVProgram } from './program.ts'
import { recordingOf, type TVRecording } from './recording.ts'
import { findChannel } from './registry.ts'

export interface TVAddRecordingOptions {
  description?: string
  /** Not needed with `program`. */
  channel?: TVChannel
  /** It is followed through changes in the guide, and the times are not read. */
  program?: TVProgram | null
  /** Without it, from now. */
  startTime?: number | Date | null
  /** Without it, until it is stopped. */
  endTime?: number | Date | null
  /** Yagi's own, in milliseconds. */
  paddingBefore?: number
  /** Yagi's own, in milliseconds. */
  paddingAfter?: number
}

export interface RecordingConflict {
  /** Those of the bookings in the way that the app may see. */
  recordings: TVRecording[]
  /** The same programme, at a time when it can be recorded. */
  otherShowing: TVProgram | null
}

export function conflictOf({ with: others, otherShowing }: Conflict): RecordingConflict {
  const channel = otherShowing && findChannel(otherShowing.channel)
  return { recordings: others.map(recordingOf), otherShowing: channel ? programOf(channel, otherShowing.event) : null }
}

function toMs(name: string, value: number | Date | null | undefined): number | undefined {
  if (value === undefined || value === null) return undefined
  const ms = Math.round(Number(value))
  if (!Number.isFinite(ms)) throw new TypeError(`${name} must be a number of milliseconds`)
  return ms
}

/** The id of its guide entry. */
export async function findEntry(program: TVProgram): Promise<number | undefined> {
  if (!(program instanceof TVProgram)) throw new TypeError('The program must be a TVProgram')
  const { channel, eventId, startTime, duration } = program
  const span = { fromMs: startTime, toMs: startTime + Math.max(1, duration) }
  const entries = await core.call('programs.list', { channel: channel.id, ...span })
  return entries.find((entry) => String(entry.eventId) === eventId)?.id
}

async function whenOf({ program, startTime, endTime }: TVAddRecordingOptions): Promise<Partial<BookingRequest>> {
  if (!program) return { startMs: toMs('startTime', startTime) ?? TvDate.now(), endMs: toMs('endTime', endTime) }
  const entry = await findEntry(program)
  if (entry !== undefined) return { program: entry }
  return { startMs: program.startTime, endMs: program.hasOpenEnd ? undefined : program.startTime + program.duration }
}

export async function book(options: TVAddRecordingOptions | null | undefined): Promise<TVRecording> {
  const { program, channel = program?.channel, description, paddingBefore, paddingAfter } = options ?? {}
  if (!(channel instanceof TVChannel)) throw new TypeError('A recording needs a TVChannel or a TVProgram')
  if (program instanceof TVProgram && program.channel.id !== channel.id)
    throw new DOMException(`The programme is not on ${channel.name}`, 'NotFoundError')
  return request({
    channel: channel.id,
    description: description === undefined ? undefined : String(description),
    paddingBeforeMs: toMs('paddingBefore', paddingBefore),
    paddingAfterMs: toMs('paddingAfter', paddingAfter),
    ...(await whenOf(options ?? {})),
  })
}

export async function request(booking: BookingRequest): Promise<TVRecording> {
  const answer = await core.call('recordings.book', booking)
  if ('recording' in answer) return recordingOf(answer.recording)
  const conflict = conflictOf(answer.conflict)
  const titles = conflict.recordings.map(({ title }) => `"${title}"`).join(' and ') || 'other recordings'
  const message = `No tuner is free: it conflicts with ${titles}`
  throw Object.assign(new DOMException(message, 'QuotaExceededError'), { conflict })
}
