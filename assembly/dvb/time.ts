// Dates as a Modified Julian Date and BCD digits (EN 300 468 annex C), and the TDT and TOT (§5.2.5, §5.2.6).

import { u16At, u32At, u8At } from '../bytes'
import { Fault, count } from '../counters'
import { integer, openEvent } from '../json'

export const NO_TIME: i64 = -1

const MJD_OF_1970 = 40587
/** The 16-bit date runs out in April 2038. Dates before 1970 are taken to have wrapped. */
const MJD_WRAP = 0x10000
const DAY_MS: i64 = 86_400_000

/** Two BCD digits, or -1 when they are not digits or exceed `limit`. */
function bcdAt(at: usize, limit: i32): i32 {
  const value = (u8At(at) >> 4) * 10 + (u8At(at) & 0x0f)
  return (u8At(at) & 0x0f) > 9 || value > limit ? -1 : value
}

function clockMsAt(at: usize, maxHours: i32): i64 {
  const hours = bcdAt(at, maxHours)
  const minutes = bcdAt(at + 1, 59)
  const seconds = bcdAt(at + 2, 60)
  if ((hours | minutes | seconds) >= 0) return <i64>(hours * 3600 + minutes * 60 + seconds) * 1000
  count(Fault.BadTimes)
  return NO_TIME
}

export function durationMsAt(at: usize): i64 {
  return clockMsAt(at, 99)
}

export function utcMsAt(at: usize): i64 {
  const isUndefined = u32At(at) == 0xffffffff && u8At(at + 4) == 0xff
  const clockMs = isUndefined ? NO_TIME : clockMsAt(at + 2, 23)
  if (clockMs == NO_TIME) return NO_TIME
  return <i64>((u16At(at) - MJD_OF_1970 + MJD_WRAP) % MJD_WRAP) * DAY_MS + clockMs
}

export function readTimeTable(section: usize, end: usize): bool {
  openEvent('time')
  const utcMs = section + 8 <= end ? utcMsAt(section + 3) : NO_TIME
  integer('utcMs', utcMs)
  return utcMs != NO_TIME
}
