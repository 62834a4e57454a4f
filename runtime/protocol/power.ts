// Standby.

import type { NoParams } from './drivers.ts'

/** Its UI Events name. No app hears it. */
export const POWER_KEY = 'Power'

export interface PowerView {
  /** In standby the screen is dark and silent, and recordings go on. */
  state: 'on' | 'standby'
}

export interface PowerApi {
  'power.get'(params: NoParams): PowerView
  'power.set'(params: PowerView): PowerView
}

export interface PowerEvents {
  power: PowerView
}

export interface PowerSettings {
  powerState?: PowerView['state']
  /** The TV's time for which it was last asked to be awake, or 0. */
  wakeAtMs?: number
}

/** The panel is lit only when `on`. */
export type PowerMode = PowerView['state'] | 'asleep'

/** `unknown` on a board that cannot tell. */
export type WakeReason = 'unknown' | 'mains' | 'remote' | 'alarm'

export interface PowerStatus {
  /** `booted` until the drivers are first given a mode. */
  mode: PowerMode | 'booted'
  reason: WakeReason
}

export interface Waking {
  reason: WakeReason
  /** How long the monotonic clock stood still. */
  uncountedMs: number
}
