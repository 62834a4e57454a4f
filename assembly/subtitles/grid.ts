// The character grid on which every text format composes its subtitles, and the cue that is made of it.

import {
  character,
  closeArray,
  closeEvent,
  closeObject,
  closeString,
  flag,
  integer,
  openArray,
  openEvent,
  openObject,
  openString,
  word,
} from '../json'

export const COLUMNS = 42
export const ROW_BYTES = COLUMNS * 4

// A cell is 0 if empty. Otherwise it has a character in its low 16 bits, then two bits each of blue, green and red.
export const COLOUR_SHIFT = 16
export const WHITE = 0x3f << COLOUR_SHIFT
export const ITALIC = 1 << 22
export const TALL = 1 << 23
export const MARK_SHIFT = 24
/** The Unicode plane of the character. */
const PLANE_SHIFT = 28
export const SPACE = 0x20
const STYLE = WHITE | ITALIC

/** In the order of EN 300 706 table 37, column 4. */
const MARKS = ' \u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u0323\u030a\u0327\u0332\u030b\u0328\u030c'

/** From one bit each of red (the lowest), green and blue. */
export function primaryColour(bits: i32): i32 {
  return ((bits & 1 ? 0x30 : 0) | (bits & 2 ? 0x0c : 0) | (bits & 4 ? 0x03 : 0)) << COLOUR_SHIFT
}

export function cellAt(grid: usize, row: i32, column: i32): usize {
  return grid + <usize>(row * ROW_BYTES + column * 4)
}

export function clearRows(grid: usize, row: i32, count: i32): void {
  memory.fill(cellAt(grid, row, 0), 0, count * ROW_BYTES)
}

export function clearToRowEnd(grid: usize, row: i32, column: i32): void {
  memory.fill(cellAt(grid, row, column), 0, (COLUMNS - column) * 4)
}

/** Moves the rows from `top` to `bottom` up by one, and loses the first. */
export function scroll(grid: usize, top: i32, bottom: i32): void {
  memory.copy(cellAt(grid, top, 0), cellAt(grid, top + 1, 0), (bottom - top) * ROW_BYTES)
  clearRows(grid, bottom, 1)
}

export function cellOfCharacter(code: i32): i32 {
  return (code & 0xffff) | ((code >> 16) << PLANE_SHIFT)
}

function characterOf(cell: i32): i32 {
  return (cell & 0xffff) | ((cell >> PLANE_SHIFT) << 16)
}

function isInked(cell: i32): bool {
  return characterOf(cell) > SPACE
}

function closeSpan(): void {
  closeString()
  closeObject()
}

function writeLine(grid: usize, row: i32): void {
  let first = 0
  let last = COLUMNS - 1
  while (first <= last && !isInked(load<i32>(cellAt(grid, row, first)))) first++
  if (first > last) return
  while (!isInked(load<i32>(cellAt(grid, row, last)))) last--
  openObject('')
  integer('row', row)
  integer('column', first)
  if (load<i32>(cellAt(grid, row, first)) & TALL) flag('isTall', true)
  openArray('spans')
  for (let column = first, style = -1; column <= last; column++) {
    const cell = load<i32>(cellAt(grid, row, column))
    if (isInked(cell) && (cell & STYLE) != style) {
      if (style >= 0) closeSpan()
      style = cell & STYLE
      const colour = style >> COLOUR_SHIFT
      openObject('')
      integer('rgb', (((colour & 0x30) << 12) | ((colour & 0x0c) << 6) | (colour & 3)) * 0x55)
      if (style & ITALIC) flag('isItalic', true)
      openString('text')
    }
    character(max(characterOf(cell), SPACE))
    const mark = (cell >> MARK_SHIFT) & 0x0f
    if (mark) character(MARKS.charCodeAt(mark))
  }
  closeSpan()
  closeArray()
  closeObject()
}

export function openCue(type: string, pid: i32, format: string, page: i32, pts: i64): void {
  openEvent(type)
  integer('pid', pid)
  word('format', format)
  integer('page', page)
  if (pts >= 0) integer('pts', pts)
}

/** Ends the open cue with what the grid shows. */
export function closeTextCue(grid: usize, rows: i32, columns: i32): void {
  integer('rows', rows)
  integer('columns', columns)
  openArray('lines')
  for (let row = 0; row < rows; row++) writeLine(grid, row)
  closeArray()
  closeEvent()
}
