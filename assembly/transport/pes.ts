// PES headers (ISO/IEC 13818-1 §2.4.3.6): the stream id, the scrambling bits and the timestamps.

import { u16At, u32At, u8At } from '../bytes'
import { Fault, count } from '../counters'
import { gather, releaseBuffer, takeBuffer } from './buffers'
import { isMonitoring, timePts } from './monitor'
import { Carries, PidState } from './pids'

/** Up to the end of the PTS. */
const HEADER_BYTES: usize = 14
const WRAP: i64 = 1 << 33

/** No section starts like this: it would be a PAT with its syntax bit clear. */
export function startsPes(payload: usize, end: usize, state: PidState): bool {
  return end - payload < 3 ? state.carries == Carries.Pes : u32At(payload) >> 8 == 1
}

/** Table 2-21: these streams' data follows the length at once. */
function hasOptionalHeader(streamId: i32): bool {
  return (
    streamId == 0xbd ||
    (streamId >= 0xc0 && streamId < 0xf0) ||
    (streamId >= 0xf3 && streamId != 0xf8 && streamId != 0xff)
  )
}

export function timestampAt(at: usize): i64 {
  return ((<i64>(u8At(at) & 0x0e)) << 29) | ((<i64>(u16At(at + 1) >> 1)) << 15) | (u16At(at + 3) >> 1)
}

/** In 33 bits, or -1 if the packet has none. */
export function ptsOf(pes: usize, size: usize): i64 {
  if (size < HEADER_BYTES || !hasOptionalHeader(u8At(pes + 3))) return -1
  return (u16At(pes + 6) & 0xc080) == 0x8080 && u8At(pes + 8) >= 5 ? timestampAt(pes + 9) : -1
}

/** The value nearest to `reference` that a 33-bit timestamp can stand for. */
function unwrap(ticks: i64, reference: i64): i64 {
  return reference + ((ticks - reference + WRAP / 2) & (WRAP - 1)) - WRAP / 2
}

function readHeader(pid: i32, state: PidState, header: usize): void {
  state.pesPackets++
  state.streamId = load<u8>(header, 3)
  if (!hasOptionalHeader(state.streamId)) return
  const hasPts = (u8At(header + 7) & 0x80) != 0
  if ((u8At(header + 6) & 0xc0) != 0x80 || (hasPts && u8At(header + 8) < 5)) return count(Fault.BadPesHeaders)
  state.pesScrambling = <u8>((u8At(header + 6) >> 4) & 0x03)
  if (!hasPts) return
  if (isMonitoring()) timePts(pid)
  const pts = timestampAt(header + 9)
  if (!state.hasPts) state.firstPts = state.lastPts = pts
  state.hasPts = true
  state.lastPts = unwrap(pts, state.lastPts)
}

export function startPes(pid: i32, state: PidState, payload: usize, end: usize): void {
  releaseBuffer(state)
  if (end - payload >= HEADER_BYTES) readHeader(pid, state, payload)
  else if (takeBuffer(state)) continuePes(pid, state, payload, end)
}

/** Takes the rest of a header that did not fit its first packet. */
export function continuePes(pid: i32, state: PidState, payload: usize, end: usize): void {
  gather(state, payload, end, HEADER_BYTES)
  if (<usize>state.gathered < HEADER_BYTES) return
  readHeader(pid, state, state.buffer)
  releaseBuffer(state)
}
