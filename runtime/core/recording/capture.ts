// What the scheduler needs of whatever puts a channel on a tape.

import type { Recording, RecordingFault } from '../../protocol/recordings.ts'
import type { Rating } from '../../protocol/tables.ts'
import type { Extent } from '../../protocol/tapes.ts'

/** One recording being made. It gets what it needs by itself, and gets it again when it is lost. */
export interface Capture {
  /** Why nothing that plays is being written just now. */
  readonly fault: RecordingFault | undefined
  /** Those that it knows of, beside the present event's. */
  readonly ratings?: Rating[]
  /** Lets go of its hardware at once. Gives what is on the tape, unless it wrote nothing. */
  stop(cause?: RecordingFault): Promise<Extent | undefined>
}

export interface CaptureListener {
  /** Its `fault` may be another. */
  changed(): void
  /** Its disk has failed, and it is to be stopped. */
  failed(fault: RecordingFault): void
  /** Its source has no more to give, and the recording is over. */
  ended(fault?: RecordingFault): void
}

export interface CaptureSource {
  canRecord(channelId: string): boolean
  /** Whether recording the one can stand in the way of recording the other. */
  competes(channelId: string, otherId: string): boolean
  /** Whether all of these channels can be received at once. */
  fits(channelIds: string[]): boolean
  /** `fromMs` is by the TV's clock. What the source still has from then on is kept. */
  open(recording: Recording, fromMs: number, listener: CaptureListener): Capture
}
