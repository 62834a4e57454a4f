// Buffers for units that span packets. A PID holds one only while a unit of its own is unfinished.

import { reserveScratch } from '../arena'
import { copyPayload } from './payload'
import { PidState } from './pids'

export const MAX_SECTION_BYTES: usize = 4096
const BUFFER_BYTES: usize = MAX_SECTION_BYTES + 64
const BUFFER_COUNT: usize = 256

const pool = reserveScratch(BUFFER_BYTES * BUFFER_COUNT)
let neverUsed = pool
/** A list threaded through the first word of each free buffer. */
let firstFree: usize = 0

/** False when every buffer is in use. */
export function takeBuffer(state: PidState): bool {
  if (firstFree) {
    state.buffer = firstFree
    firstFree = load<usize>(firstFree)
  } else if (neverUsed < pool + BUFFER_BYTES * BUFFER_COUNT) {
    state.buffer = neverUsed
    neverUsed += BUFFER_BYTES
  }
  return state.buffer != 0
}

export function releaseBuffer(state: PidState): void {
  if (!state.buffer) return
  store<usize>(state.buffer, firstFree)
  firstFree = state.buffer
  state.buffer = 0
  state.gathered = 0
}

/** Copies from `at` until the buffer holds `wanted` bytes or `end` is reached, and returns where it stopped. */
export function gather(state: PidState, at: usize, end: usize, wanted: usize): usize {
  if (<usize>state.gathered >= wanted) return at
  const size = min(wanted - state.gathered, end - at)
  copyPayload(state.buffer + state.gathered, at, size)
  state.gathered += <u16>size
  return at + size
}
