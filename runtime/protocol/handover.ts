// What a core that has failed leaves running for the next one. docs/survival.md describes it.

import type { DeliverySystem } from './drivers.ts'

/** How long after its boot a new core has to ask for a tuner or a recording again. */
export const HANDOVER_MS = 15_000

export interface KeptTuner {
  tuner: number
  deliverySystem: DeliverySystem
  frequencyHz: number
  isRecording: boolean
}

export interface Handover {
  /** The highest route or tag in use. */
  lastId: number
  /** Those that feed the main picture or a recording. Tuning one as it is does not disturb it. */
  tuners: KeptTuner[]
  /** The recordings that have been written all the while. */
  recordings: number[]
  /** The TV's time less the system's, if it had been heard on the air. */
  clockOffsetMs?: number
}

export interface HandoverHostEvents {
  /** From the bench: the core throws. */
  'core.crash': null
}
