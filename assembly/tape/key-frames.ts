// Whether a decoder can start at a picture, judged by the picture's own headers: many broadcasts never set
// random_access_indicator, and some set it on every picture.

import { u32At, u8At } from '../bytes'

// ISO/IEC 13818-1 table 2-34.
const MPEG_1 = 0x01
const MPEG_2 = 0x02
const MPEG_4 = 0x10
const H264 = 0x1b
const HEVC = 0x24
const VVC = 0x33

export function isVideo(type: i32): bool {
  return type == MPEG_1 || type == MPEG_2 || type == MPEG_4 || type == H264 || type == HEVC || type == VVC
}

/** The byte after the next start code prefix, or `end` unless three bytes can be read there. */
function nextCode(at: usize, end: usize): usize {
  for (; at + 6 <= end; at++) if (u32At(at) >> 8 == 1) return at + 3
  return end
}

/** A sequence header, and then an I picture (ISO/IEC 13818-2 §6.2.2.1, §6.2.3). */
function isMpeg2Key(start: usize, end: usize): bool {
  let hasSequence = false
  for (let at = nextCode(start, end); at < end; at = nextCode(at, end)) {
    if (!u8At(at)) return hasSequence && ((u8At(at + 2) >> 3) & 7) == 1
    if (u8At(at) == 0xb3) hasSequence = true
  }
  return false
}

/** Walks the messages of an SEI unit (H.264 §7.3.2.3.1). */
function hasRecoveryPoint(at: usize, end: usize): bool {
  let isSize = false
  let value = 0
  let toSkip = 0
  for (; at < end; at++) {
    const recent = u32At(at - 3) & 0xffffff
    if (recent <= 1) break
    if (recent == /* emulation prevention */ 3) continue
    if (toSkip) {
      toSkip--
      continue
    }
    value += u8At(at)
    if (u8At(at) == 0xff) continue
    if (isSize) toSkip = value
    else if (value == 6) return true
    isSize = !isSize
    value = 0
  }
  return false
}

/** §7.3.3: first_mb_in_slice is 0, a single bit; slice_type follows in Exp-Golomb code, and is I or SI (table 7-6). */
function startsIntraPicture(header: usize): bool {
  const bits = u32At(header)
  const zeros = clz(bits << 1)
  if (!(bits >> 31) || zeros > 3) return false
  const type = (((bits << 1) >> (31 - 2 * zeros)) - 1) % 5
  return type == 2 || type == 4
}

/** A sequence parameter set, and then an intra picture or a recovery point (H.264 table 7-1). */
function isH264Key(start: usize, end: usize): bool {
  let hasSequence = false
  let recovers = false
  for (let at = nextCode(start, end); at < end; at = nextCode(at, end)) {
    const type = u8At(at) & 0x1f
    if (type == 7) hasSequence = true
    else if (type == 6) recovers = recovers || hasRecoveryPoint(at + 1, end)
    else if (type >= 1 && type <= 5) return hasSequence && (type == 5 || recovers || startsIntraPicture(at + 1))
  }
  return false
}

/** A sequence parameter set, and then a BLA, IDR or CRA picture (H.265 table 7-1). */
function isHevcKey(start: usize, end: usize): bool {
  let hasSequence = false
  for (let at = nextCode(start, end); at < end; at = nextCode(at, end)) {
    const type = (u8At(at) >> 1) & 0x3f
    if (type < 32) return hasSequence && type >= 16 && type <= 21
    if (type == 33) hasSequence = true
  }
  return false
}

/** For a codec whose headers are not read here, the packet's `isRandomAccess` decides. */
export function isKeyFrame(type: i32, start: usize, end: usize, isRandomAccess: bool): bool {
  if (type == MPEG_1 || type == MPEG_2) return isMpeg2Key(start, end)
  if (type == H264) return isH264Key(start, end)
  return type == HEVC ? isHevcKey(start, end) : isRandomAccess
}
