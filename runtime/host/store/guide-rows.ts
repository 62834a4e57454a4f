// How a programme is kept in SQLite.

import type { GuideEntry } from '../../protocol/guide.ts'
import type { GuideEvent } from '../../protocol/tables.ts'
import type { Placed } from '../guide/matching.ts'

/** A programme pushed out by another stays as a row of no length, so that it keeps its id if it comes back. */
export const EVENTS_TABLE = `
   CREATE TABLE events (
     id INTEGER PRIMARY KEY AUTOINCREMENT,
     service INTEGER NOT NULL,
     event_id INTEGER NOT NULL,
     start_ms INTEGER NOT NULL,
     end_ms INTEGER NOT NULL,
     signalled TEXT NOT NULL
   ) STRICT;
   CREATE INDEX events_by_time ON events (service, end_ms, start_ms, event_id);`

export const ROW = 'id, service, start_ms AS startMs, end_ms AS endMs, signalled'
export const OVERLAPPING = `SELECT ${ROW} FROM events
  WHERE service = ? AND end_ms > ? AND start_ms < ? AND end_ms > start_ms ORDER BY end_ms`

export interface Row extends Omit<Placed, 'event'> {
  service: number
  signalled: string
}

export function placedOf({ id, startMs, endMs, signalled }: Row): Placed {
  return { id, startMs, endMs, event: JSON.parse(signalled) as GuideEvent }
}

export function entryOf(row: Row): GuideEntry {
  const { id, startMs, endMs, event } = placedOf(row)
  return Object.assign(event, { id, startMs, durationMs: endMs - startMs })
}
