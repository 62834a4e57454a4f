// What is known of each PID, in one flat table.

import { reserve } from '../arena'

export const PID_COUNT = 0x2000
export const NULL_PID = 0x1fff

export const enum Carries {
  Unknown,
  Sections,
  Pes,
}

@unmanaged
export class PidState {
  packets: u64
  scrambledPackets: u64
  /** The continuity counter of the last packet with a payload, plus `HAS_COUNTER`. */
  counter: u8
  wasRepeated: bool
  carries: u8
  /** The scrambling control bits, as last told. */
  scrambling: u8
  /** Those of the last PES header. */
  pesScrambling: u8
  wasEverScrambled: bool
  /** Bytes of the unfinished section, or PES header, that `buffer` holds. */
  gathered: u16
  buffer: usize
  continuityErrors: u32
  pesPackets: u32
  pcrs: u32
  streamId: u8
  hasPts: bool
  /** Recent scrambled packets whose bits differ from `scrambling`. */
  dissent: u8
  clearInARow: u8
  /** Where its PES packets are put together, or 0 if nobody wants them. */
  assembly: usize
  /** These run on past 33 bits, where the stream's own wrap. */
  firstPts: i64
  lastPts: i64
}

export const HAS_COUNTER = 0x10
const STATE_BYTES = 64
const table = reserve(PID_COUNT * STATE_BYTES)

export function stateOf(pid: i32): PidState {
  if (offsetof<PidState>() > <usize>STATE_BYTES) unreachable()
  return changetype<PidState>(table + <usize>pid * STATE_BYTES)
}
