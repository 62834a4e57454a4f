// What the PMTs say that each PID carries. A private table id means one thing on one kind of PID, another elsewhere.

import { reserve } from '../arena'
import { u8At } from '../bytes'

const FIRST_FREE_PID = 0x20
const streamTypes = reserve(0x2000)

export function noteStreamType(pid: i32, streamType: i32): void {
  store<u8>(streamTypes + pid, streamType)
}

/** True too of a PID that no PMT has named: recordings often lack one. */
export function mayCarry(pid: i32, streamType: i32): bool {
  const declared = u8At(streamTypes + pid)
  return pid >= FIRST_FREE_PID && (!declared || declared == streamType)
}
