// What the scheduler needs of whatever puts a channel on a tape.

import type { Recording, RecordingFault } from '../../protocol/recordings.ts'
import type { Extent } from '../../protocol/tapes.ts'

/** One recording being made. It gets what it needs by itself, and gets it again when it is lost. */
export interface Capture {
  /** Why nothing that plays is being written just now. */
  readonly fault: RecordingFault | undefined
  /** Lets go of its hardware at once. Gives what is on the tape, unless it wrote nothing. */
  stop(): Promise<Extent | undefined>
}

export interface CaptureListener {
  /** Its `fault` may be another. */
  changed(): void
  /** Its disk has failed, and it is to be stopped. */
  failed(fault: RecordingFault): void
}

export interface CaptureSource {
  /** Whether all of these channels can be received at once. */
  fits(channelIds: string[]): boolean
  /** `fromMs` is by the TV's clock. What the source still has from then on is kept. */
  open(recording: Recording, fromMs: number, listener: CaptureListener): Capture
}
