// Lets a test skip the TV's time ahead, with each of the core's timers firing when its moment is reached.

import { setImmediate as turn, setTimeout as pause } from 'node:timers/promises'
import { Emitter } from '../protocol/calls.ts'
import type { RealmClock } from './realm-clock.ts'
import type { CoreHost } from './realms/core-realm.ts'
import { skippedMs, skipSystemClock } from './system-clock.ts'

const MAX_SKIP_MS = 31 * 86_400_000
/** A call that takes longer, such as a download or a wait for news, is left to run on beside the skip. */
const HOST_PATIENCE_MS = 250

export class VirtualTime extends Emitter<{ skipped: null }> {
  #lastSkip: Promise<unknown> = Promise.resolve()
  #isStopped = false
  #openCalls = 0

  constructor(private readonly coreClock: () => RealmClock) {
    super()
  }

  /** The host to give the core, so that its unanswered calls are counted. */
  watch(host: CoreHost): CoreHost {
    const close = (): void => void this.#openCalls--
    const serve: CoreHost['serve'] = (call) => {
      const result = host.serve(call)
      if (result instanceof Promise) {
        this.#openCalls++
        result.then(close, close)
      }
      return result
    }
    return { ...host, serve }
  }

  /** Skips that are asked for together are made one after the other. */
  async skip(durationMs: number): Promise<void> {
    if (!Number.isInteger(durationMs) || durationMs < 0 || durationMs > MAX_SKIP_MS)
      throw new RangeError(`A skip must be a whole number of milliseconds from 0 to ${MAX_SKIP_MS}, which is 31 days`)
    await (this.#lastSkip = this.#lastSkip.then(() => this.#run(durationMs)))
  }

  /** A board starts its next TV in the same process, which must have the true time. */
  stop(): void {
    this.#isStopped = true
    if (skippedMs()) skipSystemClock(-skippedMs())
  }

  async #run(durationMs: number): Promise<void> {
    const clock = this.coreClock()
    await this.#settle(0)
    for (let leftMs = durationMs; !this.#isStopped && (leftMs > 0 || !clock.alarmInMs);) {
      const stepMs = Math.min(leftMs, clock.alarmInMs)
      const openCalls = this.#openCalls
      leftMs -= stepMs
      skipSystemClock(stepMs)
      clock.skip(stepMs)
      await this.#settle(openCalls)
    }
    this.emit('skipped', null)
  }

  /** What a timer has asked of the host is answered before the next fires, as it would be in real time. */
  async #settle(callsLeftOpen: number): Promise<void> {
    const deadlineMs = performance.now() + HOST_PATIENCE_MS
    await turn()
    while (this.#openCalls > callsLeftOpen && performance.now() < deadlineMs) await pause(1)
  }
}
