// Timers for a realm, which has none of its own: the host wakes it at the time that it asks for.

interface Timer {
  dueMs: number
  fire: () => void
}

export class TimerQueue {
  /** The host's monotonic clock, as of the messages being handled. */
  nowMs = 0
  #timers: Timer[] = []

  constructor(private readonly requestWake: (atMs: number) => void) {}

  get size(): number {
    return this.#timers.length
  }

  /** Returns the function that cancels the timer. */
  after(delayMs: number, fire: () => void): () => void {
    const timer = { dueMs: this.nowMs + delayMs, fire }
    const index = this.#timers.findLastIndex((other) => other.dueMs <= timer.dueMs) + 1
    this.#timers.splice(index, 0, timer)
    if (index === 0) this.requestWake(timer.dueMs)
    return () => {
      this.#timers = this.#timers.filter((other) => other !== timer)
    }
  }

  /** Fires the earliest timer if it is due: one a wake, so that promises settle between two timers. */
  wake(): void {
    const due = this.#timers[0] && this.#timers[0].dueMs <= this.nowMs ? this.#timers.shift() : undefined
    if (this.#timers[0]) this.requestWake(this.#timers[0].dueMs)
    due?.fire()
  }
}
