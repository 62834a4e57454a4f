import type { Database, Statement } from 'better-sqlite3'
import { SAME_ID_WITHIN_MS, serviceKey, type Listing } from '../../protocol/guide.ts'
import type { GuideEvent } from '../../protocol/tables.ts'
import { claimOf, slotOf, type Placed, type Slot } from '../guide/matching.ts'
import type { GuideIndex } from './guide-index.ts'
import { ROW, placedOf, type Row } from './guide-rows.ts'
import { KEEP_MS } from './guide-writer.ts'

type Told = Omit<Placed, 'id'>

/** In order, each ending no later than the next begins. Of two that start together, the last told stands. */
function inSequence(events: GuideEvent[]): Told[] {
  const sorted = events
    .filter(({ durationMs, hasOpenEnd }) => durationMs > 0 || hasOpenEnd)
    .sort((a, b) => a.startMs - b.startMs)
  return sorted.flatMap((event, at) => {
    const endMs = Math.round(Math.min(slotOf(event).endMs, sorted[at + 1]?.startMs ?? Infinity))
    const startMs = Math.round(event.startMs)
    return endMs > startMs ? { startMs, endMs, event } : []
  })
}

/** An open end is settled once a later programme bounds it. */
function closed(told: Told): GuideEvent {
  const { event, endMs } = told
  if (!event.hasOpenEnd || endMs >= slotOf(event).endMs) return event
  return { ...event, hasOpenEnd: undefined, durationMs: endMs - event.startMs }
}

/** Pairs each programme with the stored one that it is, and takes that out of `stored`. */
function recognise(told: Told[], stored: Set<Placed>): (Placed | undefined)[] {
  const slotKey = ({ event }: Told): string => `${event.startMs} ${event.title}`
  const bySlot = new Map([...stored].map((placed) => [slotKey(placed), placed]))
  const byId = new Map([...stored].map((placed) => [placed.event.eventId, placed]))
  const take = (placed: Placed | undefined): Placed | undefined =>
    placed && stored.delete(placed) ? placed : undefined
  const unmoved = told.map((programme) => take(bySlot.get(slotKey(programme))))
  return told.map(({ event, startMs }, at) => {
    const namesake = byId.get(event.eventId)
    const isNear = namesake && Math.abs(namesake.startMs - startMs) < SAME_ID_WITHIN_MS
    return unmoved[at] ?? (isNear ? take(namesake) : undefined)
  })
}

/** Puts inputs' programmes into the guide. A listing is the whole truth about its span, so nothing is merged. */
export class ListingWriter {
  readonly #ending: Statement<number[], Row>
  readonly #expire: Statement<number[], Row>
  readonly #evict: Statement<number[], Row>
  readonly #delete: Statement<number[], Row>
  readonly #insert: Statement
  readonly #update: Statement

  constructor(
    database: Database,
    private readonly index: GuideIndex,
    private readonly maxEvents: number,
  ) {
    this.#ending = database.prepare(`SELECT ${ROW} FROM events WHERE service = ? AND end_ms > ? ORDER BY end_ms`)
    this.#expire = database.prepare(`DELETE FROM events WHERE service = ? AND end_ms < ? RETURNING ${ROW}`)
    this.#evict = database.prepare(`DELETE FROM events WHERE id <= ? RETURNING ${ROW}`)
    this.#delete = database.prepare(`DELETE FROM events WHERE id = ? RETURNING ${ROW}`)
    this.#insert = database.prepare('INSERT INTO events VALUES (NULL, ?, ?, ?, ?, ?)')
    this.#update = database.prepare(
      'UPDATE events SET event_id = ?, start_ms = ?, end_ms = ?, signalled = ? WHERE id = ?',
    )
  }

  write(listing: Listing, nowMs: number | undefined): void {
    const told = inSequence(listing.events)
    const [first, last] = [told[0], told.at(-1)]
    if (!first || !last) return
    const service = serviceKey(listing.service)
    const span = { startMs: first.startMs, endMs: Math.round(claimOf(last.event).endMs) }
    const { within, next } = this.#around(service, span)
    if (next) last.endMs = Math.min(last.endMs, next.startMs)

    const formers = recognise(told, within)
    for (const unlisted of within) this.#makeRoom(unlisted, first.startMs, last)
    told.forEach((programme, at) => this.#place(service, { ...programme, event: closed(programme) }, formers[at]))
    // Never later than the listing itself, so that a wrong clock cannot wipe it.
    if (nowMs !== undefined) this.#forget(this.#expire.all(service, Math.min(span.startMs, nowMs) - KEEP_MS))
  }

  /** Gives how many programmes went. */
  drop(service: number): number {
    return this.#forget(this.#expire.all(service, Number.MAX_SAFE_INTEGER))
  }

  /** Stops reading at the end of the span, so a channel that is written a little at a time costs no more. */
  #around(service: number, span: Slot): { within: Set<Placed>; next?: Slot } {
    const within = new Set<Placed>()
    for (const row of this.#ending.iterate(service, span.startMs)) {
      if (row.startMs >= span.endMs) return { within, next: row }
      within.add(placedOf(row))
    }
    return { within }
  }

  /** A programme that reaches out of the span keeps that part. */
  #makeRoom(stored: Placed, fromMs: number, last: Told): void {
    const outlasts = stored.endMs > last.endMs && !stored.event.hasOpenEnd
    if (stored.startMs < fromMs) {
      const event = closed({ ...stored, endMs: fromMs })
      this.#rewrite({ ...stored, endMs: fromMs, event })
      this.index.replace(stored.id, stored.event, event)
    } else if (outlasts) this.#rewrite({ ...stored, startMs: last.endMs })
    else this.#forget(this.#delete.all(stored.id))
  }

  #place(service: number, { startMs, endMs, event }: Told, former: Placed | undefined): void {
    const signalled = JSON.stringify(event)
    if (!former) {
      const id = Number(this.#insert.run(service, event.eventId, startMs, endMs, signalled).lastInsertRowid)
      this.index.replace(id, undefined, event)
      if (id > this.maxEvents) this.#forget(this.#evict.all(id - this.maxEvents))
    } else if (former.startMs !== startMs || former.endMs !== endMs || JSON.stringify(former.event) !== signalled) {
      this.#rewrite({ id: former.id, startMs, endMs, event })
      this.index.replace(former.id, former.event, event)
    }
  }

  #rewrite({ id, startMs, endMs, event }: Placed): void {
    this.#update.run(event.eventId, startMs, endMs, JSON.stringify(event), id)
  }

  #forget(rows: Row[]): number {
    for (const { id, event } of rows.map(placedOf)) this.index.replace(id, event, undefined)
    return rows.length
  }
}
