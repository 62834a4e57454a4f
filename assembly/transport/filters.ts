// Section filters, as a hardware demultiplexer has them: a PID, and a masked pattern for the section's first bytes.

import { reserve } from '../arena'
import { u16At, u32At, u8At } from '../bytes'
import { Cursor } from '../cursor'
import { writeHex } from '../data/fields'
import { closeEvent, integer, openEvent } from '../json'
import { crc32 } from './crc'
import { isRepeat, remember, sectionKey, shortSectionKey } from './repeats'

const MAX_FILTERS = 8
/** The table id, and then the bytes that follow the length. */
const PATTERN_BYTES: usize = 16
const LENGTH_BYTES: usize = 2
const SHORTEST_LONG_SECTION: usize = 12
/** What a section costs beyond its size, so that the allowance bounds their number too. */
const OVERHEAD_BYTES = 1024
const MAX_ALLOWANCE_BYTES = 64 << 10

@unmanaged
class Filter {
  id: i32
  pid: i32
  allowanceBytes: i32
  passesRepeats: bool
}

const filters = reserve(MAX_FILTERS * offsetof<Filter>())
const patterns = reserve(MAX_FILTERS * 2 * PATTERN_BYTES)
const whole = Cursor.create()
/** A bit for each slot in use. */
let used = 0

function filterAt(slot: i32): Filter {
  return changetype<Filter>(filters + <usize>slot * offsetof<Filter>())
}

/** Where the host writes a slot's pattern, and then its mask. */
export function filterPattern(slot: i32): usize {
  return patterns + <usize>slot * 2 * PATTERN_BYTES
}

/** A filter with a new id has seen nothing. */
export function setFilter(slot: i32, id: i32, pid: i32, passesRepeats: bool): void {
  const filter = filterAt(slot)
  filter.id = id
  filter.pid = pid
  filter.passesRepeats = passesRepeats
  used |= 1 << slot
}

export function clearFilter(slot: i32): void {
  used &= ~(1 << slot)
}

/** Lets each slot pass so much more. The allowance is the slot's, so a new filter does not renew it. */
export function allowSections(bytes: i32): void {
  for (let slot = 0; slot < MAX_FILTERS; slot++) {
    const filter = filterAt(slot)
    filter.allowanceBytes = min(filter.allowanceBytes + min(bytes, MAX_ALLOWANCE_BYTES), MAX_ALLOWANCE_BYTES)
  }
}

export function isFiltered(pid: i32): bool {
  for (let left = used; left; left &= left - 1) if (filterAt(ctz(left)).pid == pid) return true
  return false
}

function matches(pattern: usize, section: usize, size: usize): bool {
  for (let i: usize = 0; i < PATTERN_BYTES; i++) {
    const mask = u8At(pattern + PATTERN_BYTES + i)
    const at = i ? i + LENGTH_BYTES : 0
    if (mask && (at >= size || (u8At(section + at) ^ u8At(pattern + i)) & mask)) return false
  }
  return true
}

function pass(filter: Filter, section: usize, size: usize): void {
  const cost = <i32>size + OVERHEAD_BYTES
  // It is not remembered, so it passes when it next comes round.
  if (cost > filter.allowanceBytes) return
  const isLong = (u8At(section + 1) & 0x80) != 0
  if (isLong && size < SHORTEST_LONG_SECTION) return
  // The top bit keeps these keys apart from those of the tables that the parser reads for itself.
  const owner = ((<u64>filter.id) << 16) | ((<u64>1) << 47)
  const key = isLong
    ? sectionKey(filter.pid, section, owner | u16At(section + 3))
    : shortSectionKey(filter.pid, section, owner)
  // A short section may end in a CRC, which makes that of the whole 0, so its last bytes count too.
  const tail = size < 4 ? 0 : u32At(section + size - 4)
  const digest = isLong ? tail : tail ^ crc32(section, size)
  if (!filter.passesRepeats && isRepeat(key, digest)) return
  if (isLong && crc32(section, size)) return
  remember(key, digest)
  filter.allowanceBytes -= cost
  whole.open(section, section + size)
  openEvent('section')
  integer('id', filter.id)
  writeHex('data', whole, size)
  closeEvent()
}

export function filterSection(pid: i32, section: usize, size: usize): void {
  for (let left = used; left; left &= left - 1) {
    const slot = ctz(left)
    if (filterAt(slot).pid == pid && matches(filterPattern(slot), section, size)) pass(filterAt(slot), section, size)
  }
}
