// The colour look-up tables of DVB subtitles (EN 300 743 §7.2.4 and §10), held as RGBA.

import { reserveScratch } from '../arena'
import { u16At, u8At } from '../bytes'

/** A family has a table each for 2, 4 and 8 bits. */
const FAMILY_BYTES = (4 + 16 + 256) * 4
const families = reserveScratch(256 * FAMILY_BYTES)
const isReady = memory.data(256)

function rgba(red: i32, green: i32, blue: i32, alpha: i32): i32 {
  return red | (green << 8) | (blue << 16) | (alpha << 24)
}

/** The three low bits are red, green and blue. */
function spread(bits: i32, level: i32): i32 {
  return rgba(bits & 1, (bits >> 1) & 1, (bits >> 2) & 1, 0) * level
}

function defaultColour(depth: i32, entry: i32): i32 {
  if (!entry) return 0
  if (depth == 2) return spread(7, entry == 1 ? 255 : entry == 2 ? 0 : 127) | (255 << 24)
  if (depth == 4) return spread(entry, entry < 8 ? 255 : 127) | (255 << 24)
  if (entry < 8) return spread(entry, 255) | (63 << 24)
  if (entry < 0x80) return (spread(entry, 85) + spread(entry >> 4, 170)) | ((entry & 8 ? 127 : 255) << 24)
  return (spread(entry, 43) + spread(entry >> 4, 85) + spread(7, entry & 8 ? 0 : 127)) | (255 << 24)
}

export function resetColours(): void {
  memory.fill(isReady, 0, 256)
}

export function paletteOf(clut: i32, depth: i32): usize {
  if (!u8At(isReady + clut)) {
    store<u8>(isReady + clut, 1)
    for (let bits = 2; bits <= 8; bits *= 2)
      for (let entry = 0; entry < 1 << bits; entry++)
        store<i32>(paletteOf(clut, bits) + entry * 4, defaultColour(bits, entry))
  }
  return families + clut * FAMILY_BYTES + (depth == 2 ? 0 : depth == 4 ? 16 : 80)
}

function level(scaled: i32): i32 {
  return max(0, min(255, (scaled + 128) >> 8))
}

/** ITU-R BT.601. A luminance of 0 means transparent. */
function fromVideo(y: i32, cr: i32, cb: i32, transparency: i32): i32 {
  if (!y) return 0
  const luma = 298 * (y - 16)
  return rgba(
    level(luma + 409 * (cr - 128)),
    level(luma - 100 * (cb - 128) - 208 * (cr - 128)),
    level(luma + 516 * (cb - 128)),
    255 - transparency,
  )
}

export function readClut(body: usize, end: usize): void {
  for (let at = body + 2; at + 4 <= end;) {
    const entry = u8At(at)
    const flags = u8At(at + 1)
    const packed = u16At(at + 2)
    const colour =
      flags & 1
        ? fromVideo(u8At(at + 2), u8At(at + 3), u8At(at + 4), u8At(at + 5))
        : fromVideo((packed >> 8) & 0xfc, (packed >> 2) & 0xf0, (packed << 2) & 0xf0, (packed & 3) * 85)
    at += flags & 1 ? 6 : 4
    for (let depth = 2, mask = 0x80; depth <= 8 && at <= end; depth *= 2, mask >>= 1)
      if (flags & mask && entry < 1 << depth) store<i32>(paletteOf(u8At(body), depth) + entry * 4, colour)
  }
}
