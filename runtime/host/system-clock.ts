// A jump of the system's clock that only this TV sees, in all its threads. It is a fault for tests to ask for.

import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads'

const KEY = 'yagi.clockShift'
const machineNow = Date.now
/** The fault's jump, and all that virtual time has skipped. */
const shiftMs = (getEnvironmentData(KEY) as BigInt64Array | undefined) ?? new BigInt64Array(new SharedArrayBuffer(16))

/** For the threads that are started from now on. */
export function shareSystemClock(): void {
  setEnvironmentData(KEY, shiftMs)
}

/** QuickJS, too, asks its thread's `Date.now` for the time. */
export function followSystemClock(): void {
  Date.now = () => machineNow() + Number(Atomics.load(shiftMs, 0)) + skippedMs()
}

export function shiftSystemClock(byMs: number): void {
  Atomics.store(shiftMs, 0, BigInt(byMs))
  followSystemClock()
}

export function skippedMs(): number {
  return Number(Atomics.load(shiftMs, 1))
}

export function skipSystemClock(byMs: number): void {
  Atomics.add(shiftMs, 1, BigInt(byMs))
  followSystemClock()
}
