// `tv.health()`, and the fault of the core: the messages, and the TV's side of them.

import type { HealthFigures } from '../host/health/figures.ts'
import type { Television } from '../host/television.ts'
import type { Handlers } from '../protocol/calls.ts'
import type { NoParams } from '../protocol/drivers.ts'

/** @internal */
export interface HealthMethods {
  health(params: NoParams): HealthFigures
  crashCore(params: NoParams): null
}

export function healthHandlers(tv: Television): Handlers<HealthMethods> {
  return { health: () => tv.health(), crashCore: () => tv.crashCore() }
}
