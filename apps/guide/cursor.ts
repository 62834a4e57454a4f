// Where the viewer is in the grid, and how each move changes that.

import type { Cell } from './cells.ts'
import { addDays, DAYS, slotOf, SLOT_MS, SPAN_MS } from './timeline.ts'

export const ROWS = 6
const SCROLL_MS = 2 * SLOT_MS

export interface Cursor {
  row: number
  /** The first row in view. */
  top: number
  /** The instant that is chosen. Moves up and down keep it, so that they do not drift. */
  timeMs: number
  /** The left edge of the view. */
  startMs: number
}

export type Move =
  | { type: 'step'; by: 1 | -1; from: Cell<unknown> }
  | { type: 'row' | 'page' | 'day'; by: number }
  | { type: 'channel'; row: number }
  | { type: 'time'; timeMs: number }
  /** The line-up or the time has changed under it. */
  | { type: 'settle' }

export interface Bounds {
  rows: number
  nowMs: number
}

const clamp = (value: number, least: number, most: number): number => Math.max(least, Math.min(most, value))

function step(cursor: Cursor, by: 1 | -1, from: Cell<unknown>): Cursor {
  const { startMs } = cursor
  if (by < 0) {
    if (from.startMs > startMs) return { ...cursor, timeMs: from.startMs - 1 }
    return { ...cursor, startMs: startMs - SCROLL_MS, timeMs: Math.max(from.startMs - 1, startMs - SCROLL_MS) }
  }
  // The last slot is kept for a look ahead.
  if (from.endMs <= startMs + SPAN_MS - SLOT_MS) return { ...cursor, timeMs: from.endMs }
  const isNextInView = from.endMs <= startMs + SCROLL_MS + SPAN_MS - SLOT_MS
  return { ...cursor, startMs: startMs + SCROLL_MS, timeMs: isNextInView ? from.endMs : cursor.timeMs }
}

function moved(cursor: Cursor, move: Move, { rows }: Bounds): Cursor {
  switch (move.type) {
    case 'step':
      return step(cursor, move.by, move.from)
    case 'row':
      return { ...cursor, row: (cursor.row + move.by + rows) % Math.max(1, rows) }
    case 'page':
      return { ...cursor, row: cursor.row + move.by * ROWS, top: cursor.top + move.by * ROWS }
    case 'day': {
      const timeMs = addDays(cursor.timeMs, move.by)
      return { ...cursor, timeMs, startMs: slotOf(cursor.startMs + timeMs - cursor.timeMs) }
    }
    case 'channel':
      return { ...cursor, row: move.row, top: move.row - Math.floor((ROWS - 1) / 2) }
    case 'time':
      return { ...cursor, timeMs: move.timeMs, startMs: slotOf(move.timeMs) }
    case 'settle':
      return cursor
  }
}

/** The result is always on a channel, in view, and not in the past. */
export function moveCursor(cursor: Cursor, move: Move, bounds: Bounds): Cursor {
  const { rows, nowMs } = bounds
  const wanted = moved(cursor, move, bounds)
  const row = clamp(wanted.row, 0, rows - 1)
  const top = clamp(clamp(wanted.top, row - ROWS + 1, row), 0, rows - ROWS)
  const startMs = clamp(wanted.startMs, slotOf(nowMs), slotOf(addDays(nowMs, DAYS)))
  return { row, top, startMs, timeMs: clamp(wanted.timeMs, Math.max(startMs, nowMs), startMs + SPAN_MS - 1) }
}
