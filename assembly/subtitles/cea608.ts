// Line 21 captions (CEA-608): two fields of two channels each.

import { flag } from '../json'
import {
  ITALIC,
  ROW_BYTES,
  SPACE,
  WHITE,
  cellAt,
  clearRows,
  clearToRowEnd,
  closeTextCue,
  openCue,
  primaryColour,
  scroll,
} from './grid'

const ROWS = 15
const COLUMNS = 32
const GRID_BYTES = ROWS * ROW_BYTES

const NOT_ASCII = '*\\^_`{|}~\x7f'
const IN_THEIR_PLACE = 'áéíóúç÷Ññ█'
const SPECIAL = '®°½¿™¢£♪à èâêîôû'
const EXTENDED = "ÁÉÓÚÜü‘¡*'—©℠•“”ÀÂÇÈÊËëÎÏïÔÙùÛ«»ÃãÍÌìÒòÕõ{}\\^_|~ÄäÖöß¥¤│ÅåØø┌┐└┘"
/** The row of a preamble address code, by three bits of its first byte and one of its second. */
const PREAMBLE_ROWS = memory.data<u8>([10, 10, 0, 1, 2, 3, 11, 12, 13, 14, 4, 5, 6, 7, 8, 9])
/** White, green, blue, cyan, red, yellow, magenta. */
const COLOURS = memory.data<u8>([7, 2, 4, 6, 1, 3, 5])

/** Characters are passed over until a command has named a mode. */
const enum Mode {
  Unknown,
  PopOn,
  RollUp,
  PaintOn,
}

/** Its two grids follow it. */
@unmanaged
class Channel {
  mode: Mode
  /** The text service has the channel. */
  isText: bool
  isChanged: bool
  shownGrid: i32
  row: i32
  /** `COLUMNS` once the last cell has been written. */
  column: i32
  depth: i32
  style: i32
}

@unmanaged
class Field {
  lastControl: i32
  channel: i32
  /** Extended data services have the field. */
  isData: bool
}

const CHANNEL_BYTES = <i32>offsetof<Channel>() + 2 * GRID_BYTES
export const CEA608_BYTES = 4 * CHANNEL_BYTES + 2 * <i32>offsetof<Field>()

function channelOf(state: usize, index: i32): Channel {
  return changetype<Channel>(state + index * CHANNEL_BYTES)
}

function gridOf(channel: Channel, isShown: bool): usize {
  return changetype<usize>(channel) + offsetof<Channel>() + (channel.shownGrid ^ (<i32>!isShown)) * GRID_BYTES
}

/** The grid that the mode writes to. */
function edit(channel: Channel): usize {
  if (channel.mode != Mode.PopOn) channel.isChanged = true
  return gridOf(channel, channel.mode != Mode.PopOn)
}

function put(channel: Channel, code: i32): void {
  if (channel.mode == Mode.Unknown || channel.isText) return
  const column = min(channel.column, COLUMNS - 1)
  store<i32>(cellAt(edit(channel), channel.row, column), code | channel.style)
  channel.column = column + 1
}

function putBasic(channel: Channel, code: i32): void {
  for (let i = 0; i < NOT_ASCII.length; i++)
    if (NOT_ASCII.charCodeAt(i) == code) return put(channel, IN_THEIR_PLACE.charCodeAt(i))
  if (code >= SPACE) put(channel, code)
}

function setStyle(channel: Channel, attribute: i32): void {
  channel.style = attribute == 7 ? (channel.style & WHITE) | ITALIC : primaryColour(load<u8>(COLOURS + attribute))
}

function startRow(channel: Channel): void {
  channel.column = 0
  channel.style = WHITE
}

/** Takes the roll-up window to a new base row, and erases all outside it. */
function moveWindow(channel: Channel, wantedRow: i32): void {
  const row = max(wantedRow, channel.depth - 1)
  const kept = min(channel.depth, channel.row + 1)
  const grid = edit(channel)
  memory.copy(cellAt(grid, row + 1 - kept, 0), cellAt(grid, channel.row + 1 - kept, 0), kept * ROW_BYTES)
  clearRows(grid, 0, row + 1 - kept)
  clearRows(grid, row + 1, ROWS - 1 - row)
  channel.row = row
}

function rollUp(channel: Channel, depth: i32): void {
  if (channel.mode != Mode.RollUp) {
    clearRows(gridOf(channel, true), 0, ROWS)
    clearRows(gridOf(channel, false), 0, ROWS)
    channel.row = ROWS - 1
    startRow(channel)
  }
  setMode(channel, Mode.RollUp)
  channel.depth = depth
  moveWindow(channel, channel.row)
}

function setMode(channel: Channel, mode: Mode): void {
  if (channel.mode == Mode.Unknown) channel.style = WHITE
  channel.mode = mode
  channel.isText = false
}

function obey(channel: Channel, command: i32): void {
  if (command == 0x20) setMode(channel, Mode.PopOn)
  else if (command == 0x29) setMode(channel, Mode.PaintOn)
  else if (command >= 0x25 && command <= 0x27) rollUp(channel, command - 0x23)
  else if (command == 0x2a || command == 0x2b) channel.isText = true
  else if (command == 0x2e) clearRows(gridOf(channel, false), 0, ROWS)
  else if (command == 0x2c) {
    clearRows(gridOf(channel, true), 0, ROWS)
    channel.isChanged = true
  } else if (command == 0x2f) {
    setMode(channel, Mode.PopOn)
    channel.shownGrid ^= 1
    channel.isChanged = true
  } else if (channel.isText) return
  else if (command == 0x21 && channel.column) store<i32>(cellAt(edit(channel), channel.row, --channel.column), 0)
  else if (command == 0x24) clearToRowEnd(edit(channel), channel.row, channel.column)
  else if (command == 0x2d && channel.mode == Mode.RollUp) {
    scroll(edit(channel), channel.row + 1 - channel.depth, channel.row)
    startRow(channel)
  }
}

function readPreamble(channel: Channel, group: i32, code: i32): void {
  const row: i32 = load<u8>(PREAMBLE_ROWS + group * 2 + ((code >> 5) & 1))
  if (channel.mode == Mode.RollUp) moveWindow(channel, row)
  else channel.row = row
  startRow(channel)
  if (code & 0x10) channel.column = (code & 0x0e) * 2
  else setStyle(channel, (code >> 1) & 7)
}

function readControl(channel: Channel, group: i32, code: i32): void {
  if ((group == 4 || group == 5) && code < 0x30) obey(channel, code)
  else if (channel.isText) return
  else if (code >= 0x40) readPreamble(channel, group, code)
  else if (group == 1 && code >= 0x30) put(channel, SPECIAL.charCodeAt(code - 0x30))
  else if (group == 1) {
    put(channel, SPACE)
    setStyle(channel, (code >> 1) & 7)
  } else if (group == 2 || group == 3) {
    // It takes the place of the plain character that was sent for older decoders.
    channel.column = max(0, channel.column - 1)
    put(channel, EXTENDED.charCodeAt((group - 2) * 32 + code - 0x20))
  } else if (group == 7 && code <= 0x23) channel.column = min(COLUMNS - 1, channel.column + (code & 3))
}

/** A byte with wrong parity is a solid block, if it is a character (47 CFR §79.101(j)). */
function checked(byte: i32): i32 {
  return popcnt(byte) & 1 ? byte & 0x7f : byte ? 0x7f : 0
}

export function readCea608(state: usize, fieldIndex: i32, firstByte: i32, secondByte: i32): void {
  const field = changetype<Field>(state + 4 * CHANNEL_BYTES + <usize>fieldIndex * offsetof<Field>())
  const first = firstByte & 0x7f
  const second = secondByte & 0x7f
  if (!first && !second) return
  const previous = field.lastControl
  field.lastControl = 0
  if (first >= 0x10 && first < SPACE) {
    const pair = (first << 8) | second
    if (pair == previous || second < SPACE || !(popcnt(firstByte) & popcnt(secondByte) & 1)) return
    field.lastControl = pair
    field.channel = (first >> 3) & 1
    field.isData = false
    readControl(channelOf(state, fieldIndex * 2 + field.channel), first & 7, second)
  } else if (first && first < 0x10) {
    field.isData = true
  } else if (!field.isData) {
    const channel = channelOf(state, fieldIndex * 2 + field.channel)
    putBasic(channel, checked(firstByte))
    putBasic(channel, checked(secondByte))
  }
}

/** Emits a cue for each channel whose screen has changed. */
export function showCea608(state: usize, pid: i32, pts: i64): void {
  for (let index = 0; index < 4; index++) {
    const channel = channelOf(state, index)
    if (!channel.isChanged) continue
    channel.isChanged = false
    openCue('textCue', pid, 'cea608', index + 1, pts)
    if (channel.mode == Mode.RollUp) flag('isRolling', true)
    closeTextCue(gridOf(channel, true), ROWS, COLUMNS)
  }
}
