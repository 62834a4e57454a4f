// Adds text in a known character table to the open string.

import { u16At, u8At } from '../bytes'
import { Fault, count } from '../counters'
import { asciiRun, character } from '../json'
import { AribProfile, DRCS, decodeArib, resetArib } from './arib'
import { GETA } from './arib-sets'
import { ACCENTED_LETTERS, COMBINING_MARKS, ISO_6937, ISO_8859 } from './code-tables'
import { KS_X_1001 } from './generated/korean'
import { GB_2312 } from './generated/simplified-chinese'
import { BIG5 } from './generated/traditional-chinese'
import { REPLACEMENT, cellOf } from './grid'

/** 1 to 16 are the parts of ISO 8859. */
export const enum Charset {
  None = 0,
  Latin5 = 9,
  Latin9 = 15,
  Iso6937 = 17,
  Ucs2,
  Utf8,
  Korean,
  Gb2312,
  Big5,
  Arib,
  Compressed,
  Unknown,
}

const UPPER_HALF = 0xa0
const FIRST_LETTER = 0x41
const LETTERS_PER_MARK = 0x7b - FIRST_LETTER

/** EN 300 468 tables A.1 and A.2: of the control codes, only the line break means anything in plain text. */
function put(code: i32): void {
  if (code == 0x8a || code == 0xe08a) character(0x0a)
  else if (code < 0xe080 || code > 0xe09f) character(code)
}

/** In ISO 6937 an accent is sent before its letter. */
function putAccented(mark: i32, base: i32): void {
  const isLetter = base >= FIRST_LETTER && base < FIRST_LETTER + LETTERS_PER_MARK
  const composed = isLetter ? ACCENTED_LETTERS.charCodeAt(mark * LETTERS_PER_MARK + base - FIRST_LETTER) : REPLACEMENT
  put(composed == REPLACEMENT ? base : composed)
  if (composed == REPLACEMENT && COMBINING_MARKS.charCodeAt(mark) != REPLACEMENT) put(COMBINING_MARKS.charCodeAt(mark))
}

function putIso6937(at: usize, end: usize): void {
  while ((at = asciiRun(at, end)) < end) {
    const byte = u8At(at++)
    if (byte >> 4 != 0xc) put(byte < UPPER_HALF ? byte : ISO_6937.charCodeAt(byte - UPPER_HALF))
    else if (at < end && u8At(at) < 0x80) putAccented(byte & 0x0f, u8At(at++))
  }
}

/** The ASCII in a table that is not known is still worth showing. */
function putIso8859(part: i32, at: usize, end: usize): void {
  if (cellOf(ISO_8859, part, 0) == REPLACEMENT) count(Fault.UnknownCharacterTables)
  while ((at = asciiRun(at, end)) < end) {
    const byte = u8At(at++)
    put(byte < UPPER_HALF ? byte : cellOf(ISO_8859, part, byte - UPPER_HALF))
  }
}

function putUcs2(at: usize, end: usize): void {
  for (; at + 2 <= end; at += 2) put(u16At(at))
}

function putUtf8(at: usize, end: usize): void {
  while ((at = asciiRun(at, end)) < end) {
    const lead = u8At(at++)
    const following = lead >= 0xf0 ? 3 : lead >= 0xe0 ? 2 : lead >= 0xc2 ? 1 : 0
    let code = following ? lead & (0x3f >> following) : lead
    let missing = following
    for (; missing && at < end && (u8At(at) & 0xc0) == 0x80; missing--) code = (code << 6) | (u8At(at++) & 0x3f)
    const isOverlong = (following == 2 && code < 0x800) || (following == 3 && code < 0x10000)
    const isStray = lead > 0xf4 || (!following && lead >= UPPER_HALF)
    put(missing || isOverlong || isStray ? REPLACEMENT : code)
  }
}

/** ASCII mixed with pairs. Big5's rows start with `lowCells` whose second byte is from 0x40. */
function putPairs(rows: StaticArray<string>, lowCells: i32, at: usize, end: usize): void {
  while ((at = asciiRun(at, end)) < end) {
    const lead = u8At(at++)
    const trail = at < end ? u8At(at) : 0
    const isLow = trail >= 0x40 && trail < 0x40 + lowCells
    if (lead <= UPPER_HALF) put(lead)
    else if (isLow || trail > UPPER_HALF) {
      put(cellOf(rows, lead - 0xa1, isLow ? trail - 0x40 : trail - 0xa1 + lowCells))
      at++
    } else if (lead != 0xe0 || trail < 0x80) put(REPLACEMENT)
  }
}

function putAribCharacter(code: i32): void {
  character(code & DRCS ? GETA : code)
}

function putAribControl(code: i32, _parameters: usize, _end: usize): void {
  if (code == /* APR */ 0x0d) character(0x0a)
}

export function putText(charset: Charset, at: usize, end: usize): void {
  switch (charset) {
    case Charset.Iso6937:
      return putIso6937(at, end)
    case Charset.Ucs2:
      return putUcs2(at, end)
    case Charset.Utf8:
      return putUtf8(at, end)
    case Charset.Korean:
      return putPairs(KS_X_1001, 0, at, end)
    case Charset.Gb2312:
      return putPairs(GB_2312, 0, at, end)
    case Charset.Big5:
      return putPairs(BIG5, 63, at, end)
    case Charset.Arib:
      resetArib(AribProfile.Tables)
      return decodeArib(at, end, putAribCharacter, putAribControl)
    case Charset.Compressed:
      return count(Fault.UnknownCharacterTables)
    default:
      putIso8859(charset, at, end)
  }
}
