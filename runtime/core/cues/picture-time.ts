// Timestamps count 90 kHz ticks in 33 bits, and so wrap every 26.5 hours.

export const TICKS_PER_MS = 90
export const PTS_RANGE = 2 ** 33

export function wrap(ticks: number): number {
  return ((Math.round(ticks) % PTS_RANGE) + PTS_RANGE) % PTS_RANGE
}

/** The shorter way round: negative if `to` is the earlier. */
export function ticksBetween(from: number, to: number): number {
  return wrap(to - from + PTS_RANGE / 2) - PTS_RANGE / 2
}

/** Gives the timestamp of the picture that is shown, or null while there is none. */
export type PictureTime = () => Promise<number | null>

/** The picture may pause, jump or start at any time, so it is looked at again this often. */
const LOOK_MS = 250
/** Nearer than half a frame is the same picture. */
export const HALF_FRAME_MS = 20

/** How long to wait before looking again for a picture that is `inMs` away. */
export function nextLookMs(inMs = Infinity): number {
  return Math.min(inMs, LOOK_MS)
}
