// The time that a realm is told, and its one alarm. A test may run it ahead of the machine's.

const MAX_TIMER_MS = 2 ** 31 - 1

export class RealmClock {
  #aheadMs = 0
  #alarm: { atMs: number; ring: () => void } | undefined
  #timer: NodeJS.Timeout | undefined

  get monotonicMs(): number {
    return performance.now() + this.#aheadMs
  }

  get wallMs(): number {
    return Date.now()
  }

  /** In whole milliseconds; infinite with no alarm. */
  get alarmInMs(): number {
    return this.#alarm ? Math.max(0, Math.ceil(this.#alarm.atMs - this.monotonicMs)) : Infinity
  }

  /** Replaces any earlier alarm. `atMs` is by the monotonic clock. */
  setAlarm(atMs: number, ring: () => void): void {
    this.clearAlarm()
    this.#alarm = { atMs, ring }
    this.#timer = setTimeout(() => this.#ring(), Math.min(this.alarmInMs, MAX_TIMER_MS))
  }

  clearAlarm(): void {
    clearTimeout(this.#timer)
    this.#alarm = undefined
  }

  /** Moves the monotonic clock on, and rings the alarm if that makes it due. */
  skip(durationMs: number): void {
    this.#aheadMs += durationMs
    if (!this.alarmInMs) this.#ring()
    else if (this.#alarm) this.setAlarm(this.#alarm.atMs, this.#alarm.ring)
  }

  #ring(): void {
    const alarm = this.#alarm
    this.clearAlarm()
    alarm?.ring()
  }
}
