// The run-length coding of DVB subtitle objects (EN 300 743 §7.2.5.1 and §7.2.5.2).

import { u8At } from '../bytes'

@unmanaged
export class Region {
  /** A byte each; 0 until the epoch defines the region. */
  pixels: usize
  width: i32
  height: i32
  /** 2, 4 or 8. */
  depth: i32
  clut: i32
}

const TWO_TO_FOUR = 0
const TWO_TO_EIGHT = 4
const FOUR_TO_EIGHT = 8
const MAP_BYTES = 24
/** §10.4 to §10.6. */
const DEFAULT_MAPS = memory.data<u8>([
  0, 7, 8, 15, 0, 0x77, 0x88, 0xff, 0, 0x11, 0x22, 0x33, 0x44, 0x55, 0x66, 0x77, 0x88, 0x99, 0xaa, 0xbb, 0xcc, 0xdd,
  0xee, 0xff,
])
const maps = memory.data(MAP_BYTES)

let bytes: usize = 0
let bit = 0
let bitCount = 0
/** The colour of the run that was read last. */
let code = 0

/** Past the end it gives zeros, which end every kind of string. */
function take(width: i32): i32 {
  const at = bytes + (bit >> 3)
  const value = bit < bitCount ? (((u8At(at) << 8) | u8At(at + 1)) >> (16 - width - (bit & 7))) & ((1 << width) - 1) : 0
  bit += width
  return value
}

function coloured(length: i32, depth: i32): i32 {
  code = take(depth)
  return length
}

/** Each of these three gives the length of the next run, or 0 at the end of the string. */
function twoBitRun(): i32 {
  if ((code = take(2))) return 1
  if (take(1)) return coloured(take(3) + 3, 2)
  if (take(1)) return 1
  const kind = take(2)
  if (kind < 2) return kind * 2
  return coloured(kind == 2 ? take(4) + 12 : take(8) + 29, 2)
}

function fourBitRun(): i32 {
  if ((code = take(4))) return 1
  if (!take(1)) {
    const length = take(3)
    return length ? length + 2 : 0
  }
  if (!take(1)) return coloured(take(2) + 4, 4)
  const kind = take(2)
  if (kind < 2) return kind + 1
  return coloured(kind == 2 ? take(4) + 9 : take(8) + 25, 4)
}

function eightBitRun(): i32 {
  if ((code = take(8))) return 1
  return take(1) ? coloured(take(7), 8) : take(7)
}

function mapped(depth: i32, regionDepth: i32): i32 {
  if (depth == regionDepth) return code
  return u8At(maps + code + (depth == 4 ? FOUR_TO_EIGHT : regionDepth == 4 ? TWO_TO_FOUR : TWO_TO_EIGHT))
}

function readMap(map: i32, entries: i32, width: i32): void {
  for (let i = 0; i < entries; i++) store<u8>(maps + map + i, take(width))
}

/** Draws every other line from `y` on. With `hasHoles`, code 1 leaves the pixel as it is. */
export function drawField(region: Region, left: i32, y: i32, data: usize, size: i32, hasHoles: bool): void {
  memory.copy(maps, DEFAULT_MAPS, MAP_BYTES)
  bytes = data
  bitCount = size * 8
  bit = 0
  for (let x = left; bit < bitCount && y < region.height; bit = (bit + 7) & ~7) {
    const type = take(8)
    if (type == 0x20) readMap(TWO_TO_FOUR, 4, 4)
    else if (type == 0x21) readMap(TWO_TO_EIGHT, 4, 8)
    else if (type == 0x22) readMap(FOUR_TO_EIGHT, 16, 8)
    else if (type == 0xf0) {
      x = left
      y += 2
    } else if (type >= 0x10 && type <= 0x12) {
      const depth = 2 << (type - 0x10)
      if (depth > region.depth) return
      for (
        let length = 0;
        (length = depth == 2 ? twoBitRun() : depth == 4 ? fourBitRun() : eightBitRun());
        x += length
      ) {
        if (x >= region.width || (hasHoles && code == 1)) continue
        memory.fill(
          region.pixels + y * region.width + x,
          <u8>mapped(depth, region.depth),
          min(length, region.width - x),
        )
      }
    }
  }
}
