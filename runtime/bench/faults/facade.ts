// `tv.faults`: the test's side.

import type { Caller } from '../../protocol/calls.ts'
import type { ActiveFault, Fault, FaultKind, FaultMethods, FaultSettings } from './kinds.ts'

export interface AppliedFault {
  /** Does nothing if the fault has already ended. */
  clear(): Promise<void>
}

type Apply<Settings> = object extends Settings
  ? (settings?: Settings) => Promise<AppliedFault>
  : (settings: Settings) => Promise<AppliedFault>

export type Faults = { [Kind in keyof FaultSettings]: Apply<FaultSettings[Kind]> } & {
  /** Takes a fault as data, as in a table of cases. */
  apply(fault: Fault): Promise<AppliedFault>
  /** Those in force, oldest first. */
  list(): Promise<ActiveFault[]>
  /** Ends them all. */
  clear(): Promise<void>
}

/** @internal */
export function faultsOver(control: Pick<Caller<FaultMethods>, 'call'>): Faults {
  const clear = async (id?: number): Promise<void> => void (await control.call('clearFaults', { id }))
  async function apply(fault: Fault): Promise<AppliedFault> {
    const id = await control.call('applyFault', { fault })
    return { clear: () => clear(id) }
  }
  const method =
    (kind: FaultKind) =>
    async (settings: unknown = {}): Promise<AppliedFault> => {
      if (typeof settings !== 'object') throw new TypeError(`${kind} takes its settings as an object`)
      return apply({ ...settings, kind } as Fault)
    }
  return {
    fade: method('fade'),
    loseSignal: method('loseSignal'),
    bitErrors: method('bitErrors'),
    losePackets: method('losePackets'),
    slowLock: method('slowLock'),
    failLock: method('failLock'),
    pullTuner: method('pullTuner'),
    pullModule: method('pullModule'),
    disk: method('disk'),
    jumpClock: method('jumpClock'),
    jumpSystemClock: method('jumpSystemClock'),
    slowDrivers: method('slowDrivers'),
    hangDrivers: method('hangDrivers'),
    killDrivers: method('killDrivers'),
    apply,
    list: () => control.call('listFaults', {}),
    clear: () => clear(),
  }
}
