// What the PMTs say that each PID carries. A private table id means one thing on one kind of PID, another elsewhere.

import { reserve } from '../arena'
import { u8At } from '../bytes'

export const enum StreamType {
  PrivateSections = 0x05,
  DsmccMessages = 0x0b,
  DsmccDescriptors = 0x0c,
  AnyDsmcc = 0x0d,
  Cues = 0x86,
}

const FIRST_FREE_PID = 0x20
const streamTypes = reserve(0x2000)

export function noteStreamType(pid: i32, streamType: i32): void {
  store<u8>(streamTypes + pid, streamType)
}

/** True too of a PID that no PMT has named: recordings often lack one. */
export function mayCarry(pid: i32, streamType: StreamType): bool {
  const declared = u8At(streamTypes + pid)
  return pid >= FIRST_FREE_PID && (!declared || declared == streamType)
}
