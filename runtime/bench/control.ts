// The messages between a bench and the TV that it works.

import type { CamSettings, NoParams } from '../protocol/drivers.ts'
import type { ClockMethods } from './clock.ts'
import type { FaultMethods } from './faults/kinds.ts'
import type { AirMethods } from './on-air/handlers.ts'
import type { HealthMethods } from './health.ts'
import type { SimulatorOptions } from './simulator.ts'
import type { WaitingMethods } from './waiting/handlers.ts'

export interface ScannedChannel {
  /** Such as '7', or '10.1'. */
  number: string
  name: string
  serviceId: number
  /** Stays the same through rescans and restarts. */
  id: string
  type: 'tv' | 'radio' | 'data'
}

/** The fake module's settings, as docs/boards.md has them. `log` is a pcap file to write the exchange to. */
export type CamOptions = CamSettings & { slot?: number; log?: string }

export interface InstalledPackage {
  id: string
  name: string
  version: string
}

export interface ExecResult {
  /** 0 if the script called `close()`; 1 if it threw or was killed. */
  exitCode: number
  /** An item for each `console.log`. */
  output: string[]
  /** The cause, when `exitCode` is 1. */
  error?: string
}

/** @internal */
export interface StartMethods {
  start(
    params: Pick<
      SimulatorOptions,
      | 'board'
      | 'trace'
      | 'captures'
      | 'tuners'
      | 'dataDir'
      | 'cam'
      | 'factory'
      | 'playlist'
      | 'guide'
      | 'cast'
      | 'receivers'
    >,
  ): {
    pagePort?: number
  }
}

/** @internal */
export interface ControlMethods extends AirMethods, ClockMethods, HealthMethods, WaitingMethods, FaultMethods {
  scan(params: NoParams): ScannedChannel[]
  tune(params: { number: string }): null
  press(params: { key: string }): null
  keyDown(params: { key: string }): null
  keyUp(params: { key: string }): null
  install(params: { path: string }): InstalledPackage
  launch(params: { id: string; link?: string }): null
  insertCam(params: CamOptions): null
  setCam(params: CamOptions): null
  removeCam(params: { slot: number }): null
  call(params: { method: string; params: object }): unknown
  callDrivers(params: { method: string; params: object }): unknown
  capture(params: NoParams): Uint8Array
  text(params: NoParams): string[]
  plugSecondDisplay(params: { present: boolean }): null
  captureSecondDisplay(params: NoParams): Uint8Array
  secondDisplayText(params: NoParams): string[]
  focus(params: NoParams): string[]
  exec(params: { source: string; grant?: string | string[]; hosts?: string[] }): ExecResult
}

/** @internal */
export interface ControlEvents {
  driversPid: number
  castPorts: { cast?: number; dial?: number }
}
