// Teletext subtitle pages (EN 300 706, level 1.5), as EN 300 472 carries them.

import { reserveScratch } from '../arena'
import { u8At } from '../bytes'
import { count, defineFault } from '../counters'
import {
  MARK_SHIFT,
  ROW_BYTES,
  SPACE,
  TALL,
  WHITE,
  cellAt,
  clearRows,
  closeTextCue,
  openCue,
  primaryColour,
} from './grid'
import { characterAt, nibbleAt, tripletAt } from './hamming'
import { nationalCharacter, supplementaryCharacter } from './teletext-characters'

const ROWS = 25
const COLUMNS = 40
const UNIT_BYTES: usize = 44
const TRIPLETS = 13
const MAX_TRIPLETS = 16 * TRIPLETS
const CONTENT_BYTES = ROWS * COLUMNS + MAX_TRIPLETS * 4

const BAD_TELETEXT_PACKETS = defineFault('badTeletextPackets')
const grid = reserveScratch(ROWS * ROW_BYTES)

/** The subtitle page last sent in a magazine. Its characters and then its packet 26 triplets follow it. */
@unmanaged
class Page {
  number: i32
  isOpen: bool
  isChanged: bool
  /** C6: only what is in a box is shown. */
  isBoxed: bool
  /** C11: any magazine's header ends it. */
  isSerial: bool
  option: i32
  /** From packet 28 or 29. */
  region: i32
}

const PAGE_BYTES = <i32>offsetof<Page>() + CONTENT_BYTES

function pageOf(state: usize, magazine: i32): Page {
  return changetype<Page>(state + magazine * PAGE_BYTES)
}

function rowOf(page: Page, row: i32): usize {
  return changetype<usize>(page) + offsetof<Page>() + row * COLUMNS
}

/** §12.2: an attribute takes a cell, and holds to the end of the row. True if the row has double height. */
function drawRow(page: Page, row: i32): bool {
  let colour = WHITE
  let size = 0
  let isInBox = false
  let isMosaic = false
  let isTall = false
  for (let column = 0; column < COLUMNS; column++) {
    const code = u8At(rowOf(page, row) + column)
    if (isInBox || !page.isBoxed) {
      const isBlank = code < SPACE || (isMosaic && (code & 0x20) != 0)
      const shown = isBlank ? SPACE : nationalCharacter(code, (page.region << 3) | page.option)
      store<i32>(cellAt(grid, row, column), shown | colour | size)
    }
    if (code < 0x18 && !(code & 8)) {
      // The background is always black here, so black letters, meant for a coloured one, are drawn white.
      colour = code & 7 ? primaryColour(code) : WHITE
      isMosaic = code >= 0x10
    } else if (code == 0x0a || code == 0x0b) isInBox = code == 0x0b
    else if (code == 0x0c || code == 0x0d) size = code == 0x0d ? TALL : 0
    if (size) isTall = true
  }
  return isTall
}

/** §12.3: packet 26 overwrites cells with the characters that the national subset lacks. */
function enhance(page: Page): void {
  for (let i = 0, row = 0; i < MAX_TRIPLETS; i++) {
    const triplet = load<i32>(rowOf(page, ROWS) + i * 4)
    const address = triplet & 0x3f
    const mode = (triplet >> 6) & 0x1f
    const data = triplet >> 11
    if (address >= COLUMNS) {
      if (mode == 0x1f) return
      if (mode == 0x01 || mode == 0x04) row = address == COLUMNS ? 24 : address - COLUMNS
    } else if (data >= SPACE && (mode == 0x09 || mode >= 0x0f)) {
      const at = cellAt(grid, row, address)
      let shown = mode == 0x0f ? supplementaryCharacter(data) : data
      if (mode == 0x10 && data == 0x2a) shown = 0x40
      if (mode > 0x10) shown |= (mode & 0x0f) << MARK_SHIFT
      if (load<i32>(at)) store<i32>(at, (load<i32>(at) & (WHITE | TALL)) | shown)
    }
  }
}

function show(pid: i32, page: Page, pts: i64): void {
  if (!page.isChanged) return
  page.isChanged = false
  clearRows(grid, 0, ROWS)
  for (let row = 1; row < 24; row++) if (drawRow(page, row)) row++
  enhance(page)
  openCue('textCue', pid, 'teletext', page.number, pts)
  closeTextCue(grid, ROWS, COLUMNS)
}

/** §9.3.1. */
function readHeader(state: usize, pid: i32, magazine: i32, at: usize, pts: i64, wanted: i32): void {
  for (let other = 0; other < 8; other++) {
    const ended = pageOf(state, other)
    if (other != magazine && !ended.isSerial) continue
    show(pid, ended, pts)
    ended.isOpen = false
  }
  const units = nibbleAt(at)
  const tens = nibbleAt(at + 1)
  const erase = nibbleAt(at + 3)
  const kind = nibbleAt(at + 5)
  const control = nibbleAt(at + 7)
  if ((units | tens | erase | kind | control) < 0) return count(BAD_TELETEXT_PACKETS)
  const number = (magazine ? magazine : 8) * 100 + tens * 10 + units
  if (units > 9 || tens > 9 || (wanted ? number != wanted : !(kind & 8))) return
  const page = pageOf(state, magazine)
  if (erase & 8 || number != page.number) {
    memory.fill(rowOf(page, 0), <u8>SPACE, ROWS * COLUMNS)
    memory.fill(rowOf(page, ROWS), 0, MAX_TRIPLETS * 4)
    page.isChanged = true
  }
  page.number = number
  page.isOpen = true
  page.isBoxed = (kind & 0x0c) != 0
  page.isSerial = (control & 1) != 0
  page.option = ((control & 2) << 1) | ((control & 4) >> 1) | (control >> 3)
}

function readPacket(page: Page, packet: i32, at: usize): void {
  if (!page.isOpen && packet != 29) return
  if (packet < ROWS) {
    for (let column = 0; column < COLUMNS; column++) {
      const code = characterAt(at + column)
      if (code >= 0) store<u8>(rowOf(page, packet) + column, code)
    }
    page.isChanged = true
    return
  }
  const designation = nibbleAt(at)
  if (packet == 26 && designation >= 0) {
    for (let i = 0; i < TRIPLETS; i++)
      store<i32>(rowOf(page, ROWS) + (designation * TRIPLETS + i) * 4, max(0, tripletAt(at + 1 + i * 3)))
    page.isChanged = true
  } else if ((packet == 28 || packet == 29) && (designation == 0 || designation == 4)) {
    const triplet = tripletAt(at + 1)
    if (triplet >= 0 && !(triplet & 0x0f)) page.region = (triplet >> 10) & 0x0f
  }
}

/** Reads the page `wanted`, or with 0 every page that is marked as subtitles. */
export function readTeletext(state: usize, pid: i32, data: usize, end: usize, pts: i64, wanted: i32): void {
  for (let at = data + 1; at + 2 + UNIT_BYTES <= end; at += 2 + u8At(at + 1)) {
    if ((u8At(at) & 0xfe) != 0x02 || <usize>u8At(at + 1) != UNIT_BYTES) continue
    const address = nibbleAt(at + 4) | (nibbleAt(at + 5) << 4)
    if (address < 0) count(BAD_TELETEXT_PACKETS)
    else if (address < 8) readHeader(state, pid, address, at + 6, pts, wanted)
    else readPacket(pageOf(state, address & 7), address >> 3, at + 6)
  }
  // The header that ends a page may be seconds away, so rows are shown as they come.
  for (let magazine = 0; magazine < 8; magazine++) show(pid, pageOf(state, magazine), pts)
}
