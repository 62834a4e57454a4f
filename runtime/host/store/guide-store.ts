import type { Database, Statement } from 'better-sqlite3'
import { setImmediate as nextTurn } from 'node:timers/promises'
import type { Handlers } from '../../protocol/calls.ts'
import { serviceKey, tripletOfKey } from '../../protocol/guide.ts'
import type { EventQuery, Found, GuideEntry, GuideServices, Listing, SearchQuery } from '../../protocol/guide.ts'
import type { Eit, Triplet } from '../../protocol/tables.ts'
import { messageOf } from '../files.ts'
import { hasGenre } from '../guide/words.ts'
import { GuideIndex, INDEX_TABLE } from './guide-index.ts'
import { EVENTS_TABLE, OVERLAPPING, entryOf, type Row } from './guide-rows.ts'
import { GuideWriter } from './guide-writer.ts'
import { ListingWriter } from './listing-writer.ts'

export const GUIDE_TABLES = EVENTS_TABLE + INDEX_TABLE

/** Over twice what 2,000 channels list in eight days. Beyond it, those stored first go. */
const MAX_EVENTS = 1_500_000
/** How many events are written in one turn of the event loop: a few milliseconds' work. */
const SLICE_EVENTS = 100
/** Beyond this many waiting events, `save` writes before it returns, which slows the parser and loses nothing. */
const MAX_WAITING_EVENTS = 5000
/** Sections trickle in, and a transaction for each would wear the flash. */
const GATHER_MS = 250
const CACHE_KIB = 4096

interface Waiting {
  section: Eit
  utcMs: number | undefined
}

/** The guide in SQLite. Writes wait their turn, but every query sees all that was saved before it. */
export class GuideStore {
  readonly services: Handlers<GuideServices> = {
    'store.findEvents': ({ service, ...query }) => this.find(service, query),
    'store.searchEvents': (query) => this.search(query),
    'store.saveListings': ({ listings, nowMs }) => this.saveListings(listings, nowMs),
    'store.dropListings': ({ services }) => this.dropListings(services),
  }
  readonly #index: GuideIndex
  readonly #writer: GuideWriter
  readonly #listings: ListingWriter
  readonly #overlapping: Statement<number[], Row>
  /** In order of arrival. */
  readonly #waiting = new Set<Waiting>()
  #waitingEvents = 0
  #timer: NodeJS.Timeout | undefined
  #isFailing = false
  /** Hears of each write from the air that fails. */
  onFailure: ((error: unknown) => void) | undefined

  constructor(
    private readonly database: Database,
    private readonly log: (text: string) => void,
    maxEvents = MAX_EVENTS,
  ) {
    database.pragma(`cache_size = -${CACHE_KIB}`)
    this.#index = new GuideIndex(database)
    this.#writer = new GuideWriter(database, this.#index, maxEvents)
    this.#listings = new ListingWriter(database, this.#index, maxEvents)
    this.#overlapping = database.prepare(OVERLAPPING)
  }

  /** `utcMs` is the time on the multiplex that sent them, if it has told any. */
  save(sections: Eit[], utcMs?: number): void {
    for (const section of sections.filter(({ events }) => events.length)) {
      this.#waiting.add({ section, utcMs })
      this.#waitingEvents += section.events.length
    }
    while (this.#waitingEvents > MAX_WAITING_EVENTS) this.#writeSlice()
    if (!this.#waiting.size || this.#timer) return
    this.#timer = setTimeout(() => {
      this.#timer = undefined
      void this.settled()
    }, GATHER_MS).unref()
  }

  /** Unlike the air, an input does not repeat itself, so this writes at once and a failure is thrown. */
  saveListings(listings: Listing[], nowMs?: number): void {
    this.#transact(() => listings.forEach((listing) => this.#listings.write(listing, nowMs)))
  }

  async dropListings(services: Triplet[]): Promise<void> {
    const left = services.map(serviceKey)
    while (left.length && this.database.open) {
      this.#transact(() => {
        for (let work = 0; left.length && work < SLICE_EVENTS;) work += 1 + this.#listings.drop(left.pop() ?? 0)
      })
      await nextTurn()
    }
  }

  /** Writes what is waiting now, a slice at a time. */
  async settled(): Promise<void> {
    const last = [...this.#waiting].at(-1)
    while (last && this.#waiting.has(last)) {
      this.#writeSlice()
      await nextTurn()
    }
  }

  /** Writes all that is waiting, at once. */
  flush(): void {
    this.#write([...this.#waiting])
  }

  /** The programmes that overlap the span, earliest first. */
  find(service: Triplet, { fromMs, toMs, genre, limit }: EventQuery): GuideEntry[] {
    const key = serviceKey(service)
    this.#write([...this.#waiting].filter(({ section }) => serviceKey(section) === key))
    const entries: GuideEntry[] = []
    for (const row of this.#overlapping.iterate(key, fromMs, toMs)) {
      if (entries.length >= limit) break
      const entry = entryOf(row)
      if (!genre || hasGenre(entry.genres, genre)) entries.push(entry)
    }
    return entries
  }

  /** Earliest first. */
  async search(query: SearchQuery): Promise<Found[]> {
    await this.settled()
    const rows = this.#index.search(query).sort((a, b) => a.startMs - b.startMs)
    return rows.map((row) => ({ service: tripletOfKey(row.service), event: entryOf(row) }))
  }

  #transact(work: () => void): void {
    this.database.transaction(() => this.#index.batch(work))()
  }

  #writeSlice(): void {
    const slice: Waiting[] = []
    let events = 0
    for (const waiting of this.#waiting) {
      slice.push(waiting)
      if ((events += waiting.section.events.length) >= SLICE_EVENTS) break
    }
    this.#write(slice)
  }

  /** A failure, such as a full disk, is logged once: the air sends the guide again, and the picture must go on. */
  #write(batch: Waiting[]): void {
    for (const waiting of batch) {
      this.#waiting.delete(waiting)
      this.#waitingEvents -= waiting.section.events.length
    }
    if (!batch.length || !this.database.open) return
    const writeAll = (): void => batch.forEach(({ section, utcMs }) => this.#writer.write(section, utcMs))
    try {
      this.#transact(writeAll)
      this.#isFailing = false
    } catch (error) {
      if (!this.#isFailing) this.log(`The guide was not stored: ${messageOf(error)}`)
      this.#isFailing = true
      this.onFailure?.(error)
    }
  }
}
