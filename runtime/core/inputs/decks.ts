// Time-shift on an input's channel: by the app, or within what a URL has buffered.

import type { InputOrder, InputTimeShift } from '../../protocol/inputs.ts'
import type { Clock } from '../clock.ts'
import type { StreamFeed } from '../media/stream-feed.ts'
import type { Deck, Edge } from '../playback/deck.ts'

/** As near to the end as this, it counts as live. */
const LIVE_WITHIN_MS = 2000
const NO_BUFFER = { capacityBytes: 0, usedBytes: 0 }

export class AppDeck implements Deck {
  resumeSpeed = 1

  constructor(
    public state: InputTimeShift,
    private readonly order: (order: InputOrder) => void,
  ) {}

  get view(): Deck['view'] {
    const { endMs, positionMs, speed } = this.state
    return {
      status: speed === 1 && endMs - positionMs < LIVE_WITHIN_MS ? 'live' : 'shifted',
      ...this.state,
      ...NO_BUFFER,
    }
  }

  ready(): Promise<void> {
    return Promise.resolve()
  }

  setSpeed(speed: number): void {
    if (speed) this.resumeSpeed = speed
    this.state = { ...this.state, speed }
    this.order({ type: 'setSpeed', speed })
  }

  seek(wantedMs: number): void {
    const positionMs = Math.max(this.state.startMs, Math.min(wantedMs, this.state.endMs))
    this.state = { ...this.state, positionMs }
    this.order({ type: 'seek', positionMs })
  }

  jumpTo(edge: Edge): void {
    this.seek(edge === 'start' ? this.state.startMs : this.state.endMs)
    this.setSpeed(1)
  }
}

/** A stream plays or pauses, and has no other speed. */
export class StreamDeck implements Deck {
  readonly resumeSpeed = 1
  /** The TV's time at the stream's position 0. */
  readonly #originMs: number
  #isShifted = false

  constructor(
    readonly stream: StreamFeed,
    private readonly clock: Clock,
    private readonly moved: () => void,
  ) {
    this.#originMs = clock.nowMs - stream.positionMs
  }

  get view(): Deck['view'] {
    const { positionMs, speed } = this.stream
    return {
      status: this.#isShifted ? 'shifted' : 'live',
      startMs: this.#originMs + this.#startMs,
      // Whole seconds, so that the view is no news four times in each.
      endMs: this.#originMs + Math.floor(this.#endMs / 1000) * 1000,
      positionMs: this.#originMs + Math.max(this.#startMs, Math.floor(positionMs / 1000) * 1000),
      speed,
      ...NO_BUFFER,
    }
  }

  ready(): Promise<void> {
    return Promise.resolve()
  }

  setSpeed(speed: number): void {
    this.#move(speed ? 1 : 0, undefined, this.#isShifted || !speed)
  }

  seek(wantedMs: number): void {
    const positionMs = Math.max(this.#startMs, Math.min(wantedMs - this.#originMs, this.#endMs))
    const { speed } = this.stream
    this.#move(speed, positionMs, !speed || this.#endMs - positionMs >= LIVE_WITHIN_MS)
  }

  jumpTo(edge: Edge): void {
    if (edge === 'start') this.#move(1, this.#startMs, true)
    else if (this.#isShifted) this.#move(1, this.#endMs, false)
  }

  get #startMs(): number {
    return this.stream.isLive ? this.stream.buffered.fromMs : 0
  }

  /** A channel is no further on than the clock, however much has been fetched. */
  get #endMs(): number {
    const { positionMs, durationMs, buffered } = this.stream
    return Math.max(positionMs, Math.min(this.clock.nowMs - this.#originMs, durationMs ?? buffered.toMs))
  }

  #move(speed: number, positionMs: number | undefined, isShifted: boolean): void {
    this.#isShifted = isShifted
    this.stream.move(speed, positionMs)
    this.moved()
  }
}
