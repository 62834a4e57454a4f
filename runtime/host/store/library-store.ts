import type { Database } from 'better-sqlite3'
import type { Recording, SeriesRule } from '../../protocol/recordings.ts'
import { writeDurably } from './durable.ts'

// AUTOINCREMENT remembers the highest id, so that one which an app has kept never names another recording.
export const LIBRARY_TABLE = `CREATE TABLE library (id INTEGER PRIMARY KEY AUTOINCREMENT, item TEXT NOT NULL) STRICT;`

export interface Entry {
  /** A `removed` entry stays until its files are gone, which waits for their disk. */
  kind: 'entry' | 'removed'
  recording: Recording
  /** Of its files, less the extension. */
  name?: string
}

type Item = Entry | { kind: 'rule'; rule: SeriesRule }

/** Entries and series rules. Each change survives a power cut. */
export class LibraryStore {
  readonly #items = new Map<number, Item>()
  readonly #unwritten = new Set<number>()

  constructor(private readonly database: Database) {
    for (const { id, item } of database.prepare<[], { id: number; item: string }>('SELECT * FROM library').iterate())
      this.#items.set(id, JSON.parse(item) as Item)
  }

  get entries(): Entry[] {
    return [...this.#items.values()].filter((item) => item.kind !== 'rule')
  }

  get rules(): SeriesRule[] {
    return [...this.#items.values()].flatMap((item) => (item.kind === 'rule' ? [item.rule] : []))
  }

  get lastId(): number {
    const written = this.database.prepare<[], number>(`SELECT seq FROM sqlite_sequence WHERE name = 'library'`)
    return Math.max(written.pluck().get() ?? 0, ...this.#unwritten)
  }

  entry(id: number): Entry | undefined {
    const item = this.#items.get(id)
    return item?.kind === 'rule' ? undefined : item
  }

  /** If it throws, as on a full disk, the change still holds and is written with the next. So too for `delete`. */
  set(id: number, item: Item): void {
    this.#items.set(id, item)
    this.#write(id)
  }

  delete(id: number): void {
    this.#items.delete(id)
    this.#write(id)
  }

  #write(changed: number): void {
    const { database } = this
    this.#unwritten.add(changed)
    writeDurably(database, () => {
      for (const id of this.#unwritten) {
        const item = this.#items.get(id)
        if (item) database.prepare('INSERT OR REPLACE INTO library VALUES (?, ?)').run(id, JSON.stringify(item))
        else database.prepare('DELETE FROM library WHERE id = ?').run(id)
      }
    })
    this.#unwritten.clear()
  }
}
