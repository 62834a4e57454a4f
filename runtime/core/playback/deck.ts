import { SPEEDS, type PlaybackView } from '../../protocol/playback.ts'

export type Edge = 'start' | 'end'

/** The transport controls of what a session shows. */
export interface Deck {
  readonly view: Omit<PlaybackView, 'session' | 'speeds'>
  /** The last speed that was not a pause. */
  readonly resumeSpeed: number
  /** Settles when it can be moved, and rejects with the reason if it cannot. */
  ready(): Promise<void>
  /** Takes one of SPEEDS. */
  setSpeed(speed: number): void
  seek(positionMs: number): void
  /** Plays on from there at normal speed. */
  jumpTo(edge: Edge): void
}

/** Only 0 pauses, and the direction is kept. */
export function nearestSpeed(wanted: number): number {
  const within = Math.max(Math.min(...SPEEDS), Math.min(Math.max(...SPEEDS), wanted))
  return SPEEDS.filter((speed) => Math.sign(speed) === Math.sign(within)).reduce((best, speed) =>
    Math.abs(speed - within) < Math.abs(best - within) ? speed : best,
  )
}
