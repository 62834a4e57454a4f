// Standby.

import type { NoParams } from './drivers.ts'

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
