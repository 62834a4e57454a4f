import { SPEEDS } from '../../protocol/playback.ts'
import type { MediaStatus } from '../../protocol/media.ts'
import type { Port } from '../port.ts'
import type { Item } from '../viewing/feed.ts'
import { StreamFeed, type StreamRequest } from './stream-feed.ts'

/** From one still to the next, while it winds. */
const STEP_MS = 500

/** The next speed in that direction, which starts at 2 and stays at the fastest. */
export function fasterThan(rate: number, direction: 1 | -1): number {
  return direction * Math.min(Math.max(1, rate * direction) * 2, Math.max(...SPEEDS))
}

/** A URL that an app has put on the screen, with its transport controls. It winds as a series of stills. */
export class Clip implements Item {
  readonly outlastsApps = false
  readonly feed: StreamFeed
  isPaused: boolean
  rate = 1
  /** Where the winding has got to. The feed falls back to the key frame before, and would never get on. */
  #winding: { positionMs: number; cancel(): void } | undefined

  constructor(
    private readonly port: Port,
    readonly request: StreamRequest,
  ) {
    this.feed = new StreamFeed(port, request)
    this.isPaused = request.speed === 0
  }

  get positionMs(): number {
    return this.#winding?.positionMs ?? this.feed.positionMs
  }

  get seekable(): MediaStatus['seekable'] {
    const { durationMs, buffered } = this.feed
    if (durationMs !== null) return { fromMs: 0, toMs: durationMs }
    return buffered.toMs > buffered.fromMs ? buffered : null
  }

  play(): void {
    this.#go(false, 1, this.feed.state === 'ended' ? 0 : undefined)
  }

  pause(): void {
    this.#go(true, 1)
  }

  /** Before the duration is known, the host keeps it within the media. */
  seek(positionMs: number): void {
    this.#go(this.isPaused, this.rate, this.#within(positionMs))
  }

  /** Takes one of SPEEDS. */
  setRate(rate: number): void {
    this.#go(rate === 0, rate || 1)
  }

  #within(positionMs: number): number {
    const { fromMs, toMs } = this.seekable ?? { fromMs: 0, toMs: Infinity }
    return Math.max(fromMs, Math.min(positionMs, toMs))
  }

  #go(isPaused: boolean, rate: number, positionMs = this.#winding?.positionMs): void {
    this.#winding?.cancel()
    this.isPaused = isPaused
    this.rate = rate
    this.#winding =
      rate === 1
        ? undefined
        : { positionMs: positionMs ?? this.feed.positionMs, cancel: this.port.after(STEP_MS, () => this.#step()) }
    this.feed.move(isPaused || rate !== 1 ? 0 : 1, positionMs)
  }

  #step(): void {
    const winding = this.#winding
    if (!winding) return
    const wantedMs = winding.positionMs + this.rate * STEP_MS
    const positionMs = this.#within(wantedMs)
    if (positionMs !== wantedMs) return this.#go(false, 1, positionMs)
    // A slow server is left to finish the still that it is fetching, or none would ever be seen.
    if (!this.feed.isMoving) return this.#go(false, this.rate, positionMs)
    this.#winding = { positionMs, cancel: this.port.after(STEP_MS, () => this.#step()) }
  }
}
