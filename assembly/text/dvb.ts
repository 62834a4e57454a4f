// Text in the tables (EN 300 468 annex A): a first byte below 0x20 selects the character table.

import { reserveScratch } from '../arena'
import { u16At, u8At } from '../bytes'
import { closeString, openString } from '../json'
import { Charset, putText } from './charsets'
import { ruleOf } from './networks'

/** All the pieces of a text are in one section. */
const joined = reserveScratch(4096)
let joinedEnd = joined
let joinedCharset = Charset.None

let fallback = Charset.Iso6937
let forced = Charset.None

/** Says whose text follows, and the table that its standard prescribes. */
export function chooseNetwork(originalNetworkId: i32, prescribed: Charset): void {
  const rule = ruleOf(originalNetworkId)
  fallback = rule.fallback || prescribed
  forced = rule.forced
}

function labelSize(at: usize, end: usize): usize {
  const selector = u8At(at)
  // ARIB text has no label, and often starts with a control code.
  if (selector >= 0x20 || !selector || fallback == Charset.Arib) return 0
  return min<usize>(selector == 0x10 ? 3 : selector == 0x1f ? 2 : 1, end - at)
}

/** Tables A.3 and A.4. */
function charsetOf(label: usize, size: usize): Charset {
  if (forced || !size) return forced || fallback
  const selector = u8At(label)
  if (selector <= 0x0b) return selector + 4
  switch (selector) {
    case 0x10:
      return size == 3 && u16At(label + 1) <= 16 ? u16At(label + 1) : Charset.Unknown
    case 0x11:
    case 0x14: // Big5's characters, by their codes in ISO/IEC 10646.
      return Charset.Ucs2
    case 0x12:
      return Charset.Korean
    case 0x13:
      return Charset.Gb2312
    case 0x15:
      return Charset.Utf8
    case 0x1f:
      return Charset.Compressed
    default:
      return Charset.Unknown
  }
}

export function writeText(key: string, start: usize, end: usize): void {
  openString(key)
  if (start < end) {
    const size = labelSize(start, end)
    putText(charsetOf(start, size), start + size, end)
  }
  closeString()
}

function putJoined(): void {
  if (joinedEnd > joined) putText(joinedCharset, joined, joinedEnd)
  joinedEnd = joined
}

/** Adds a piece to the open string. Pieces in one table are decoded as one, since a cut may fall within a character. */
export function joinText(start: usize, end: usize): void {
  if (start >= end) return
  const goesOn = joinedEnd > joined
  // In UCS-2 the first byte of a character can look like a label, so only the same table's label counts.
  let size = labelSize(start, end)
  if (goesOn && joinedCharset == Charset.Ucs2 && charsetOf(start, size) != Charset.Ucs2) size = 0
  if (size || !goesOn) {
    const charset = charsetOf(start, size)
    if (charset != joinedCharset) putJoined()
    joinedCharset = charset
  }
  memory.copy(joinedEnd, start + size, end - start - size)
  joinedEnd += end - start - size
}

export function closeJoinedText(): void {
  putJoined()
  closeString()
}
