// The CRC of ISO/IEC 13818-1 annex A, sixteen bytes a step. A sound section, its CRC included, gives 0.

import { reserve } from '../arena'

const POLYNOMIAL: u32 = 0x04c11db7
const SLICES = 16
const tables = reserve(SLICES * 256 * 4)

/** The CRC of a byte followed by `slice` zero bytes. */
function entry(slice: u32, byte: u32): u32 {
  return load<u32>(tables + (slice << 10) + ((byte & 0xff) << 2))
}

function fillTables(): void {
  for (let byte = 0; byte < 256; byte++) {
    let crc = (<u32>byte) << 24
    for (let slice = 0; slice < SLICES; slice++) {
      for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc >> 31 ? POLYNOMIAL : 0)
      store<u32>(tables + (slice << 10) + (byte << 2), crc)
    }
  }
}
fillTables()

/** The CRC of four bytes, the first of them lowest, followed by `slice` zero bytes. */
function entries(slice: u32, bytes: u32): u32 {
  return (
    entry(slice + 3, bytes) ^ entry(slice + 2, bytes >> 8) ^ entry(slice + 1, bytes >> 16) ^ entry(slice, bytes >> 24)
  )
}

export function crc32(at: usize, size: usize): u32 {
  const end = at + size
  let crc: u32 = 0xffffffff
  for (; at + SLICES <= end; at += SLICES) {
    // Only the first four bytes have to wait for the step before.
    let rest = inline.always(entries(8, load<u32>(at, 4)))
    rest ^= inline.always(entries(4, load<u32>(at, 8))) ^ inline.always(entries(0, load<u32>(at, 12)))
    crc = rest ^ inline.always(entries(12, load<u32>(at) ^ bswap<u32>(crc)))
  }
  for (; at < end; at++) crc = (crc << 8) ^ entry(0, (crc >> 24) ^ load<u8>(at))
  return crc
}
