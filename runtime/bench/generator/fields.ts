// The field types that tables and descriptors are made of.

export type Bytes = Uint8Array | readonly number[]
/** A string is encoded for DVB; bytes go out as they are, character table selector included. */
export type Text = string | Uint8Array

const UTF8_TABLE = 0x15
const MJD_OF_1970 = 40587
export const DAY_MS = 86_400_000

export function concat(...parts: Bytes[]): Buffer {
  const whole = Buffer.allocUnsafe(parts.reduce((size, part) => size + part.length, 0))
  let at = 0
  for (const part of parts) {
    whole.set(part, at)
    at += part.length
  }
  return whole
}

export const uint16 = (value: number): number[] => [(value >> 8) & 0xff, value & 0xff]
export const uint32 = (value: number): number[] => [...uint16(value >>> 16), ...uint16(value)]

/** `body` after its length in one byte. */
export function sized(body: Bytes): Buffer {
  if (body.length > 0xff) throw new RangeError(`A field of ${body.length} bytes is over the limit of 255`)
  return concat([body.length], body)
}

/** `entries` after four bits of `flags` and their length in twelve. */
export function loop(entries: readonly Bytes[] = [], flags = 0xf): Buffer {
  const body = concat(...entries)
  return concat(uint16((flags << 12) | body.length), body)
}

/** EN 300 468 annex A. The default table agrees with ASCII; anything else goes as UTF-8. */
export function dvbText(text: Text): Uint8Array {
  if (typeof text !== 'string') return text
  return /^[ -~]*$/.test(text) ? Buffer.from(text) : concat([UTF8_TABLE], Buffer.from(text))
}

/** An ISO 639-2 language or ISO 3166 country. */
export function threeLetters(code: string): Buffer {
  if (code.length !== 3) throw new RangeError(`"${code}" is not a three-letter code`)
  return Buffer.from(code, 'latin1')
}

const bcd = (value: number): number => (Math.floor(value / 10) << 4) | (value % 10)

/** Hours, minutes and seconds. */
export function bcdDuration(durationMs: number): number[] {
  const seconds = Math.floor(durationMs / 1000)
  return [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60].map(bcd)
}

/** Modified Julian date and UTC (EN 300 468 annex C), from milliseconds since 1970. */
export function dvbTime(timeMs: number): number[] {
  return [...uint16(MJD_OF_1970 + Math.floor(timeMs / DAY_MS)), ...bcdDuration(timeMs % DAY_MS)]
}
