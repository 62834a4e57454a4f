// `tv.clock`: skips the TV's time ahead.

import type { Handlers } from '../protocol/calls.ts'
import type { Control } from './link.ts'
import type { Simulator } from './simulator.ts'

export interface TvClock {
  /** Skips ahead, by up to 31 days. Resolves when the core's timers on the way have fired, in order. */
  skip(durationMs: number): Promise<void>
}

/** @internal */
export interface ClockMethods {
  skip(params: { durationMs: number }): null
}

/** @internal */
export function clockHandlers({ tv }: Simulator): Handlers<ClockMethods> {
  return {
    async skip({ durationMs }) {
      // A scan that is under way would take the skip for a long wait without lock.
      await tv.api.call('setup.await', {})
      await tv.time.skip(durationMs)
      tv.broadcast.refresh?.()
    },
  }
}

/** @internal */
export function clockOver(control: Control): TvClock {
  return {
    skip: async (durationMs) => void (await control.call('skip', { durationMs })),
  }
}
