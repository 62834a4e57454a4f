import { setImmediate as promisesSettled } from 'node:timers/promises'
import { TimerQueue } from '../../../runtime/protocol/timers.ts'

/** Time that passes only when a test lets it. */
export class VirtualTime {
  /** The system's clock less the monotonic one. A test changes it to set the system's clock. */
  wallOffsetMs = Date.UTC(2024, 0, 1)
  #nextMs = Infinity
  readonly #timers = new TimerQueue((atMs) => (this.#nextMs = atMs))

  get monotonicMs(): number {
    return this.#timers.nowMs
  }

  get wallMs(): number {
    return this.wallOffsetMs + this.monotonicMs
  }

  /** Returns the function that cancels the timer. */
  after(delayMs: number, fire: () => void): () => void {
    return this.#timers.after(Math.max(0, delayMs), fire)
  }

  /** With 0, carries out what is due now. */
  async pass(durationMs = 0): Promise<void> {
    const endMs = this.monotonicMs + durationMs
    while (await this.#step(endMs));
    this.#timers.nowMs = endMs
  }

  /** Lets just as much time pass as the work takes. */
  async finish<Result>(work: Promise<Result>): Promise<Result> {
    let isSettled = false
    const settle = () => (isSettled = true)
    work.then(settle, settle)
    await this.pass()
    while (!isSettled) {
      if (this.#nextMs === Infinity) throw new Error('The work waits for something that will never happen')
      await this.pass(this.#nextMs - this.monotonicMs)
    }
    return work
  }

  async #step(endMs: number): Promise<boolean> {
    await promisesSettled()
    if (this.#nextMs > endMs) return false
    this.#timers.nowMs = Math.max(this.monotonicMs, this.#nextMs)
    this.#nextMs = Infinity
    this.#timers.wake()
    return true
  }
}
