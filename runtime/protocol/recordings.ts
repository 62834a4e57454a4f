// Bookings and recordings. One entry is first the one and then the other.

import type { NoParams } from './drivers.ts'
import type { GuideEvent, Rating } from './tables.ts'
import type { DiskFault } from './tapes.ts'

/** Why a recording lacks some or all of its programme. */
export type RecordingFault =
  DiskFault | 'no-signal' | 'no-tuner' | 'scrambled' | 'interrupted' | 'missed' | 'input-failed'

export interface Recording {
  id: number
  /** The id of the app that booked it. */
  owner: string
  /** The name and number are kept for when the channel is gone. */
  channel: { id: string; name: string; number: string }
  title: string
  description: string
  /** `id` is that of its guide entry. */
  event?: GuideEvent & { id?: number }
  /** Of all that was on the air while it recorded. */
  ratings: Rating[]
  /** Without padding. */
  startMs: number
  endMs: number
  paddingBeforeMs: number
  paddingAfterMs: number
  /** The rule that booked it. */
  series?: number
  state: 'scheduled' | 'recording' | 'stopped'
  fault?: RecordingFault
  /** Given when it starts. */
  disk?: string
  sizeBytes: number
  durationMs: number
  resumeMs: number
  isWatched: boolean
  isProtected: boolean
}

export interface SeriesRule {
  id: number
  owner: string
  channel: string
  title: string
  seriesId?: string
  /** The guide entries that the viewer has taken out, the latest last. */
  skipped?: number[]
}

export interface Conflict {
  /** The bookings that hold every tuner. */
  with: Recording[]
  otherShowing?: { channel: string; event: GuideEvent & { id: number } }
}

export interface BookingRequest {
  channel: string
  /** The id of a guide entry. With neither this nor times, it records what is on now. */
  program?: number
  startMs?: number
  /** With a start and no end, it runs until it is stopped, for a day at most. */
  endMs?: number
  description?: string
  paddingBeforeMs?: number
  paddingAfterMs?: number
}

export interface RecordingsApi {
  /** Nothing is booked where there is a conflict. */
  'recordings.book'(params: BookingRequest): { recording: Recording } | { conflict: Conflict }
  'recordings.bookSeries'(params: { channel: string; program: number }): { rule: SeriesRule; conflicts: Conflict[] }
  'recordings.list'(params: NoParams): Recording[]
  'recordings.listSeries'(params: NoParams): SeriesRule[]
  'recordings.removeSeries'(params: { series: number }): null
  'recordings.stop'(params: { recording: number }): Recording
  'recordings.remove'(params: { recording: number }): null
  'recordings.protect'(params: { recording: number; isProtected: boolean }): Recording
  'recordings.describe'(params: { recording: number; description: string }): Recording
  /** Of later bookings by programme or series. What is left out stays as it is. */
  'recordings.setPadding'(params: RecordingsSettings): Required<RecordingsSettings>
  /** The viewer's answer to `tunerWanted`. With none, the recording takes the tuner. */
  'recordings.answer'(params: { recording: number; keepWatching: boolean }): null
}

export interface RecordingsEvents {
  recording: { recording: Recording; change: 'added' | 'changed' | 'removed' }
  /** The guide has moved a booking, or given a series an episode, where there is no tuner for it. Told once. */
  conflict: { channel: string; event: GuideEvent; conflict: Conflict }
  /** A recording is about to take the viewer's tuner. Null withdraws the question. */
  tunerWanted: { recording: Recording; atMs: number } | null
}

export interface RecordingsSettings {
  paddingBeforeMs?: number
  paddingAfterMs?: number
}
