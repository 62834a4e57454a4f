// `tv.faults`: the TV's side.

import type { Television } from '../../host/television.ts'
import type { Handlers } from '../../protocol/calls.ts'
import type { faultsOf } from './injector.ts'
import type { FaultMethods } from './kinds.ts'

export function faultHandlers(tv: Television): Handlers<FaultMethods> {
  const faults = async (): Promise<ReturnType<typeof faultsOf>> => (await import('./injector.ts')).faultsOf(tv)
  return {
    applyFault: async ({ fault }) => (await faults()).apply(fault),
    clearFaults: async ({ id }) => (await faults()).clear(id),
    listFaults: async () => (await faults()).list(),
  }
}
