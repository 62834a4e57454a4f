// Sections (ISO/IEC 13818-1 §2.4.4).

import { concat, uint16, uint32, type Bytes } from './fields.ts'

const MAX_SECTION_SIZE = 4096
const CRC_SIZE = 4
const FIRST_DVB_TABLE_ID = 0x40

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte << 24
  for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc < 0 ? 0x04c11db7 : 0)
  return crc
})

/** ISO/IEC 13818-1 annex A. Zero over a whole, undamaged section. */
export function crc32(bytes: Bytes): number {
  let crc = -1
  for (let at = 0; at < bytes.length; at++) crc = (crc << 8) ^ (CRC_TABLE[(crc >>> 24) ^ (bytes[at] ?? 0)] ?? 0)
  return crc >>> 0
}

export interface Versioning {
  /** Taken modulo 32. */
  version?: number
  /** False for a table that does not apply yet. */
  current?: boolean
  sectionNumber?: number
  lastSectionNumber?: number
}

function section(tableId: number, isLong: boolean, body: Bytes, hasCrc: boolean): Buffer {
  const length = body.length + (hasCrc ? CRC_SIZE : 0)
  if (3 + length > MAX_SECTION_SIZE)
    throw new RangeError(`A section of ${3 + length} bytes is over the limit of ${MAX_SECTION_SIZE}`)
  // The second bit is zero in MPEG's tables, and reserved (so one) in DVB's.
  const flags = (isLong ? 0x8000 : 0) | (tableId < FIRST_DVB_TABLE_ID ? 0x3000 : 0x7000)
  const bytes = concat([tableId], uint16(flags | length), body)
  return hasCrc ? concat(bytes, uint32(crc32(bytes))) : bytes
}

export function shortSection(tableId: number, body: Bytes, { crc = false } = {}): Buffer {
  return section(tableId, false, body, crc)
}

export function longSection(tableId: number, extension: number, body: Bytes, versioning: Versioning = {}): Buffer {
  const { version = 0, current = true, sectionNumber = 0, lastSectionNumber = sectionNumber } = versioning
  const header = [
    ...uint16(extension),
    0xc0 | ((version & 0x1f) << 1) | Number(current),
    sectionNumber,
    lastSectionNumber,
  ]
  return section(tableId, true, concat(header, body), true)
}
