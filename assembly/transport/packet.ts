// One transport packet (ISO/IEC 13818-1 §2.4.3.2): its counters, its scrambling, and who gets its payload.

import { u32At } from '../bytes'
import { Fault, count } from '../counters'
import { closeEvent, integer, openEvent } from '../json'
import { Assembly, appendPes, closePes, openPes } from './assembly'
import { releaseBuffer } from './buffers'
import { isMonitoring, timePacket, timePcr } from './monitor'
import { continuePes, startPes, startsPes } from './pes'
import { Carries, HAS_COUNTER, NULL_PID, PidState, stateOf } from './pids'
import { trackScrambling } from './scrambling'
import { continueSection, startSections } from './sections'

export const SYNC_BYTE: u8 = 0x47
export const PACKET_SIZE: usize = 188

export const TRANSPORT_ERROR: u32 = 0x800000
export const UNIT_START: u32 = 0x400000
export const SCRAMBLING: u32 = 0xc0
export const HAS_ADAPTATION: u32 = 0x20
export const HAS_PAYLOAD: u32 = 0x10
export const DISCONTINUITY = 0x80
export const HAS_PCR = 0x10
/** The flags and the PCR. */
export const PCR_FIELD_BYTES: usize = 7
/** PIDs up to here carry tables whose mere presence tells a scan what to wait for. */
const LAST_SIGNALLING_PID = 0x1f

function announcePid(pid: i32): void {
  openEvent('signalling')
  integer('pid', pid)
  closeEvent()
}

/** The unit in hand will get no more bytes. */
function breakOff(state: PidState): void {
  releaseBuffer(state)
  if (state.assembly) closePes(changetype<Assembly>(state.assembly))
}

/** The counter is not the next one. False if the packet only repeats the last, as one may once (§2.4.3.3). */
function takeOddCounter(state: PidState, counter: u8, isAnnounced: bool): bool {
  const isRepeat = state.counter == counter && !isAnnounced
  if (state.counter && !isAnnounced && (!isRepeat || state.wasRepeated)) {
    state.continuityErrors++
    count(Fault.ContinuityErrors)
  }
  // A counter that never moves is a faulty multiplexer's, and its packets are still worth reading.
  if (isRepeat && state.wasRepeated) return true
  state.wasRepeated = isRepeat
  if (!isRepeat) breakOff(state)
  return !isRepeat
}

function startUnit(pid: i32, state: PidState, payload: usize, end: usize): void {
  const carries = startsPes(payload, end, state) ? Carries.Pes : Carries.Sections
  if (carries != state.carries) releaseBuffer(state)
  state.carries = <u8>carries
  if (carries == Carries.Pes) startPes(pid, state, payload, end)
  else startSections(pid, state, payload, end)
  if (state.assembly) closePes(changetype<Assembly>(state.assembly))
  if (state.assembly && carries == Carries.Pes && !state.pesScrambling) openPes(changetype<Assembly>(state.assembly))
}

function counterBefore(header: u32): u8 {
  return <u8>(((header - 1) & 0x0f) | HAS_COUNTER)
}

export function takePacket(packet: usize): void {
  const header = u32At(packet)
  const pid = (<i32>(header >> 8)) & 0x1fff
  const state = stateOf(pid)
  if (isMonitoring()) timePacket(pid)
  if (!state.packets++ && pid <= LAST_SIGNALLING_PID) announcePid(pid)
  if (header & SCRAMBLING) state.scrambledPackets++
  if (header & TRANSPORT_ERROR) return count(Fault.TransportErrors)
  if (pid == NULL_PID) return

  const end = packet + PACKET_SIZE
  let payload = packet + 4
  let flags = 0
  if (header & HAS_ADAPTATION) {
    const length = <usize>load<u8>(payload)
    if (length) flags = load<u8>(payload, 1)
    payload += 1 + length
    if (payload > end) return count(Fault.BadAdaptationFields)
    if (flags & HAS_PCR && length >= PCR_FIELD_BYTES) {
      state.pcrs++
      if (isMonitoring()) timePcr(pid, packet + 6, (flags & DISCONTINUITY) != 0)
    }
  }
  if (!(header & HAS_PAYLOAD)) {
    if (flags & DISCONTINUITY) state.counter = 0
    return
  }

  const counter = <u8>((header & 0x0f) | HAS_COUNTER)
  if (state.counter == counterBefore(header)) state.wasRepeated = false
  else if (!takeOddCounter(state, counter, (flags & DISCONTINUITY) != 0)) return
  state.counter = counter
  if (payload == end) return

  if (header & SCRAMBLING) breakOff(state)
  else if (header & UNIT_START) startUnit(pid, state, payload, end)
  else if (state.buffer && state.carries == Carries.Pes) continuePes(pid, state, payload, end)
  else if (state.buffer) continueSection(pid, state, payload, end)
  if (state.assembly) appendPes(changetype<Assembly>(state.assembly), payload, end)
  trackScrambling(pid, state, <u8>((header & SCRAMBLING) >> 6), (header & UNIT_START) != 0)
}
