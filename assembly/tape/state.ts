// All that is remembered of a tape between blocks. The host swaps it in and out, so one instance serves every tape.

import { reserveScratch } from '../arena'

export const NO_PID = -1
/** A PMT's limit (ISO/IEC 13818-1 §2.4.4.9). */
export const MAX_TABLE_BYTES: usize = 1024
/** Of a video PES packet: room for the parameter sets and SEI that come before its first slice. */
export const HEAD_BYTES: usize = 8192

@unmanaged
export class TapeState {
  /** Of the packet in hand. */
  offset: f64
  isOutOfSync: bool

  serviceId: i32
  pmtPid: i32
  pcrPid: i32
  audioPid: i32
  videoPid: i32
  videoType: i32
  pmtCrc: u32
  /** Where the latest sound PMT starts, and the one being gathered. */
  pmtOffset: f64
  sectionOffset: f64
  sectionBytes: usize

  /** The video PES packet in hand, if `headBytes` is not 0. */
  headBytes: usize
  pictureOffset: f64
  pictureEnd: f64
  picturePmtOffset: f64
  picturePmtCrc: u32
  isRandomAccess: bool
}

const STATE_BYTES = offsetof<TapeState>() + MAX_TABLE_BYTES + HEAD_BYTES
const address = reserveScratch(STATE_BYTES)

export const tape = changetype<TapeState>(address)
export const section = address + offsetof<TapeState>()
export const head = section + MAX_TABLE_BYTES

export function tapeStateAddress(): usize {
  return address
}

export function tapeStateBytes(): usize {
  return STATE_BYTES
}

/** With a `serviceId` of 0, the service is the first that a PAT names. */
export function startTape(serviceId: i32, pmtPid: i32): void {
  memory.fill(address, 0, STATE_BYTES)
  tape.serviceId = serviceId
  tape.pmtPid = serviceId ? pmtPid : NO_PID
  tape.pcrPid = tape.audioPid = tape.videoPid = NO_PID
}
