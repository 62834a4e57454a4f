// `yagi-tv/bench`: a real TV in its own processes, for tests. docs/bench.md is its manual.

export type { TvClock } from './clock.ts'
export { connectTv, type ConnectOptions } from './connect-tv.ts'
export type { CamOptions, ExecResult, InstalledPackage, ScannedChannel } from './control.ts'
export type { AppliedFault, Faults } from './faults/facade.ts'
export type { ActiveFault, Fault } from './faults/kinds.ts'
export type { Air } from './on-air/air.ts'
export { createMultiplex, type Multiplex } from './on-air/multiplex.ts'
export type {
  AlertOptions,
  AudioOptions,
  MultiplexOptions,
  ProgrammeOptions,
  ServiceChanges,
  ServiceOptions,
} from './on-air/options.ts'
export { startTv, type TvOptions } from './start-tv.ts'
export type { Tv } from './tv.ts'
export type { PictureOptions, WaitFor } from './waiting/assertions.ts'
export type { Area } from './waiting/likeness.ts'
export type { WaitOptions } from './waiting/wait.ts'
