import type { Database, Statement } from 'better-sqlite3'
import { SAME_ID_WITHIN_MS, serviceKey } from '../../protocol/guide.ts'
import type { Eit, GuideEvent } from '../../protocol/tables.ts'
import { claimOf, merged, sameById, sameByTitle, slotOf, trimmed, type Placed, type Slot } from '../guide/matching.ts'
import type { GuideIndex } from './guide-index.ts'
import { OVERLAPPING, ROW, placedOf, type Row } from './guide-rows.ts'

/** How long a programme is kept after its end. */
export const KEEP_MS = 24 * 3_600_000

/** Puts sections into the guide, leaving each service one programme at any instant. */
export class GuideWriter {
  readonly #overlapping: Statement<number[], Row>
  readonly #withId: Statement<number[], Row>
  readonly #before: Statement<number[], Row>
  readonly #expire: Statement<number[], Row>
  readonly #evict: Statement<number[], Row>
  readonly #insert: Statement
  readonly #update: Statement
  #lastId = 0

  constructor(
    database: Database,
    private readonly index: GuideIndex,
    private readonly maxEvents: number,
  ) {
    const ofService = `SELECT ${ROW} FROM events WHERE service = ?`
    this.#overlapping = database.prepare(OVERLAPPING)
    this.#withId = database.prepare(`${ofService} AND event_id = ? AND end_ms BETWEEN ? AND ?`)
    this.#before = database.prepare(`${ofService} AND end_ms <= ? AND end_ms > start_ms ORDER BY end_ms DESC LIMIT 1`)
    this.#expire = database.prepare(`DELETE FROM events WHERE service = ? AND end_ms < ? RETURNING ${ROW}`)
    this.#evict = database.prepare(`DELETE FROM events WHERE id <= ? RETURNING ${ROW}`)
    this.#insert = database.prepare('INSERT INTO events VALUES (NULL, ?, ?, ?, ?, ?)')
    this.#update = database.prepare(
      'UPDATE events SET event_id = ?, start_ms = ?, end_ms = ?, signalled = ? WHERE id = ?',
    )
  }

  /** `utcMs` is the time on the multiplex that sent the section, if it has told any. */
  write(section: Eit, utcMs: number | undefined): void {
    const events = section.events.filter(({ durationMs, hasOpenEnd }) => durationMs > 0 || hasOpenEnd)
    if (!events.length) return
    const service = serviceKey(section)
    const claims = events.map(claimOf)
    const span = {
      startMs: Math.min(...claims.map(({ startMs }) => startMs)),
      endMs: Math.max(...claims.map(({ endMs }) => endMs)),
    }
    const formers = this.#recognise(service, events, span)
    events.forEach((event, at) => this.#place(service, event, formers[at]))

    const isPresent = !section.isSchedule && section.section === 0
    if (isPresent) this.#closeBefore(service, span.startMs)
    // Never later than what the service itself is signalling, so that a wrong clock cannot wipe its guide.
    if (isPresent || utcMs !== undefined)
      this.#forget(this.#expire.all(service, Math.min(span.startMs, utcMs ?? Infinity) - KEEP_MS))
    this.#forget(this.#evict.all(this.#lastId - this.maxEvents))
  }

  /** For each event, the stored programme that it is. */
  #recognise(service: number, events: GuideEvent[], span: Slot): (Placed | undefined)[] {
    const taken = new Set<number>()
    const isFree = ({ id }: Placed): boolean => !taken.has(id)
    const take = (placed: Placed | undefined): Placed | undefined => {
      if (placed) taken.add(placed.id)
      return placed
    }
    const byId = events.map((event) => {
      const fromMs = event.startMs - SAME_ID_WITHIN_MS
      const toMs = claimOf(event).endMs + SAME_ID_WITHIN_MS
      const namesakes = this.#withId.all(service, event.eventId, fromMs, toMs + SAME_ID_WITHIN_MS).map(placedOf)
      return take(
        sameById(
          event,
          namesakes.filter((other) => isFree(other) && other.startMs < toMs),
        ),
      )
    })
    const stored = byId.includes(undefined) ? this.#within(service, span) : []
    return events.map((event, at) => byId[at] ?? take(sameByTitle(event, span, stored.filter(isFree))))
  }

  #place(service: number, told: GuideEvent, former: Placed | undefined): void {
    const event = former ? merged(former.event, told) : told
    const slot = slotOf(event)
    for (const neighbour of this.#within(service, slot)) {
      if (neighbour.id === former?.id) continue
      if (event.hasOpenEnd && neighbour.startMs > slot.startMs) slot.endMs = Math.min(slot.endMs, neighbour.startMs)
      else this.#rewrite({ ...neighbour, ...trimmed(neighbour, event) })
    }
    if (former) {
      this.#rewrite({ id: former.id, ...slot, event })
    } else {
      const row = this.#insert.run(service, event.eventId, slot.startMs, slot.endMs, JSON.stringify(event))
      this.#lastId = Number(row.lastInsertRowid)
    }
    this.index.replace(former?.id ?? this.#lastId, former?.event, event)
  }

  /** An open end is settled once a later programme is on. */
  #closeBefore(service: number, startMs: number): void {
    const [open] = this.#before.all(service, startMs).map(placedOf)
    if (!open?.event.hasOpenEnd) return
    const event = { ...open.event, hasOpenEnd: undefined, durationMs: open.endMs - open.event.startMs }
    this.#rewrite({ ...open, event })
    this.index.replace(open.id, open.event, event)
  }

  #within(service: number, { startMs, endMs }: Slot): Placed[] {
    return this.#overlapping.all(service, startMs, endMs).map(placedOf)
  }

  #rewrite({ id, startMs, endMs, event }: Placed): void {
    this.#update.run(event.eventId, startMs, endMs, JSON.stringify(event), id)
  }

  #forget(rows: Row[]): void {
    for (const { id, event } of rows.map(placedOf)) this.index.replace(id, event, undefined)
  }
}
