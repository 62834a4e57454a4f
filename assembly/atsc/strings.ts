// The multiple string structure (ATSC A/65 §6.10).

import { u16At, u8At } from '../bytes'
import { Fault, count, defineFault } from '../counters'
import { Cursor } from '../cursor'
import { character, closeArray, closeObject, closeString, openArray, openObject, openString } from '../json'
import { writeLanguage } from '../text/language'
import { putHuffman } from './huffman'
import { DESCRIPTION_TREES, TITLE_TREES } from './huffman-trees'

const LAST_UNICODE_PAGE = 0x33
const UTF16 = 0x3f
const BAD_STRINGS = defineFault('badMultipleStrings')
const strings = Cursor.create()

export function putUtf16(at: usize, end: usize): void {
  for (; at + 2 <= end; at += 2) {
    let code = u16At(at)
    if ((code & 0xfc00) == 0xd800 && at + 4 <= end && (u16At(at + 2) & 0xfc00) == 0xdc00) {
      at += 2
      code = 0x10000 + ((code & 0x3ff) << 10) + (u16At(at) & 0x3ff)
    }
    character(code)
  }
}

function putSegment(compression: i32, mode: i32, at: usize, end: usize): void {
  if (compression == 1 || compression == 2) putHuffman(compression == 1 ? TITLE_TREES : DESCRIPTION_TREES, at, end)
  else if (!compression && mode == UTF16) putUtf16(at, end)
  else if (compression || mode > LAST_UNICODE_PAGE) count(Fault.UnknownCharacterTables)
  else for (; at < end; at++) character((mode << 8) | u8At(at))
}

/** Writes the structure in the next `size` bytes of `from`, as a list of texts in different languages. */
export function writeStrings(key: string, from: Cursor, size: usize): void {
  const start = from.skip(size)
  strings.open(start, from.at)
  openArray(key)
  for (let left = strings.hasMore ? strings.byte() : 0; left && strings.isIntact; left--) {
    openObject('')
    writeLanguage('language', strings.take(3))
    openString('text')
    for (let segments = strings.byte(); segments && strings.isIntact; segments--) {
      const header = strings.take(3)
      const bytes = strings.skip(u8At(header + 2))
      putSegment(u8At(header), u8At(header + 1), bytes, strings.at)
    }
    closeString()
    closeObject()
  }
  closeArray()
  if (!strings.isIntact) count(BAD_STRINGS)
}
