// Finds caption data in video (ATSC A/53 part 4 §6.2.3, SCTE 128-1 §8.1), and puts it in the order of display.

import { reserveScratch } from '../arena'
import { u16At, u32At, u8At } from '../bytes'
import { CEA608_BYTES, readCea608, showCea608 } from './cea608'
import { CEA708_BYTES, readCea708, showCea708 } from './cea708'

export const enum Syntax {
  Mpeg2,
  H264,
  Hevc,
}

/** More than any codec holds back for reordering. */
const MAX_PICTURES = 32
/** Two fields' worth of cc_data. */
const MAX_TRIPLET_BYTES = 2 * 32 * 3
const MAX_SEI_BYTES: usize = 8192
/** A picture this far ahead of the decoding time is from before a jump in time. */
const MAX_LEAD_TICKS: i64 = 5 * 90_000
const GA94: u32 = 0x47413934

const sei = reserveScratch(MAX_SEI_BYTES)

/** Its triplets follow it. */
@unmanaged
class Picture {
  pts: i64
  size: i32
}

const PICTURE_BYTES = <i32>offsetof<Picture>() + MAX_TRIPLET_BYTES
/** The state is the two decoders', the count of waiting pictures, and those in the order of arrival. */
const COUNT_OFFSET = CEA608_BYTES + CEA708_BYTES
export const CAPTION_BYTES = COUNT_OFFSET + 4 + MAX_PICTURES * PICTURE_BYTES

function pictureOf(state: usize, index: i32): Picture {
  return changetype<Picture>(state + COUNT_OFFSET + 4 + index * PICTURE_BYTES)
}

function tripletsOf(picture: Picture): usize {
  return changetype<usize>(picture) + offsetof<Picture>()
}

function ticksBetween(from: i64, to: i64): i64 {
  return ((to - from) << 31) >> 31
}

function readUserData(picture: Picture, at: usize, end: usize): void {
  if (at + 7 > end || u32At(at) != GA94 || u8At(at + 4) != 3 || !(u8At(at + 5) & 0x40)) return
  const size = min(min(u8At(at + 5) & 0x1f, <i32>(end - at - 7) / 3) * 3, MAX_TRIPLET_BYTES - picture.size)
  memory.copy(tripletsOf(picture) + picture.size, at + 7, size)
  picture.size += size
}

/** H.264 §7.3.2.3.1. */
function readSei(picture: Picture, from: usize, to: usize): void {
  let end = sei
  for (let zeros = 0; from < to && end < sei + MAX_SEI_BYTES; from++) {
    const byte = u8At(from)
    if (zeros < 2 || byte != 3) store<u8>(end++, byte)
    zeros = byte ? 0 : zeros + 1
  }
  for (let at = sei; at + 2 < end;) {
    let type = 0
    let size: usize = 0
    do type += u8At(at)
    while (u8At(at++) == 0xff && at < end)
    do size += u8At(at)
    while (u8At(at++) == 0xff && at < end)
    // Registered user data: the United States, ATSC.
    if (type == 4 && u8At(at) == 0xb5 && u16At(at + 1) == 0x31) readUserData(picture, at + 3, min(end, at + size))
    at += size
  }
}

/** The address of the next start code prefix, or `end`. */
function nextUnit(at: usize, end: usize): usize {
  for (; at + 3 < end; at += 16) {
    const differences = v128.or(v128.or(v128.load(at), v128.load(at, 1)), v128.xor(v128.load(at, 2), i8x16.splat(1)))
    const found = i8x16.bitmask(i8x16.eq(differences, i8x16.splat(0)))
    if (found) return min(end, at + ctz(found))
  }
  return end
}

function gather(picture: Picture, syntax: Syntax, data: usize, end: usize): void {
  for (let at = nextUnit(data, end); at + 3 < end;) {
    const header = u8At(at + 3)
    const body = at + 4
    at = nextUnit(body, end)
    if (syntax == Syntax.Mpeg2 && header == 0xb2) readUserData(picture, body, at)
    else if (syntax == Syntax.H264 && (header & 0x1f) == 6) readSei(picture, body, at)
    else if (syntax == Syntax.Hevc && (header >> 1 == 39 || header >> 1 == 40)) readSei(picture, body + 1, at)
  }
}

function decode(state: usize, pid: i32, picture: Picture): void {
  for (let at = tripletsOf(picture); at < tripletsOf(picture) + picture.size; at += 3) {
    const type = u8At(at) & 3
    if (!(u8At(at) & 4)) continue
    if (type < 2) readCea608(state, type, u8At(at + 1), u8At(at + 2))
    else readCea708(state + CEA608_BYTES, type == 3, at + 1)
  }
  showCea608(state, pid, picture.pts)
  showCea708(state + CEA608_BYTES, pid, picture.pts)
}

/** Decodes the pictures that none still to come can precede; with a `dts` of -1, all of them. */
export function releaseCaptions(state: usize, pid: i32, dts: i64): void {
  for (let waiting = load<i32>(state + COUNT_OFFSET); waiting; store<i32>(state + COUNT_OFFSET, --waiting)) {
    let first = 0
    for (let i = 1; i < waiting; i++)
      if (ticksBetween(pictureOf(state, first).pts, pictureOf(state, i).pts) < 0) first = i
    const picture = pictureOf(state, first)
    const lead = ticksBetween(dts, picture.pts)
    if (dts >= 0 && lead > 0 && lead < MAX_LEAD_TICKS && waiting < MAX_PICTURES) return
    decode(state, pid, picture)
    memory.copy(
      changetype<usize>(picture),
      changetype<usize>(picture) + PICTURE_BYTES,
      (waiting - first - 1) * PICTURE_BYTES,
    )
  }
}

export function readCaptions(
  state: usize,
  pid: i32,
  syntax: Syntax,
  data: usize,
  end: usize,
  pts: i64,
  dts: i64,
): void {
  if (dts >= 0) releaseCaptions(state, pid, dts)
  const waiting = load<i32>(state + COUNT_OFFSET)
  const picture = pictureOf(state, waiting)
  // A second field may come without a time of its own.
  picture.pts = pts < 0 && waiting ? pictureOf(state, waiting - 1).pts : pts
  picture.size = 0
  gather(picture, syntax, data, end)
  if (picture.size) store<i32>(state + COUNT_OFFSET, waiting + 1)
  if (dts >= 0 || !waiting || waiting + 1 == MAX_PICTURES) releaseCaptions(state, pid, dts)
}
