// Dates as a Modified Julian Date and BCD digits (EN 300 468 annex C), and the TDT and TOT (§5.2.5, §5.2.6).

import { lengthAt, u16At, u32At, u8At } from '../bytes'
import { Fault, count } from '../counters'
import { Family, broadcastOffsetMs, family } from '../isdb/family'
import { closeArray, closeObject, integer, openArray, openEvent, openObject, word } from '../json'
import { bodyOf, endOf, find, soundEnd } from '../mpeg/descriptors'
import { writeCountry } from '../text/language'

export const NO_TIME: i64 = -1

const TOT = 0x73
const LOCAL_TIME_OFFSET = 0x58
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

export function isUndefinedTime(at: usize): bool {
  return u32At(at) == 0xffffffff && u8At(at + 4) == 0xff
}

export function utcMsAt(at: usize): i64 {
  const clockMs = isUndefinedTime(at) ? NO_TIME : clockMsAt(at + 2, 23)
  if (clockMs == NO_TIME) return NO_TIME
  return <i64>((u16At(at) - MJD_OF_1970 + MJD_WRAP) % MJD_WRAP) * DAY_MS + clockMs - broadcastOffsetMs()
}

function offsetMinutesAt(at: usize): i32 {
  const hours = bcdAt(at, 23)
  const minutes = bcdAt(at + 1, 59)
  return (hours | minutes) < 0 ? -1 : hours * 60 + minutes
}

/** §6.2.20. ISDB's offsets are from its broadcast time. */
function writeOffset(at: usize): void {
  const minuteMs: i64 = u8At(at + 3) & 1 ? -60_000 : 60_000
  const minutes = offsetMinutesAt(at + 4)
  if (minutes < 0) return count(Fault.BadTimes)
  openObject('')
  writeCountry('country', at)
  integer('region', u8At(at + 3) >> 2)
  integer('offsetMs', broadcastOffsetMs() + minutes * minuteMs)
  const changeAtMs = utcMsAt(at + 6)
  const nextMinutes = offsetMinutesAt(at + 11)
  if (changeAtMs != NO_TIME && nextMinutes >= 0) {
    integer('changeAtMs', changeAtMs)
    integer('nextOffsetMs', broadcastOffsetMs() + nextMinutes * minuteMs)
  }
  closeObject()
}

function writeBroadcastOffset(): void {
  openObject('')
  word('country', family == Family.Japan ? 'JPN' : 'BRA')
  integer('region', 0)
  integer('offsetMs', broadcastOffsetMs())
  closeObject()
}

function writeOffsets(start: usize, end: usize): void {
  let descriptor = find(start, end, LOCAL_TIME_OFFSET)
  if (!descriptor && family == Family.Dvb) return
  openArray('offsets')
  if (!descriptor) writeBroadcastOffset()
  for (; descriptor; descriptor = find(endOf(descriptor), end, LOCAL_TIME_OFFSET))
    for (let at = bodyOf(descriptor); at + 13 <= endOf(descriptor); at += 13) writeOffset(at)
  closeArray()
}

export function readTimeTable(section: usize, end: usize): bool {
  openEvent('time')
  const utcMs = section + 8 <= end ? utcMsAt(section + 3) : NO_TIME
  integer('utcMs', utcMs)
  const loop = section + 10
  if (u8At(section) == TOT && loop <= end) writeOffsets(loop, soundEnd(loop, min(end, loop + lengthAt(loop - 2))))
  return utcMs != NO_TIME
}
