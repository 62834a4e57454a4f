// Puts sections together from packets (ISO/IEC 13818-1 §2.4.4), and lets through those that are sound and new.

import { lengthAt, u16At, u32At, u8At } from '../bytes'
import { Fault, count } from '../counters'
import { Form } from '../form'
import { formOf, readSection } from '../tables'
import { MAX_SECTION_BYTES, gather, releaseBuffer, takeBuffer } from './buffers'
import { crc32 } from './crc'
import { filterSection, isFiltered } from './filters'
import { isMonitoring, timeSection } from './monitor'
import { PidState } from './pids'
import { isRepeat, remember, sectionKey } from './repeats'

const SHORT_HEADER: usize = 3
const LONG_HEADER: usize = 8
const CRC_BYTES: usize = 4
const STUFFING = 0xff

let checksRepeats = false

/** Makes damage in a repeated section count too. By default a repeat is passed over unread. */
export function verifyRepeats(): void {
  checksRepeats = true
}

function isSound(section: usize, size: usize): bool {
  if (!crc32(section, size)) return true
  count(Fault.CrcErrors)
  return false
}

function subTableOf(form: Form, section: usize): u64 {
  if (form == Form.Single) return 0
  const mask: u32 = form == Form.VersionedByFourBytes ? 0xffffffff : form == Form.VersionedByTwoBytes ? 0xffff0000 : 0
  return ((<u64>u16At(section + 3)) << 32) | (u32At(section + 8) & mask)
}

function takeVersioned(form: Form, pid: i32, section: usize, size: usize): void {
  const end = section + size - CRC_BYTES
  const key = sectionKey(pid, section, subTableOf(form, section))
  // The CRC stands in for the version, which some broadcasters do not raise when the content changes.
  const crc = u32At(end)
  if (isRepeat(key, crc)) {
    if (checksRepeats) isSound(section, size)
    return
  }
  const appliesNow = (u8At(section + 5) & 1) != 0
  if (!isSound(section, size) || !appliesNow) return
  remember(key, crc)
  readSection(pid, section, end)
}

function takeSection(pid: i32, section: usize, size: usize): void {
  if (isFiltered(pid)) filterSection(pid, section, size)
  const form = formOf(pid, u8At(section))
  if (form == Form.Unwanted) return
  if (size < LONG_HEADER + (form == Form.Bare ? 0 : CRC_BYTES)) count(Fault.BadSectionLengths)
  else if (form >= Form.Single) takeVersioned(form, pid, section, size)
  else if (form == Form.Bare) readSection(pid, section, section + size)
  else if (isSound(section, size)) readSection(pid, section, section + size - CRC_BYTES)
}

/** How many more bytes the section in hand is known to need. */
export function missingBytes(state: PidState): usize {
  if (<usize>state.gathered < SHORT_HEADER) return 0
  return SHORT_HEADER + lengthAt(state.buffer + 1) - state.gathered
}

export function continueSection(pid: i32, state: PidState, at: usize, end: usize): void {
  at = gather(state, at, end, SHORT_HEADER)
  if (<usize>state.gathered < SHORT_HEADER) return
  const size = SHORT_HEADER + lengthAt(state.buffer + 1)
  if (size > MAX_SECTION_BYTES) {
    count(Fault.BadSectionLengths)
  } else {
    gather(state, at, end, size)
    if (<usize>state.gathered < size) return
    takeSection(pid, state.buffer, size)
  }
  releaseBuffer(state)
}

export function startSections(pid: i32, state: PidState, payload: usize, end: usize): void {
  let at = payload + 1 + u8At(payload)
  if (at > end) {
    releaseBuffer(state)
    return count(Fault.BadPointerFields)
  }
  if (state.buffer) continueSection(pid, state, payload + 1, at)
  if (state.buffer) count(Fault.CutSections)
  releaseBuffer(state)

  while (at < end && u8At(at) != STUFFING) {
    if (isMonitoring()) timeSection(pid, u8At(at))
    const size = at + SHORT_HEADER <= end ? SHORT_HEADER + lengthAt(at + 1) : MAX_SECTION_BYTES
    if (at + size > end) {
      if (formOf(pid, u8At(at)) == Form.Unwanted && !isFiltered(pid)) return
      if (takeBuffer(state)) continueSection(pid, state, at, end)
      else count(Fault.SectionsWithoutBuffer)
      return
    }
    takeSection(pid, at, size)
    at += size
  }
}
