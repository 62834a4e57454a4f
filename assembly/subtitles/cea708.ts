// Digital television captions (CEA-708): packets, service blocks, and the windows of the six standard services.

import { reserveScratch } from '../arena'
import { u16At, u8At } from '../bytes'
import { count, defineFault } from '../counters'
import { flag } from '../json'
import {
  COLOUR_SHIFT,
  COLUMNS,
  ITALIC,
  ROW_BYTES,
  SPACE,
  WHITE,
  cellAt,
  clearRows,
  closeTextCue,
  openCue,
  scroll,
} from './grid'

const ROWS = 15
const SERVICES = 6
const WINDOWS = 8
const MAX_PACKET_BYTES = 128

/** §7.1.5: how many parameters each of the codes from 0x80 to 0x9f has. */
const PARAMETERS = memory.data<u8>([
  0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 0, 0, 2, 3, 2, 0, 0, 0, 0, 4, 6, 6, 6, 6, 6, 6, 6, 6,
])
/** §7.1.8, from 0x20 and from 0x76. */
const G2_LOW = '  ___…____Š_Œ___█‘’“”•___™š_œ℠_Ÿ'
const G2_HIGH = '⅛⅜⅝⅞│┐└─┘┌'

const BAD_CAPTION_BLOCKS = defineFault('badCaptionBlocks')
const screen = reserveScratch(ROWS * ROW_BYTES)

/** Its grid follows it. */
@unmanaged
class Window {
  isVisible: bool
  hasScrolled: bool
  /** 0 while it is not defined. */
  rows: i32
  columns: i32
  top: i32
  left: i32
  row: i32
  column: i32
  style: i32
}

/** Its windows follow it. */
@unmanaged
class Service {
  isChanged: bool
  current: i32
}

const WINDOW_BYTES = <i32>offsetof<Window>() + ROWS * ROW_BYTES
const SERVICE_BYTES = <i32>offsetof<Service>() + WINDOWS * WINDOW_BYTES
/** The state starts with the size of the packet being gathered, and its bytes. */
const GATHERING_BYTES = 4 + MAX_PACKET_BYTES
export const CEA708_BYTES = GATHERING_BYTES + SERVICES * SERVICE_BYTES

function serviceOf(state: usize, number: i32): Service {
  return changetype<Service>(state + GATHERING_BYTES + (number - 1) * SERVICE_BYTES)
}

function windowOf(service: Service, index: i32): Window {
  return changetype<Window>(changetype<usize>(service) + offsetof<Service>() + index * WINDOW_BYTES)
}

function gridOf(window: Window): usize {
  return changetype<usize>(window) + offsetof<Window>()
}

/** Where a window starts. `side` is 0, 1 or 2 for an anchor at its start, middle or end. */
function origin(anchor: i32, side: i32, size: i32, limit: i32): i32 {
  return max(0, min(limit - size, anchor - ((size - 1) * side) / 2))
}

/** §8.10.5.2. */
function define(window: Window, at: usize): void {
  if (!window.rows) window.style = WHITE
  const isPercent = u8At(at + 1) >= 0x80
  const down = u8At(at + 1) & 0x7f
  const across = u8At(at + 2)
  const point = min(8, u8At(at + 3) >> 4)
  window.isVisible = (u8At(at) & 0x20) != 0
  window.rows = min(ROWS, (u8At(at + 3) & 0x0f) + 1)
  window.columns = min(COLUMNS, (u8At(at + 4) & 0x3f) + 1)
  window.top = origin(isPercent ? (down * ROWS) / 100 : down / 5, point / 3, window.rows, ROWS)
  window.left = origin(isPercent ? (across * COLUMNS) / 100 : across / 5, point % 3, window.columns, COLUMNS)
  window.row = min(window.row, window.rows - 1)
}

function changeWindows(service: Service, command: i32, chosen: i32): void {
  for (let index = 0; index < WINDOWS; index++) {
    const window = windowOf(service, index)
    if (!((chosen >> index) & 1) || !window.rows) continue
    if (command == 0x88) clearRows(gridOf(window), 0, ROWS)
    else if (command == 0x8c) memory.fill(changetype<usize>(window), 0, WINDOW_BYTES)
    else window.isVisible = command == 0x8b ? !window.isVisible : command == 0x89
    service.isChanged = true
  }
}

/** The character that the code stands for, or 0 for a command. */
function characterOf(at: usize): i32 {
  const code = u8At(at)
  if (code == 0x18) return u16At(at + 1)
  if (code == 0x7f) return 0x266a
  if (code != 0x10) return code & 0x60 ? code : 0
  const extended = u8At(at + 1)
  if (!(extended & 0x60)) return 0
  if (extended < 0x40) return G2_LOW.charCodeAt(extended - SPACE)
  return extended >= 0x76 && extended < 0x80 ? G2_HIGH.charCodeAt(extended - 0x76) : 0x5f
}

/** False if nothing that is seen has changed. */
function write(window: Window, at: usize): bool {
  const code = u8At(at)
  const grid = gridOf(window)
  const shown = characterOf(at)
  if (shown) {
    if (window.column < COLUMNS) store<i32>(cellAt(grid, window.row, window.column++), shown | window.style)
  } else if (code == 0x08) {
    if (window.column) store<i32>(cellAt(grid, window.row, --window.column), 0)
  } else if (code == 0x0c) {
    clearRows(grid, 0, ROWS)
    window.row = window.column = 0
  } else if (code == 0x0d) {
    window.hasScrolled = window.row == window.rows - 1
    if (window.hasScrolled) scroll(grid, 0, window.row)
    else window.row++
    window.column = 0
  } else if (code == 0x0e) {
    clearRows(grid, window.row, 1)
    window.column = 0
  } else {
    if (code == 0x90) window.style = (window.style & WHITE) | (u8At(at + 2) & 0x80 ? ITALIC : 0)
    // The background is always black here, so black letters are drawn white.
    if (code == 0x91)
      window.style = (window.style & ITALIC) | (u8At(at + 1) & 0x3f ? (u8At(at + 1) & 0x3f) << COLOUR_SHIFT : WHITE)
    if (code == 0x92) {
      window.row = min(window.rows - 1, u8At(at + 1) & 0x0f)
      window.column = min(COLUMNS, u8At(at + 2) & 0x3f)
    }
    return false
  }
  return window.isVisible
}

/** §7.1: a code with its parameters. */
function sizeAt(at: usize): usize {
  const code = u8At(at)
  if (code == 0x10) {
    const extended = u8At(at + 1)
    if (extended & 0x60) return 2
    if (extended < 0x20) return 2 + (extended >> 3)
    return extended < 0x90 ? 6 + ((extended >> 3) & 1) : 3 + (u8At(at + 2) & 0x1f)
  }
  if (code < 0x20) return max(1, code >> 3)
  return code >= 0x80 && code < 0xa0 ? 1 + u8At(PARAMETERS + code - 0x80) : 1
}

function readBlock(service: Service, at: usize, end: usize): void {
  for (; at < end; at += sizeAt(at)) {
    if (at + sizeAt(at) > end) return count(BAD_CAPTION_BLOCKS)
    const code = u8At(at)
    if ((code & 0xf8) == 0x80 || (code & 0xf8) == 0x98) service.current = code & 7
    const window = windowOf(service, service.current)
    if ((code & 0xf8) == 0x98) {
      define(window, at + 1)
      service.isChanged = true
    } else if (code >= 0x88 && code <= 0x8c) changeWindows(service, code, u8At(at + 1))
    else if (code == 0x8f) changeWindows(service, 0x8c, 0xff)
    else if (window.rows && write(window, at)) service.isChanged = true
  }
}

/** §6.2. */
function readPacket(state: usize): void {
  const end = state + 4 + load<i32>(state)
  store<i32>(state, 0)
  for (let at = state + 5; at < end && u8At(at);) {
    const number = u8At(at) >> 5
    const block = at + (number == 7 ? 2 : 1)
    at = block + (u8At(at) & 0x1f)
    if (at > end) return count(BAD_CAPTION_BLOCKS)
    if (number && number <= SERVICES) readBlock(serviceOf(state, number), block, at)
  }
}

/** Takes two bytes of a caption channel packet (§5). */
export function readCea708(state: usize, isStart: bool, pair: usize): void {
  if (isStart) readPacket(state)
  const size = load<i32>(state)
  if (!isStart && !size) return
  store<u16>(state + 4 + size, load<u16>(pair))
  store<i32>(state, size + 2)
  const pairs = u8At(state + 4) & 0x3f
  if (size + 2 == (pairs ? pairs * 2 : MAX_PACKET_BYTES)) readPacket(state)
}

/** Emits a cue for each service whose screen has changed. */
export function showCea708(state: usize, pid: i32, pts: i64): void {
  for (let number = 1; number <= SERVICES; number++) {
    const service = serviceOf(state, number)
    if (!service.isChanged) continue
    service.isChanged = false
    clearRows(screen, 0, ROWS)
    let isRolling = false
    for (let index = 0; index < WINDOWS; index++) {
      const window = windowOf(service, index)
      if (!window.isVisible) continue
      if (window.hasScrolled) isRolling = true
      for (let row = 0; row < window.rows; row++)
        memory.copy(cellAt(screen, window.top + row, window.left), cellAt(gridOf(window), row, 0), window.columns * 4)
    }
    openCue('textCue', pid, 'cea708', number, pts)
    if (isRolling) flag('isRolling', true)
    closeTextCue(screen, ROWS, COLUMNS)
  }
}
