// A picture's size, from its header alone: a few bytes may ask the decoder for gigabytes.

export interface Size {
  width: number
  height: number
}

/** ITU-T T.81 §B.2.2: the frame header, which is any of SOF0 to SOF15 but DHT, JPG and DAC. */
function jpegSize(bytes: Buffer): Size | undefined {
  for (let at = 2; bytes[at] === 0xff;) {
    const marker = bytes.readUInt8(at + 1)
    if (marker >> 4 === 0xc && ![0xc4, 0xc8, 0xcc].includes(marker))
      return { width: bytes.readUInt16BE(at + 7), height: bytes.readUInt16BE(at + 5) }
    // A marker without a length would make this walk and the decoder's part ways.
    if (marker < 0xc0 || (marker >= 0xd0 && marker <= 0xda)) return undefined
    at += marker === 0xff ? 1 : 2 + bytes.readUInt16BE(at + 2)
  }
  return undefined
}

/** RFC 9649 §2.5 to §2.7. */
function webpSize(bytes: Buffer): Size | undefined {
  const chunk = bytes.toString('latin1', 12, 16)
  if (chunk === 'VP8X') return { width: bytes.readUIntLE(24, 3) + 1, height: bytes.readUIntLE(27, 3) + 1 }
  if (chunk === 'VP8 ') return { width: bytes.readUInt16LE(26) & 0x3fff, height: bytes.readUInt16LE(28) & 0x3fff }
  if (chunk !== 'VP8L') return undefined
  const bits = bytes.readUInt32LE(21)
  return { width: (bits & 0x3fff) + 1, height: ((bits >> 14) & 0x3fff) + 1 }
}

/** GIF89a §18 to §23. Decoders widen the logical screen to hold the first image. */
function gifSize(bytes: Buffer): Size | undefined {
  const flags = bytes.readUInt8(10)
  let at = 13 + (flags & 0x80 ? 6 << (flags & 7) : 0)
  for (; bytes[at] === 0x21; at++) for (at += 2; bytes.readUInt8(at);) at += 1 + bytes.readUInt8(at)
  if (bytes[at] !== 0x2c) return undefined
  const side = (axis: number): number =>
    Math.max(bytes.readUInt16LE(6 + axis), bytes.readUInt16LE(at + 1 + axis) + bytes.readUInt16LE(at + 5 + axis))
  return { width: side(0), height: side(2) }
}

/** Undefined for all but a PNG, JPEG, GIF or WebP with a whole header. */
export function sizeOfImage(bytes: Buffer): Size | undefined {
  const start = bytes.toString('latin1', 0, 16)
  try {
    if (start === '\x89PNG\r\n\x1a\n\0\0\0\rIHDR')
      return { width: bytes.readUInt32BE(16), height: bytes.readUInt32BE(20) }
    if (start.startsWith('\xff\xd8')) return jpegSize(bytes)
    if (/^GIF8[79]a/.test(start)) return gifSize(bytes)
    return /^RIFF.{4}WEBP/s.test(start) ? webpSize(bytes) : undefined
  } catch {
    // It ends within its header.
    return undefined
  }
}
