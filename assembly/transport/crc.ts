// The CRC of ISO/IEC 13818-1 annex A, eight bytes a step. A sound section, its CRC included, gives 0.

import { reserve } from '../arena'
import { u32At } from '../bytes'

const POLYNOMIAL: u32 = 0x04c11db7
const SLICES = 8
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

export function crc32(at: usize, size: usize): u32 {
  const end = at + size
  let crc: u32 = 0xffffffff
  for (; at + 8 <= end; at += 8) {
    const high = crc ^ u32At(at)
    const low = u32At(at + 4)
    crc = entry(7, high >> 24) ^ entry(6, high >> 16) ^ entry(5, high >> 8) ^ entry(4, high)
    crc ^= entry(3, low >> 24) ^ entry(2, low >> 16) ^ entry(1, low >> 8) ^ entry(0, low)
  }
  for (; at < end; at++) crc = (crc << 8) ^ entry(0, (crc >> 24) ^ load<u8>(at))
  return crc
}
