// The caption plane of one ISDB language: characters at any dot, set out in rows when they are shown.

import { reserveScratch } from '../arena'
import { AribProfile } from '../text/arib'
import { COLUMNS, ROW_BYTES, SPACE, cellAt, clearRows, closeTextCue, openCue } from './grid'

const MAX_GLYPHS = 1024
const MIN_ROWS = 9
const MAX_ROWS = 32

const grid = reserveScratch(MAX_ROWS * ROW_BYTES)

/** Lengths are in dots. Its glyphs follow it, in the order of reading. */
@unmanaged
export class Screen {
  /** Management data has listed the language, in the 8-bit code. */
  isAnnounced: bool
  isChanged: bool
  set: i32
  profile: AribProfile
  /** As SWF numbers it. */
  format: i32
  glyphCount: i32
  planeWidth: i32
  planeHeight: i32
  areaLeft: i32
  areaTop: i32
  areaWidth: i32
  fontWidth: i32
  fontHeight: i32
  columnGap: i32
  rowGap: i32
  /** The size of characters, in halves of the normal one. */
  halvesWide: i32
  halvesHigh: i32
  style: i32
  /** From the area's top left to the next character's bottom left. `y` is 0 until the pen is placed. */
  x: i32
  y: i32
}

@unmanaged
class Glyph {
  left: i32
  right: i32
  bottom: i32
  height: i32
  cell: i32
}

const GLYPH_BYTES = <i32>offsetof<Glyph>()
export const SCREEN_BYTES = <i32>offsetof<Screen>() + MAX_GLYPHS * GLYPH_BYTES

function glyphAt(screen: Screen, index: i32): Glyph {
  return changetype<Glyph>(changetype<usize>(screen) + offsetof<Screen>() + index * GLYPH_BYTES)
}

/** Moves the glyphs from `from` on, so that they start at `to`. */
function shift(screen: Screen, from: i32, to: i32): void {
  const size = (screen.glyphCount - from) * GLYPH_BYTES
  memory.copy(changetype<usize>(glyphAt(screen, to)), changetype<usize>(glyphAt(screen, from)), size)
  screen.glyphCount += to - from
}

export function stepAcross(screen: Screen): i32 {
  return max(1, ((screen.fontWidth + screen.columnGap) * screen.halvesWide) / 2)
}

export function stepDown(screen: Screen): i32 {
  return max(1, ((screen.fontHeight + screen.rowGap) * screen.halvesHigh) / 2)
}

/** Writing below the plane pushes the rows up, and out of the area. */
function rollUp(screen: Screen): void {
  const excess = screen.areaTop + screen.y - screen.planeHeight
  if (excess <= 0) return
  screen.y -= excess
  let lost = 0
  for (let i = 0; i < screen.glyphCount; i++) if ((glyphAt(screen, i).bottom -= excess) <= screen.areaTop) lost++
  shift(screen, lost, 0)
}

/** Puts a cell at the pen, in place of any that starts there. */
export function place(screen: Screen, cell: i32): void {
  rollUp(screen)
  const left = screen.areaLeft + screen.x
  const bottom = screen.areaTop + screen.y
  let index = screen.glyphCount
  for (; index; index--) {
    const before = glyphAt(screen, index - 1)
    if (before.bottom < bottom || (before.bottom == bottom && before.left < left)) break
  }
  const glyph = glyphAt(screen, index)
  if (index == screen.glyphCount || glyph.bottom != bottom || glyph.left != left) {
    if (screen.glyphCount == MAX_GLYPHS) return
    shift(screen, index, index + 1)
  }
  glyph.left = left
  glyph.right = left + stepAcross(screen)
  glyph.bottom = bottom
  glyph.height = stepDown(screen)
  glyph.cell = cell
  screen.isChanged = true
}

/** Writes a row of the glyphs from `first` on, about the same middle as on the plane. Returns the next one's index. */
function setRow(screen: Screen, first: i32, row: i32): i32 {
  const start = glyphAt(screen, first)
  let index = first
  let length = 0
  let right = start.left
  while (index < screen.glyphCount && glyphAt(screen, index).bottom == start.bottom && length < COLUMNS - 1) {
    const glyph = glyphAt(screen, index++)
    if (glyph.left > right) store<i32>(cellAt(grid, row, length++), SPACE)
    store<i32>(cellAt(grid, row, length++), glyph.cell)
    right = glyph.right
  }
  const column = max(0, min(COLUMNS - length, (((start.left + right) * COLUMNS) / screen.planeWidth - length) / 2))
  memory.copy(cellAt(grid, row, column), cellAt(grid, row, 0), length * 4)
  memory.fill(cellAt(grid, row, 0), 0, column * 4)
  return index
}

/** Emits a cue, if the screen has changed. */
export function showScreen(screen: Screen, pid: i32, page: i32, pts: i64): void {
  if (!screen.isChanged) return
  screen.isChanged = false
  let rows = MIN_ROWS
  for (let i = 0; i < screen.glyphCount; i++)
    rows = max(rows, min(MAX_ROWS, screen.planeHeight / glyphAt(screen, i).height))
  clearRows(grid, 0, MAX_ROWS)
  let row = 0
  for (let index = 0; index < screen.glyphCount && row < MAX_ROWS; row++) {
    const glyph = glyphAt(screen, index)
    row = max(row, min(rows - 1, ((glyph.bottom - glyph.height / 2) * rows) / screen.planeHeight))
    index = setRow(screen, index, row)
  }
  openCue('textCue', pid, 'arib', page, pts)
  closeTextCue(grid, max(rows, row), COLUMNS)
}
