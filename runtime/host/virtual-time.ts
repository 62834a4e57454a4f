// Lets a test skip the TV's time ahead, with each of the core's timers firing when its moment is reached.

import { setImmediate as turn, setTimeout as pause } from 'node:timers/promises'
import { Emitter } from '../protocol/calls.ts'
import type { CoreRealm } from './realms/core-realm.ts'
import { skipSystemClock } from './system-clock.ts'

const MAX_SKIP_MS = 31 * 86_400_000
/** A call that takes longer, such as a download, is left to run on beside the skip. */
const HOST_PATIENCE_MS = 250

export class VirtualTime extends Emitter<{ skipped: null }> {
  #lastSkip: Promise<unknown> = Promise.resolve()

  constructor(private readonly core: Pick<CoreRealm, 'clock' | 'isWaitingForHost'>) {
    super()
  }

  /** Skips that are asked for together are made one after the other. */
  async skip(durationMs: number): Promise<void> {
    if (!Number.isInteger(durationMs) || durationMs < 0 || durationMs > MAX_SKIP_MS)
      throw new RangeError(`A skip must be a whole number of milliseconds from 0 to ${MAX_SKIP_MS}, which is 31 days`)
    await (this.#lastSkip = this.#lastSkip.then(() => this.#run(durationMs)))
  }

  async #run(durationMs: number): Promise<void> {
    const { clock } = this.core
    await this.#settle()
    for (let leftMs = durationMs; leftMs > 0 || clock.alarmInMs === 0;) {
      const stepMs = Math.min(leftMs, clock.alarmInMs)
      leftMs -= stepMs
      skipSystemClock(stepMs)
      clock.skip(stepMs)
      await this.#settle()
    }
    this.emit('skipped', null)
  }

  /** What a timer has asked of the host is answered before the next fires, as it would be in real time. */
  async #settle(): Promise<void> {
    const deadlineMs = performance.now() + HOST_PATIENCE_MS
    await turn()
    while (this.core.isWaitingForHost && performance.now() < deadlineMs) await pause(1)
  }
}
