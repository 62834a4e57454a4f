// Finds packets in a stream of bytes. Every decision waits for the bytes it depends on, so the result
// is the same however the stream is cut into blocks.

import { reserveScratch } from '../arena'
import { Fault, count } from '../counters'
import { isMonitoring } from './monitor'
import { PACKET_SIZE, SYNC_BYTE, takePacket } from './packet'
import { takeRuns } from './runs'

const PROOF_PACKETS: usize = 5
const LOOK_AHEAD: usize = PROOF_PACKETS * 204
/** `LOOK_AHEAD` in whole cache lines, as the host copies faster to the start of one. */
const HELD_BACK_BYTES = (LOOK_AHEAD + 63) & ~63
const CAPACITY: usize = 256 << 10
/** Bytes of a 192-byte packet that come before its sync byte. */
const TIMESTAMP_PREFIX: usize = 4

// Bytes held back from one block are moved to just before the next.
const input = reserveScratch(HELD_BACK_BYTES + CAPACITY + 16) + HELD_BACK_BYTES
let cursor = input
/** The distance between sync bytes, or 0 while out of sync. */
let stride: usize = 0
let unreportedJunk: usize = 0

export let packetSize: usize = 0

export function inputAddress(): usize {
  return input
}

export function inputCapacity(): usize {
  return CAPACITY
}

function holdsRun(at: usize, end: usize, size: usize): bool {
  let run: usize = 0
  while (run < PROOF_PACKETS && at + run * size < end && load<u8>(at + run * size) == SYNC_BYTE) run++
  if (run == PROOF_PACKETS) return true
  // At the end of the stream fewer will do. A lone packet must fill what is left, and follow no junk.
  if (at + run * size < end) return false
  return (
    run > 2 ||
    size == packetSize ||
    (unreportedJunk <= TIMESTAMP_PREFIX && (run == 2 || end - at == size || end - at == PACKET_SIZE))
  )
}

/**
 * The two slow bytes of an arrival time can equal the sync byte for many packets on end. The true one
 * then follows, where a packet's own header and payload would hardly keep that value.
 */
function holdsPackets(at: usize, end: usize, size: usize): bool {
  if (!holdsRun(at, end, size)) return false
  return size != 192 || !(holdsRun(at + TIMESTAMP_PREFIX, end, size) || holdsRun(at + TIMESTAMP_PREFIX - 1, end, size))
}

/** The sync byte is a 'G', which regular text can repeat at just the right distance. */
function isText(at: usize, end: usize): bool {
  for (const last = min(end, at + LOOK_AHEAD); at < last; at++)
    if (load<u8>(at) < 0x09 || load<u8>(at) == 0xff) return false
  return true
}

function findStride(at: usize, end: usize): usize {
  if (packetSize && holdsPackets(at, end, packetSize)) return packetSize
  return holdsRun(at, end, 188) ? 188 : holdsPackets(at, end, 192) ? 192 : holdsRun(at, end, 204) ? 204 : 0
}

function nextSyncByte(at: usize, end: usize): usize {
  for (; at < end; at += 16) {
    const found = i8x16.bitmask(i8x16.eq(v128.load(at), i8x16.splat(SYNC_BYTE)))
    if (found) return min(at + ctz(found), end)
  }
  return end
}

/** Moves the cursor to the next packet. False if that takes more bytes. */
function acquire(end: usize, hasEnded: bool): bool {
  while (cursor < end) {
    const candidate = nextSyncByte(cursor, end)
    unreportedJunk += candidate - cursor
    cursor = candidate
    const needed = hasEnded ? PACKET_SIZE : LOOK_AHEAD
    if (end - cursor < needed) return false
    stride = findStride(cursor, end)
    if (stride && isText(cursor, end)) stride = 0
    if (stride) {
      count(Fault.JunkBytes, unreportedJunk - (stride == 192 ? min(unreportedJunk, TIMESTAMP_PREFIX) : 0))
      unreportedJunk = 0
      packetSize = stride
      return true
    }
    unreportedJunk++
    cursor++
  }
  return false
}

/** The cursor is not on a sync byte. False if it takes more bytes to tell a damaged one from lost sync. */
function recover(end: usize, hasEnded: bool): bool {
  const next = cursor + stride
  if (next + stride >= end && !hasEnded) return false
  if (next < end && load<u8>(next) == SYNC_BYTE && (next + stride >= end || load<u8>(next + stride) == SYNC_BYTE)) {
    count(Fault.SyncByteErrors)
    cursor = next
  } else {
    count(Fault.SyncLosses)
    // What was stepped over as the next packet's arrival time was junk too.
    if (stride == 192) unreportedJunk = TIMESTAMP_PREFIX
    stride = 0
  }
  return true
}

function scan(end: usize, hasEnded: bool): void {
  while (stride || acquire(end, hasEnded)) {
    let at = cursor
    const step = stride
    while (at + PACKET_SIZE <= end && load<u8>(at) == SYNC_BYTE) {
      takePacket(at)
      at += step
      // The monitor times every packet.
      if (!isMonitoring()) at = takeRuns(at, end - PACKET_SIZE, step)
    }
    cursor = at
    if (at + PACKET_SIZE > end || !recover(end, hasEnded)) return
  }
}

export function takeInput(size: usize, hasEnded: bool): void {
  const end = input + min(size, CAPACITY)
  scan(end, hasEnded)
  if (hasEnded) {
    const rest = cursor < end ? end - cursor : 0
    count(stride ? Fault.CutTailBytes : Fault.JunkBytes, rest + unreportedJunk)
    unreportedJunk = 0
    cursor = input
    stride = 0
    return
  }
  // The cursor is past the end when the extra bytes of a longer packet are still to come.
  if (cursor < end) memory.copy(input - (end - cursor), cursor, end - cursor)
  cursor = cursor - end + input
}
