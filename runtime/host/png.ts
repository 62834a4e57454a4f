import { promisify } from 'node:util'
import { crc32, deflate } from 'node:zlib'

const SIGNATURE = Buffer.from([0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a])
const EIGHT_BIT_RGBA = [8, 6, 0, 0, 0]

function u32(value: number): Buffer {
  const bytes = Buffer.alloc(4)
  bytes.writeUInt32BE(value)
  return bytes
}

function chunk(type: string, ...parts: Uint8Array[]): Buffer {
  const body = Buffer.concat([Buffer.from(type), ...parts])
  return Buffer.concat([u32(body.length - type.length), body, u32(crc32(body))])
}

/** Not through the canvas library, which would keep a screen's worth of memory for each picture. */
export async function encodePng({
  width,
  height,
  rgba,
}: {
  width: number
  height: number
  rgba: Uint8Array
}): Promise<Buffer> {
  const rowBytes = width * 4
  // Each row starts with its filter, and 0 is none.
  const rows = Buffer.alloc((1 + rowBytes) * height)
  for (let y = 0; y < height; y++) rows.set(rgba.subarray(y * rowBytes, (y + 1) * rowBytes), y * (1 + rowBytes) + 1)
  const header = chunk('IHDR', u32(width), u32(height), Buffer.from(EIGHT_BIT_RGBA))
  return Buffer.concat([SIGNATURE, header, chunk('IDAT', await promisify(deflate)(rows, { level: 1 })), chunk('IEND')])
}
