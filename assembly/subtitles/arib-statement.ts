// The characters and control codes of an ISDB caption (ARIB STD-B24 volume 1, part 2, tables 7-15 to 7-17).

import { u8At } from '../bytes'
import { AribProfile, DRCS, decodeArib, resetArib } from '../text/arib'
import { GETA } from '../text/arib-sets'
import { Screen, place, showScreen, stepAcross, stepDown } from './arib-screen'
import { COLUMNS, WHITE, cellOfCharacter, primaryColour } from './grid'

const enum Control {
  Backward = 0x08,
  Forward = 0x09,
  Down = 0x0a,
  Up = 0x0b,
  ClearScreen = 0x0c,
  Return = 0x0d,
  ForwardBy = 0x16,
  SetPosition = 0x1c,
  Black = 0x80,
  White = 0x87,
  SmallSize = 0x88,
  MiddleSize = 0x89,
  NormalSize = 0x8a,
  OtherSize = 0x8b,
  Repeat = 0x98,
  Sequence = 0x9b,
  Time = 0x9d,
}

/** The final bytes of SWF, SDF, SSM, SHS, SVS, SDP and ACPS. */
const enum Sequence {
  Format = 0x53,
  AreaSize = 0x56,
  FontSize = 0x57,
  ColumnGap = 0x58,
  RowGap = 0x59,
  AreaPosition = 0x5f,
  PenPosition = 0x61,
}

const ONE_SEG = 14
const MAX_DOTS = 1920
const TICKS_PER_TENTH = 9000
const PTS_MASK: i64 = (1 << 33) - 1

// The statement being read: the decoder's callbacks cannot be closures.
let screen = changetype<Screen>(0)
let cuePid = 0
let cuePage = 0
let cuePts: i64 = 0
let repeats = 1

function setSize(halvesWide: i32, halvesHigh: i32): void {
  screen.halvesWide = halvesWide
  screen.halvesHigh = halvesHigh
}

/** Vertical formats are written horizontally. One-seg has three rows, and leaves their place to the receiver. */
function setFormat(format: i32): void {
  const isOneSeg = format == ONE_SEG
  const isLatin = screen.profile == AribProfile.LatinCaptions
  const isHigh = format == 5 || format == 6
  const isStandard = format == 9 || format == 10
  screen.planeWidth = screen.areaWidth = isOneSeg ? 320 : isHigh ? 1920 : isStandard ? 720 : 960
  screen.planeHeight = isOneSeg ? 180 : isHigh ? 1080 : isStandard ? 480 : 540
  screen.fontWidth = screen.fontHeight = isOneSeg ? 18 : 36
  screen.columnGap = isOneSeg || isLatin ? 2 : 4
  screen.rowGap = isOneSeg ? 6 : isStandard || isLatin ? 16 : 24
  screen.areaTop = isOneSeg ? 180 - 3 * 24 : 0
  screen.areaLeft = screen.x = screen.y = 0
}

/** Erases the screen, and goes back to what its management data has set. */
export function clearScreen(cleared: Screen): void {
  screen = cleared
  if (screen.glyphCount) screen.isChanged = true
  screen.glyphCount = 0
  screen.style = WHITE
  setFormat(screen.format)
  setSize(screen.profile == AribProfile.LatinCaptions ? 1 : 2, 2)
  resetArib(screen.profile)
}

function move(columns: i32, rows: i32): void {
  const down = stepDown(screen)
  screen.x = max(0, min(MAX_DOTS, screen.x + columns * stepAcross(screen)))
  screen.y = max(1, min(MAX_DOTS, (screen.y ? screen.y : down) + rows * down))
}

function columnsLeft(): i32 {
  return max(1, min(COLUMNS, (screen.areaWidth - screen.x) / stepAcross(screen)))
}

function startRow(): void {
  screen.x = 0
  move(0, 1)
}

function takeCharacter(code: i32): void {
  // Small Japanese is ruby: the reading of the characters below it, which a row of one size has no place for.
  const isRuby = screen.halvesHigh == 1 && screen.profile != AribProfile.LatinCaptions
  for (; repeats; repeats--) {
    if (screen.x && screen.x + stepAcross(screen) > screen.areaWidth) startRow()
    else move(0, 0)
    if (!isRuby) place(screen, cellOfCharacter(code & DRCS ? GETA : code) | screen.style)
    move(1, 0)
  }
  repeats = 1
}

/** Up to two decimal numbers, a space, and the final byte. */
function obeySequence(at: usize, end: usize): void {
  let first = 0
  let second = 0
  for (let index = 0; at < end - 1; at++) {
    const digit = u8At(at) - 0x30
    if (<u32>digit > 9) index++
    else if (index == 0) first = min(MAX_DOTS, first * 10 + digit)
    else if (index == 1) second = min(MAX_DOTS, second * 10 + digit)
  }
  const command = u8At(end - 1)
  if (command == Sequence.Format) setFormat(first)
  else if (command == Sequence.AreaSize) screen.areaWidth = first
  else if (command == Sequence.ColumnGap) screen.columnGap = first
  else if (command == Sequence.RowGap) screen.rowGap = first
  else if (command == Sequence.FontSize) {
    screen.fontWidth = first
    screen.fontHeight = second
  } else if (command == Sequence.AreaPosition) {
    screen.areaLeft = first
    screen.areaTop = second
  } else if (command == Sequence.PenPosition) {
    screen.x = first - screen.areaLeft
    screen.y = second - screen.areaTop
  }
}

function wait(tenths: i32): void {
  showScreen(screen, cuePid, cuePage, cuePts)
  if (cuePts >= 0) cuePts = (cuePts + tenths * TICKS_PER_TENTH) & PTS_MASK
}

function takeControl(code: i32, at: usize, end: usize): void {
  const first = u8At(at) & 0x3f
  const second = u8At(at + 1) & 0x3f
  if (code == Control.Backward) move(-1, 0)
  else if (code == Control.Forward) move(1, 0)
  else if (code == Control.ForwardBy) move(first, 0)
  else if (code == Control.Down) move(0, 1)
  else if (code == Control.Up) move(0, -1)
  else if (code == Control.Return) startRow()
  else if (code == Control.ClearScreen) clearScreen(screen)
  else if (code == Control.SmallSize) setSize(1, 1)
  else if (code == Control.MiddleSize) setSize(1, 2)
  else if (code == Control.NormalSize) setSize(2, 2)
  else if (code == Control.OtherSize) setSize(first == 4 || first == 5 ? 4 : 2, first == 1 || first == 5 ? 4 : 2)
  else if (code == Control.Repeat) repeats = first ? first : columnsLeft()
  else if (code == Control.Sequence) obeySequence(at, end)
  else if (code == Control.Time && u8At(at) == 0x20) wait(second)
  // The background is always black here, so black letters are drawn white.
  else if (code >= Control.Black && code <= Control.White) screen.style = code & 7 ? primaryColour(code) : WHITE
  else if (code == Control.SetPosition) {
    screen.x = screen.y = 0
    move(second, first)
  }
}

/** Returns the time at its end, which is later than `pts` if it has waited. */
export function readStatementBody(target: Screen, at: usize, end: usize, pid: i32, page: i32, pts: i64): i64 {
  screen = target
  cuePid = pid
  cuePage = page
  cuePts = pts
  repeats = 1
  resetArib(screen.profile)
  decodeArib(at, end, takeCharacter, takeControl)
  return cuePts
}
