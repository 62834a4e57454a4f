// `yagi-tv/bench`: a real TV in its own processes, for tests. docs/bench.md is its manual.

export { connectTv, type ConnectOptions } from './connect-tv.ts'
export type { CamOptions, ExecResult, InstalledPackage, ScannedChannel } from './control.ts'
export type { AppliedFault, Faults } from './faults/facade.ts'
export type { ActiveFault, Fault } from './faults/kinds.ts'
export { startTv, type TvOptions } from './start-tv.ts'
export type { Tv } from './tv.ts'
