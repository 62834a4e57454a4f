// `yagi:recordings`: what navigator.tv lacks for recording. It needs the `record` permission.

import type { StoragePolicy, StorageView } from '../protocol/library.ts'
import type { SeriesRule } from '../protocol/recordings.ts'
import { core, coreEvents, runCallback } from './connection.ts'
import { conflictOf, findEntry, request, type RecordingConflict } from './tv/booking.ts'
import type { TVChannel } from './tv/channel.ts'
import { programOf, type TVProgram } from './tv/program.ts'
import { listRecordings, recordingOf, type TVRecording } from './tv/recording.ts'
import { findChannel, tunerOf } from './tv/registry.ts'
import { TVTuner } from './tv/tuner.ts'

export type { Disk } from '../protocol/library.ts'
export type { RecordingFault } from '../protocol/recordings.ts'
export type { RecordingConflict, StoragePolicy, StorageView as Storage, TVRecording }

/** A rule that books every episode. */
export interface Series {
  id: string
  title: string
  channelId: string
  /** The broadcaster's. Without one, episodes are known by their title. */
  seriesId: string | null
}

export interface TunerRequest {
  recording: TVRecording
  /** When it takes the tuner, unless the viewer says no. */
  time: number
}

function seriesOf({ id, title, channel, seriesId }: SeriesRule): Series {
  return { id: String(id), title, channelId: channel, seriesId: seriesId ?? null }
}

/** What stood in the way, if the error is `addRecording`'s for a conflict. */
export function getConflict(error: unknown): RecordingConflict | null {
  return (error as { conflict?: RecordingConflict } | null)?.conflict ?? null
}

/** Records the programme that is on, with as much of it as the time-shift buffer has. It fails as `addRecording` does. */
export function recordNow(channel: TVChannel): Promise<TVRecording> {
  return request({ channel: channel.id })
}

/** The episodes that conflict are left out. */
export async function addSeries(program: TVProgram): Promise<{ series: Series; conflicts: RecordingConflict[] }> {
  const entry = await findEntry(program)
  if (entry === undefined) throw new DOMException('The programme is not in the guide', 'NotFoundError')
  const { rule, conflicts } = await core.call('recordings.bookSeries', { channel: program.channel.id, program: entry })
  return { series: seriesOf(rule), conflicts: conflicts.map(conflictOf) }
}

export async function getSeries(): Promise<Series[]> {
  return (await core.call('recordings.listSeries', {})).map(seriesOf)
}

export async function removeSeries({ id }: Pick<Series, 'id'>): Promise<void> {
  await core.call('recordings.removeSeries', { series: Number(id) })
}

/** A protected recording is never deleted to make room. */
export async function setProtected({ id }: TVRecording, isProtected: boolean): Promise<void> {
  recordingOf(await core.call('recordings.protect', { recording: Number(id), isProtected: Boolean(isProtected) }))
}

/**
 * Plays it on the screen, from `position` or else where it was left. The tuner's time-shift members control it.
 * With `outlastsApp`, a system app leaves it playing in live TV.
 */
export async function play(
  { id }: TVRecording,
  { position, outlastsApp }: { position?: number; outlastsApp?: boolean } = {},
): Promise<TVTuner> {
  const { session } = await core.call('playback.play', { recording: Number(id), positionMs: position, outlastsApp })
  const view = (await core.call('sessions.list', {})).find((other) => other.id === session)
  if (!view) throw new DOMException('Playback was stopped', 'AbortError')
  return tunerOf(view)
}

/** The recording that the tuner plays, if it is one that the app may see. */
export async function getPlaying(tuner: TVTuner): Promise<TVRecording | null> {
  const { session } = TVTuner.linkOf(tuner)
  if (session === undefined) return null
  const { recording } = await core.call('playback.get', { session })
  return recording === undefined ? null : ((await listRecordings({ id: String(recording) }))[0] ?? null)
}

export function getStorage(): Promise<StorageView> {
  return core.call('storage.get', {})
}

export function setStoragePolicy(changes: Partial<StoragePolicy>): Promise<StorageView> {
  return core.call('storage.set', changes)
}

/** Returns the function that stops listening. */
export function onStorageChanged(listener: (storage: StorageView) => unknown): () => void {
  return coreEvents.on('storage', (view) => runCallback(() => listener(view)))
}

/** The guide has left a booking or a new episode without a tuner. Returns the function that stops listening. */
export function onConflict(listener: (program: TVProgram, conflict: RecordingConflict) => unknown): () => void {
  return coreEvents.on('conflict', ({ channel: id, event, conflict }) => {
    const channel = findChannel(id)
    if (channel) runCallback(() => listener(programOf(channel, event), conflictOf(conflict)))
  })
}

/** A recording needs the viewer's tuner. Null withdraws the question. Returns the function that stops listening. */
export function onTunerWanted(listener: (request: TunerRequest | null) => unknown): () => void {
  return coreEvents.on('tunerWanted', (wanted) =>
    runCallback(() => listener(wanted && { recording: recordingOf(wanted.recording), time: wanted.atMs })),
  )
}

export async function answerTunerRequest(
  { recording }: TunerRequest,
  answer: 'record' | 'keep-watching',
): Promise<void> {
  await core.call('recordings.answer', { recording: Number(recording.id), keepWatching: answer === 'keep-watching' })
}
