// The bytes of an index file, as docs/tape-format.md describes them.

import { crc32 } from 'node:zlib'
import type { Point } from './timeline.ts'

export const HEADER = Buffer.from('YAGI-IDX\x01\0\0\0\x40\0\0\0', 'latin1')
export const RECORD_BYTES = 64
const CHECKED_BYTES = RECORD_BYTES - 4

export interface IndexRecord extends Point {
  /** Its place among all that the tape has had, from 0. */
  number: number
  /** Of the stream's packet at `offset`. */
  packetCrc: number
}

/** In their order, each with its size. */
const FIELDS = Object.entries({
  offset: 6,
  time: 6,
  pts: 6,
  tablesOffset: 6,
  number: 4,
  bytes: 4,
  delay: 4,
  step: 4,
  stretch: 4,
  pmtCrc: 4,
  packetCrc: 4,
  serviceId: 2,
  pmtPid: 2,
  source: 2,
  isPicture: 2,
} satisfies Record<keyof IndexRecord, number>) as [keyof IndexRecord, number][]

export function encodeRecord(record: IndexRecord): Buffer {
  const bytes = Buffer.alloc(RECORD_BYTES)
  let at = 0
  for (const [name, size] of FIELDS) at = bytes.writeUIntLE(Math.min(Number(record[name]), 256 ** size - 1), at, size)
  bytes.writeUint32LE(crc32(bytes.subarray(0, CHECKED_BYTES)), CHECKED_BYTES)
  return bytes
}

/** Undefined if it is damaged. */
export function decodeRecord(bytes: Buffer): IndexRecord | undefined {
  if (bytes.readUint32LE(CHECKED_BYTES) !== crc32(bytes.subarray(0, CHECKED_BYTES))) return undefined
  const fields = {} as Record<keyof IndexRecord, number>
  let at = 0
  for (const [name, size] of FIELDS) {
    fields[name] = bytes.readUIntLE(at, size)
    at += size
  }
  return { ...fields, isPicture: fields.isPicture !== 0 }
}
