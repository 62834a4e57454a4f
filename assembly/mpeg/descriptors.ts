// Walks descriptor loops (ISO/IEC 13818-1 §2.6). A descriptor is named by the address of its tag.

import { u8At } from '../bytes'
import { Fault, count } from '../counters'

export const PRIVATE_DATA_SPECIFIER = 0x5f
export const EXTENSION = 0x7f

/** Where a loop's whole descriptors end. One that overruns the loop is counted and left out. */
export function soundEnd(at: usize, end: usize): usize {
  while (at + 2 <= end && endOf(at) <= end) at = endOf(at)
  if (at != end) count(Fault.BadDescriptors)
  return at
}

export function tagOf(descriptor: usize): i32 {
  return u8At(descriptor)
}

export function bodyOf(descriptor: usize): usize {
  return descriptor + 2
}

export function endOf(descriptor: usize): usize {
  return descriptor + 2 + u8At(descriptor + 1)
}

/** The first descriptor with this tag and at least `minimumSize` bytes of body, or 0. `end` comes from `soundEnd`. */
export function find(at: usize, end: usize, tag: i32, minimumSize: i32 = 0): usize {
  for (; at < end; at = endOf(at)) if (tagOf(at) == tag && u8At(at + 1) >= minimumSize) return at
  return 0
}

/** Like `find`, for an extension descriptor (EN 300 468 §6.2.16). The size counts the extension's tag. */
export function findExtension(at: usize, end: usize, extension: i32, minimumSize: i32 = 1): usize {
  for (at = find(at, end, EXTENSION, minimumSize); at; at = find(endOf(at), end, EXTENSION, minimumSize))
    if (u8At(bodyOf(at)) == extension) return at
  return 0
}

/** The end of a field that starts with its own length in one byte, or 0, counted, if it overruns `end`. */
export function fieldEnd(at: usize, end: usize): usize {
  if (at && at < end && at + 1 + u8At(at) <= end) return at + 1 + u8At(at)
  if (at) count(Fault.BadDescriptors)
  return 0
}
