// The short way, for the packets that are nearly all of a stream: the expected middle of a PES packet
// or a section. Those of one PID that follow each other are a run, whose state is read and written once.

import { pidAt } from '../bytes'
import { Assembly } from './assembly'
import { SYNC_BYTE } from './packet'
import { FULL_PAYLOAD_BYTES, copyFullPayload } from './payload'
import { Carries, HAS_COUNTER, stateOf } from './pids'
import { isSettledAt } from './scrambling'
import { missingBytes } from './sections'

// A header is compared as it lies in memory, so its last byte is the highest.
/** The PID, the priority and the scrambling bits. */
const SAME_IN_A_RUN: u32 = 0xc0ff3f00
const SCRAMBLING_SHIFT = 30
const COUNTER_SHIFT = 24
const PAYLOAD_ONLY: u32 = 0x10 << COUNTER_SHIFT
const COUNTER_CARRY: u32 = 0x20 << COUNTER_SHIFT

function headerAfter(header: u32): u32 {
  return ((header + (1 << COUNTER_SHIFT)) & ~COUNTER_CARRY) | PAYLOAD_ONLY
}

/** Stops short of the payload that would fill `room`, and copies nothing if `to` is 0. Returns how many it took. */
function follow(header: u32, at: usize, last: usize, stride: usize, to: usize, room: usize): usize {
  let packets: usize = 0
  for (; room > FULL_PAYLOAD_BYTES && at <= last && load<u32>(at) == header; room -= FULL_PAYLOAD_BYTES) {
    if (to) {
      copyFullPayload(to, at + 4)
      to += FULL_PAYLOAD_BYTES
    }
    header = inline.always(headerAfter(header))
    at += stride
    packets++
  }
  return packets
}

/** Takes the run at `at`, of packets that start no later than `last`, and returns how many there were. */
function takeRun(at: usize, last: usize, stride: usize): usize {
  const state = stateOf(pidAt(at + 1))
  if (!state.counter) return 0
  const header = headerAfter(SYNC_BYTE | (load<u32>(at) & SAME_IN_A_RUN) | ((<u32>state.counter) << COUNTER_SHIFT))
  if (load<u32>(at) != header) return 0
  const control = <u8>(header >> SCRAMBLING_SHIFT)
  if (!isSettledAt(state, control)) return 0
  const assembly = changetype<Assembly>(state.assembly)
  let to: usize = 0
  let room = usize.MAX_VALUE
  if (state.buffer) {
    to = state.buffer + state.gathered
    room = state.carries == Carries.Sections ? missingBytes(state) : 0
  } else if (state.assembly && assembly.cursor) {
    to = assembly.cursor
    room = assembly.limit - to
  }
  // A scrambled packet breaks off the unit in hand.
  if (control && to) return 0

  const packets = follow(header, at, last, stride, to, room)
  if (!packets) return 0
  state.packets += packets
  if (control) state.scrambledPackets += packets
  state.counter = <u8>(((state.counter + packets) & 0x0f) | HAS_COUNTER)
  state.wasRepeated = false
  if (state.buffer) state.gathered += <u16>(packets * FULL_PAYLOAD_BYTES)
  else if (to) assembly.cursor += packets * FULL_PAYLOAD_BYTES
  return packets
}

/** Returns the first packet that needs `takePacket`, or that starts after `last`. */
export function takeRuns(at: usize, last: usize, stride: usize): usize {
  while (at <= last) {
    const packets = takeRun(at, last, stride)
    if (!packets) break
    at += packets * stride
  }
  return at
}
