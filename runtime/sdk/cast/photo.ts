/** The sdk's timers, or a test's. */
export interface Clock {
  readonly nowMs: number
  after(delayMs: number, fire: () => void): () => void
}

/** So that a repeating queue of photos cannot spin. */
const MIN_SECONDS = 1

/** Counts the time for which a photo has been shown. One without a duration stays, paused. */
export class PhotoTimer {
  #shownMs = 0
  #running: { sinceMs: number; cancel(): void } | undefined

  constructor(
    private readonly clock: Clock,
    private readonly seconds: number | null | undefined,
    private readonly onEnd: () => void,
  ) {}

  get isRunning(): boolean {
    return this.#running !== undefined
  }

  get shownMs(): number {
    return this.#shownMs + (this.#running ? this.clock.nowMs - this.#running.sinceMs : 0)
  }

  play(): void {
    if (this.#running || !this.seconds || this.seconds < 0) return
    const leftMs = Math.max(MIN_SECONDS, this.seconds) * 1000 - this.#shownMs
    this.#running = { sinceMs: this.clock.nowMs, cancel: this.clock.after(leftMs, this.onEnd) }
  }

  pause(): void {
    this.#shownMs = this.shownMs
    this.#running?.cancel()
    this.#running = undefined
  }
}
