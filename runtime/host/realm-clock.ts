// The time that a realm is told, and its one alarm. A test may run it ahead of the machine's.

const MAX_TIMER_MS = 2 ** 31 - 1

export class RealmClock {
  #aheadMs = 0
  #alarm: { atMs: number; ring: () => void } | undefined
  #timer: NodeJS.Timeout | undefined

  /** All that has been skipped. */
  get aheadMs(): number {
    return this.#aheadMs
  }

  get monotonicMs(): number {
    return performance.now() + this.#aheadMs
  }

  get wallMs(): number {
    return Date.now() + this.#aheadMs
  }

  /** Replaces any earlier alarm. `atMs` is by the monotonic clock. */
  setAlarm(atMs: number, ring: () => void): void {
    this.clearAlarm()
    this.#alarm = { atMs, ring }
    const delayMs = Math.min(Math.max(Math.ceil(atMs - this.monotonicMs), 0), MAX_TIMER_MS)
    this.#timer = setTimeout(() => this.#ring(), delayMs)
  }

  clearAlarm(): void {
    clearTimeout(this.#timer)
    this.#alarm = undefined
  }

  /** Runs on to the alarm and rings it, unless that is over `limitMs` away. Gives the whole milliseconds skipped. */
  skip(limitMs: number): number {
    const alarm = this.#alarm
    const dueInMs = alarm ? Math.max(0, Math.ceil(alarm.atMs - this.monotonicMs)) : Infinity
    const stepMs = Math.min(dueInMs, limitMs)
    this.#aheadMs += stepMs
    if (dueInMs <= limitMs) this.#ring()
    else if (alarm) this.setAlarm(alarm.atMs, alarm.ring)
    return stepMs
  }

  #ring(): void {
    const alarm = this.#alarm
    this.clearAlarm()
    alarm?.ring()
  }
}
