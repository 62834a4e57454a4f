// Teletext's error protection (EN 300 706 §8). A PES packet has each byte's bits in the order of transmission.

import { u8At } from '../bytes'

const CODE_WORDS = memory.data<u8>([
  0x15, 0x02, 0x49, 0x5e, 0x64, 0x73, 0x38, 0x2f, 0xd0, 0xc7, 0x8c, 0x9b, 0xa1, 0xb6, 0xfd, 0xea,
])

function reversedAt(at: usize): i32 {
  let byte = u8At(at)
  byte = ((byte & 0x0f) << 4) | (byte >> 4)
  byte = ((byte & 0x33) << 2) | ((byte >> 2) & 0x33)
  return ((byte & 0x55) << 1) | ((byte >> 1) & 0x55)
}

/** Seven bits with odd parity, or -1. */
export function characterAt(at: usize): i32 {
  return popcnt(u8At(at)) & 1 ? reversedAt(at) & 0x7f : -1
}

/** Hamming 8/4: one wrong bit is corrected, and two give -1. */
export function nibbleAt(at: usize): i32 {
  const byte = reversedAt(at)
  for (let value = 0; value < 16; value++) if (popcnt(byte ^ u8At(CODE_WORDS + value)) < 2) return value
  return -1
}

/** Hamming 24/18, likewise. */
export function tripletAt(at: usize): i32 {
  let bits = reversedAt(at) | (reversedAt(at + 1) << 8) | (reversedAt(at + 2) << 16)
  let wrongBit = 0x1f
  for (let position = 1; position < 24; position++) if ((bits >> (position - 1)) & 1) wrongBit ^= position
  if (wrongBit) {
    if (popcnt(bits) & 1 || wrongBit > 23) return -1
    bits ^= 1 << (wrongBit - 1)
  }
  return ((bits >> 2) & 1) | ((bits >> 3) & 0x0e) | ((bits >> 4) & 0x7f0) | ((bits >> 5) & 0x3f800)
}
