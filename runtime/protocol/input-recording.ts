// Recording sessions: an input names the stream of a channel that the scheduler wants, and the TV writes it.

import type { InputChannel, InputRating } from './inputs.ts'
import type { Recording, RecordingFault } from './recordings.ts'

/** Of all sources together. */
export const MAX_RECORDINGS_AT_ONCE = 16

/** The faults that an input may report. The disk's are the TV's to find. */
export const INPUT_RECORDING_FAULTS = ['no-signal', 'no-tuner', 'scrambled', 'input-failed'] as const

export type InputRecordingFault = (typeof INPUT_RECORDING_FAULTS)[number]

export type InputBooking = Pick<Recording, 'id' | 'title' | 'startMs' | 'endMs'>

/** The sizes are those of the whole recording, as last measured. */
export interface InputRecordingResult extends Pick<Recording, 'durationMs' | 'sizeBytes'> {
  /** What ended the session, unless it was the schedule or the viewer. */
  fault?: RecordingFault
}

export type InputRecordingOrder =
  | { type: 'tune'; channel: InputChannel; booking: InputBooking }
  | { type: 'start' }
  | { type: 'stop'; result: InputRecordingResult }

/** `session` is the number in an `inputRecordingOrder`; one that is over is passed over. */
export interface InputRecordingApi {
  /** Without a URL, it is the channel's own. */
  'inputs.recordFrom'(params: { session: number; url?: string; headers?: Record<string, string> }): null
  'inputs.rateRecording'(params: { session: number; rating: InputRating }): null
  /** Another session follows, unless it is final. */
  'inputs.failRecording'(params: { session: number; fault: InputRecordingFault; isFinal?: boolean }): null
}

export interface InputRecordingEvents {
  inputRecordingOrder: { session: number } & InputRecordingOrder
}
