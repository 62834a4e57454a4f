// DVB text (EN 300 468 annex A): a first byte below 0x20 selects the character table.

import { u16At, u8At } from '../bytes'
import { Fault, count } from '../counters'
import { character, closeString, openString } from '../json'
import { ACCENTED_LETTERS, COMBINING_MARKS, ISO_6937, ISO_8859 } from './code-tables'

const REPLACEMENT = 0xfffd
const UPPER_HALF = 0xa0
const FIRST_LETTER = 0x41
const LETTERS_PER_MARK = 0x7b - FIRST_LETTER

/** Tables A.1 and A.2: of the control codes, only the line break means anything in plain text. */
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
  while (at < end) {
    const byte = u8At(at++)
    if (byte >> 4 != 0xc) put(byte < UPPER_HALF ? byte : ISO_6937.charCodeAt(byte - UPPER_HALF))
    else if (at < end && u8At(at) < 0x80) putAccented(byte & 0x0f, u8At(at++))
  }
}

function putIso8859(part: i32, at: usize, end: usize): void {
  if (part >= ISO_8859.length || !unchecked(ISO_8859[part]).length) return putUnknown(at, end)
  const table = unchecked(ISO_8859[part])
  for (; at < end; at++) put(u8At(at) < UPPER_HALF ? u8At(at) : table.charCodeAt(u8At(at) - UPPER_HALF))
}

function putUcs2(at: usize, end: usize): void {
  for (; at + 2 <= end; at += 2) put(u16At(at))
}

function putUtf8(at: usize, end: usize): void {
  while (at < end) {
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

/** The ASCII in such a text is still worth showing. */
function putUnknown(at: usize, end: usize): void {
  count(Fault.UnknownCharacterTables)
  for (; at < end; at++) put(u8At(at) < UPPER_HALF ? u8At(at) : REPLACEMENT)
}

function putText(at: usize, end: usize): void {
  const selector = u8At(at)
  if (selector >= 0x20 || !selector) putIso6937(at, end)
  else if (selector <= 0x0b) putIso8859(selector + 4, at + 1, end)
  else if (selector == 0x10 && at + 3 <= end) putIso8859(u16At(at + 1), at + 3, end)
  else if (selector == 0x11) putUcs2(at + 1, end)
  else if (selector == 0x15) putUtf8(at + 1, end)
  else if (selector == 0x1f) count(Fault.UnknownCharacterTables)
  else putUnknown(at + 1, end)
}

export function writeText(key: string, start: usize, end: usize): void {
  openString(key)
  if (start < end) putText(start, end)
  closeString()
}
