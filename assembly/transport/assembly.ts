// Puts together the PES packets of chosen PIDs (ISO/IEC 13818-1 §2.4.3.6), and hands them to their reader.

import { reserve, reserveScratch } from '../arena'
import { u16At } from '../bytes'
import { count, defineFault } from '../counters'
import { readPes } from '../subtitles/streams'
import { copyPayload } from './payload'
import { ptsOf } from './pes'
import { NULL_PID, stateOf } from './pids'

/** A longer packet, which only video can have, is handed over up to here. */
const MAX_PES_BYTES: usize = 512 << 10
const MAX_PIDS: usize = 32
/** The start code, the stream id and the length. */
const PREFIX_BYTES: usize = 6
/** Room for the payload that crosses the cap. */
const BUFFER_BYTES = MAX_PES_BYTES + 256

const CUT_PES_PACKETS = defineFault('cutPesPackets')
const OVERLONG_PES_PACKETS = defineFault('overlongPesPackets')
const PIDS_WITHOUT_PES_BUFFER = defineFault('pidsWithoutPesBuffer')

@unmanaged
export class Assembly {
  pid: i32
  /** 0 while no PID has this place. */
  start: usize
  /** 0 between packets. */
  cursor: usize
  /** The packet is looked at again when the cursor gets here. */
  limit: usize
  deliveredBytes: u64
}

const places = reserve(MAX_PIDS * offsetof<Assembly>())
const buffers = reserveScratch(MAX_PIDS * BUFFER_BYTES)

function placeAt(index: usize): Assembly {
  return changetype<Assembly>(places + index * offsetof<Assembly>())
}

/** From its next start on, each PES packet of the PID goes to `readPes`. False if too many PIDs are chosen. */
export function assemblePes(pid: i32): bool {
  const state = stateOf(pid & NULL_PID)
  for (let i: usize = 0; i < MAX_PIDS && !state.assembly; i++) {
    const place = placeAt(i)
    if (place.start) continue
    place.pid = pid & NULL_PID
    place.start = buffers + i * BUFFER_BYTES
    state.assembly = changetype<usize>(place)
  }
  if (!state.assembly) count(PIDS_WITHOUT_PES_BUFFER)
  return state.assembly != 0
}

/** Undoes `assemblePes`. */
export function ignorePes(pid: i32): void {
  const state = stateOf(pid & NULL_PID)
  if (state.assembly) memory.fill(state.assembly, 0, offsetof<Assembly>())
  state.assembly = 0
}

/** 0 if the packet runs until the next one starts. */
function statedSize(start: usize): usize {
  const length = <usize>u16At(start + 4)
  return length ? PREFIX_BYTES + length : 0
}

function deliver(assembly: Assembly, size: usize): void {
  const start = assembly.start
  assembly.cursor = 0
  assembly.deliveredBytes += size
  readPes(assembly.pid, start, start + size, ptsOf(start, size))
}

function reachLimit(assembly: Assembly): void {
  const size = assembly.cursor - assembly.start
  const stated = statedSize(assembly.start)
  const wanted = stated ? stated : MAX_PES_BYTES
  assembly.limit = assembly.start + wanted
  if (size < wanted) return
  if (!stated) count(OVERLONG_PES_PACKETS)
  deliver(assembly, wanted)
}

/** No more of the packet will come. One of open length is handed over as far as it goes. */
export function closePes(assembly: Assembly): void {
  if (!assembly.cursor) return
  const size = assembly.cursor - assembly.start
  assembly.cursor = 0
  if (size > PREFIX_BYTES && !statedSize(assembly.start)) deliver(assembly, size)
  else count(CUT_PES_PACKETS)
}

export function openPes(assembly: Assembly): void {
  assembly.cursor = assembly.start
  assembly.limit = assembly.start + PREFIX_BYTES
}

export function appendPes(assembly: Assembly, payload: usize, end: usize): void {
  if (!assembly.cursor) return
  copyPayload(assembly.cursor, payload, end - payload)
  assembly.cursor += end - payload
  if (assembly.cursor >= assembly.limit) reachLimit(assembly)
}

export function closeEveryPes(): void {
  for (let i: usize = 0; i < MAX_PIDS; i++) closePes(placeAt(i))
}
