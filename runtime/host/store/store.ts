import type { Database } from 'better-sqlite3'
import { existsSync, writeFileSync } from 'node:fs'
import type { Settings } from '../../protocol/core.ts'
import type { Recovery } from '../../protocol/maintenance.ts'
import { messageOf } from '../files.ts'
import { ChannelStore } from './channel-store.ts'
import { damageNoteOf, isDamage, writeGoodCopy } from './good-copy.ts'
import { GuideStore } from './guide-store.ts'
import { HomeStore } from './home-store.ts'
import { LibraryStore } from './library-store.ts'
import { openDatabase } from './open.ts'
import { PinStore } from './pin-store.ts'

const FIRST_COPY_MS = 30_000
const COPY_EVERY_MS = 15 * 60_000

/** What the TV keeps in its data folder. */
export class Store {
  readonly channels: ChannelStore
  readonly guide: GuideStore
  readonly home: HomeStore
  readonly library: LibraryStore
  readonly pin: PinStore
  readonly #database: Database
  readonly #closing = new AbortController()
  /** Ends long work that writes here. */
  readonly closing = this.#closing.signal
  #recovery: Recovery | undefined
  #copyTimer: NodeJS.Timeout
  #isDamaged = false

  constructor(
    folder: string,
    private readonly log: (text: string) => void,
  ) {
    const { database, recovery } = openDatabase(folder, log)
    this.#database = database
    this.#recovery = recovery
    this.#copyTimer = this.#copyAfter(FIRST_COPY_MS)
    this.channels = new ChannelStore(this.#database)
    this.guide = new GuideStore(this.#database, log)
    this.guide.onFailure = (error) => this.#noteFailure(error)
    this.home = new HomeStore(this.#database, folder)
    this.library = new LibraryStore(this.#database)
    this.pin = new PinStore(this.#database)
  }

  /** Given once, so that the viewer is told once. */
  takeRecovery(): Recovery | null {
    const recovery = this.#recovery ?? null
    this.#recovery = undefined
    return recovery
  }

  /** Runs work that may meet damage which the checks at the start did not. */
  async watch(work: () => unknown): Promise<unknown> {
    try {
      return await work()
    } catch (error) {
      this.#noteFailure(error)
      throw error
    }
  }

  loadSettings(): Settings {
    const rows = this.#database.prepare<[], { key: string; value: string }>('SELECT * FROM settings').all()
    return Object.fromEntries(rows.map(({ key, value }) => [key, JSON.parse(value) as unknown]))
  }

  saveSettings(settings: Settings): void {
    const save = this.#database.prepare('INSERT OR REPLACE INTO settings VALUES (?, ?)')
    for (const [key, value] of Object.entries(settings)) save.run(key, JSON.stringify(value))
  }

  close(): void {
    this.#closing.abort()
    this.guide.flush()
    clearTimeout(this.#copyTimer)
    if (this.#database.open) this.#copy()
    this.#database.close()
  }

  #copyAfter(delayMs: number): NodeJS.Timeout {
    return setTimeout(() => {
      this.#copy()
      this.#copyTimer = this.#copyAfter(COPY_EVERY_MS)
    }, delayMs).unref()
  }

  #copy(): void {
    try {
      writeGoodCopy(this.#database)
    } catch (error) {
      if (isDamage(error)) this.#noteFailure(error)
      // A data folder that has been deleted needs no copy.
      else if (existsSync(this.#database.name)) this.log(`No copy of the database was made: ${messageOf(error)}`)
    }
  }

  #noteFailure(error: unknown): void {
    if (!isDamage(error) || this.#isDamaged) return
    this.#isDamaged = true
    this.log(`The database is damaged (${messageOf(error)}); it will be replaced when the TV next starts`)
    try {
      writeFileSync(damageNoteOf(this.#database.name), '')
    } catch {
      // The next run meets the damage again.
    }
  }
}
