// The measurements of TR 101 290 §5.2 that need a clock, which the stream's own PCRs provide.
// Every PID is timed; the host knows from the tables which of them matter.

import { reserve } from '../arena'
import { u16At, u32At } from '../bytes'
import { closeEvent, integer, openEvent } from '../json'
import { PID_COUNT } from './pids'

const TICKS_PER_MS: i64 = 27_000
const PCR_WRAP: i64 = ((<i64>1) << 33) * 300
const MAX_PCR_GAP = 100 * TICKS_PER_MS
const MAX_TABLE_GAP = 500 * TICKS_PER_MS
const MAX_PTS_GAP = 700 * TICKS_PER_MS
/** The standard leaves this one to the user, and advises no more than this for sound and picture. */
const MAX_PACKET_GAP = 5000 * TICKS_PER_MS
/** A longer step is a jump of the clock, and no time that passed. */
const MAX_PCR_STEP = 10_000 * TICKS_PER_MS
const CAT = 0x01
const PMT = 0x02

@unmanaged
class Timing {
  packetAt: i64
  tableAt: i64
  ptsAt: i64
  pcrAt: i64
  pcr: i64
  hasPcr: bool
  hasPts: bool
  packetGaps: u32
  tableGaps: u32
  ptsGaps: u32
  pcrGaps: u32
  pcrJumps: u32
  foreignSections: u32
}

/** Timings are set aside by `monitor`, so that a parser without them has less to wipe. */
let timings: usize = 0
let now: i64 = 0
/** How far the clock last moved, which is how far a gap may be overstated. */
let step: i64 = 0

export function monitor(): void {
  if (!timings) timings = reserve(PID_COUNT * offsetof<Timing>())
}

export function isMonitoring(): bool {
  return timings != 0
}

function timingOf(pid: i32): Timing {
  return changetype<Timing>(timings + <usize>pid * offsetof<Timing>())
}

function exceeds(since: i64, limit: i64): u32 {
  return <u32>(now - since - step > limit)
}

export function timePacket(pid: i32): void {
  const timing = timingOf(pid)
  timing.packetGaps += exceeds(timing.packetAt, MAX_PACKET_GAP)
  timing.packetAt = now
}

export function timeSection(pid: i32, tableId: i32): void {
  const timing = timingOf(pid)
  // The PAT and the CAT are each on the PID of their own number.
  if (tableId == (pid <= CAT ? pid : PMT)) {
    timing.tableGaps += exceeds(timing.tableAt, MAX_TABLE_GAP)
    timing.tableAt = now
  } else if (pid <= CAT) {
    timing.foreignSections++
  }
}

export function timePts(pid: i32): void {
  const timing = timingOf(pid)
  if (timing.hasPts) timing.ptsGaps += exceeds(timing.ptsAt, MAX_PTS_GAP)
  timing.hasPts = true
  timing.ptsAt = now
}

/** Whichever PID's PCR is furthest on moves the clock, so it keeps running when one of them stops. */
export function timePcr(pid: i32, field: usize, isJumpAnnounced: bool): void {
  const timing = timingOf(pid)
  const low = u16At(field + 4)
  const pcr = ((((<i64>u32At(field)) << 1) | (low >> 15)) * 300 + (low & 0x1ff)) % PCR_WRAP
  const elapsed = (pcr - timing.pcr + PCR_WRAP) % PCR_WRAP
  const followsOn = timing.hasPcr && !isJumpAnnounced
  const isTime = followsOn && elapsed <= MAX_PCR_STEP
  if (followsOn && elapsed > MAX_PCR_GAP) timing.pcrJumps++
  if (isTime && elapsed > MAX_PCR_GAP) timing.pcrGaps++
  timing.hasPcr = true
  timing.pcr = pcr
  timing.pcrAt = isTime ? timing.pcrAt + elapsed : now
  if (timing.pcrAt <= now) return
  step = timing.pcrAt - now
  now = timing.pcrAt
}

/** Gaps that are still open count too. */
export function writeTiming(pid: i32): void {
  const timing = timingOf(pid)
  openEvent('pidTiming')
  integer('pid', pid)
  integer('packetGaps', timing.packetGaps + exceeds(timing.packetAt, MAX_PACKET_GAP))
  integer('tableGaps', timing.tableGaps + exceeds(timing.tableAt, MAX_TABLE_GAP))
  integer('ptsGaps', timing.ptsGaps)
  integer('pcrGaps', timing.pcrGaps)
  integer('pcrJumps', timing.pcrJumps)
  integer('foreignSections', timing.foreignSections)
  closeEvent()
}

/** The last two are the gaps of a PID that never came. */
export function writeClock(): void {
  openEvent('streamClock')
  integer('durationMs', now / TICKS_PER_MS)
  integer('packetGaps', exceeds(0, MAX_PACKET_GAP))
  integer('tableGaps', exceeds(0, MAX_TABLE_GAP))
  closeEvent()
}
