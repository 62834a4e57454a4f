// Remembers the CRC of each section last let through. Forgetting one only lets it through again.

import { reserve } from '../arena'
import { u8At } from '../bytes'

const SET_BITS = 15
const WAYS: usize = 4
/** A set is four keys, newest first, and then their four CRCs. */
const SET_BYTES: usize = WAYS * 8
const CRCS: usize = WAYS * 4
const sets = reserve(SET_BYTES << SET_BITS)

/** A hash of what names a section, its version aside. */
export function sectionKey(pid: i32, section: usize, subTable: u64): u64 {
  return hash(pid, (subTable << 16) | (u8At(section) << 8) | u8At(section + 6))
}

/** Likewise, for one that has no number. */
export function shortSectionKey(pid: i32, section: usize, subTable: u64): u64 {
  return hash(pid, (subTable << 16) | (u8At(section) << 8))
}

function hash(pid: i32, name: u64): u64 {
  const mixed = name * 0x9e3779b97f4a7c15
  return (mixed ^ (mixed >> 29) ^ pid) * 0xbf58476d1ce4e5b9
}

function setOf(key: u64): usize {
  return sets + <usize>(key >> (64 - SET_BITS)) * SET_BYTES
}

/** Never 0, which marks a free way. */
function tagOf(key: u64): u32 {
  return (<u32>(key >> 16)) | 1
}

/** The address of the key's tag, or 0. */
function find(key: u64): usize {
  const set = setOf(key)
  const found = i32x4.bitmask(i32x4.eq(v128.load(set), i32x4.splat(tagOf(key))))
  return found ? set + <usize>ctz(found) * 4 : 0
}

export function isRepeat(key: u64, crc: u32): bool {
  const way = find(key)
  return way != 0 && load<u32>(way + CRCS) == crc
}

export function remember(key: u64, crc: u32): void {
  let way = find(key)
  if (!way) {
    way = setOf(key)
    memory.copy(way + 4, way, SET_BYTES - 4)
    store<u32>(way, tagOf(key))
  }
  store<u32>(way + CRCS, crc)
}
