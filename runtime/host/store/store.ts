import Sqlite, { type Database } from 'better-sqlite3'
import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import type { Settings } from '../../protocol/core.ts'
import { errorCode, fileError } from '../files.ts'
import { ChannelStore } from './channel-store.ts'
import { GuideStore } from './guide-store.ts'
import { HomeStore } from './home-store.ts'
import { LibraryStore } from './library-store.ts'
import { migrate } from './migrations.ts'
import { PinStore } from './pin-store.ts'

function openDatabase(folder: string): Database {
  let database: Database | undefined
  try {
    mkdirSync(folder, { recursive: true })
    database = new Sqlite(join(folder, 'yagi.db'), { timeout: 0 })
    // The lock is held until the process ends, which keeps a second TV out and cannot go stale.
    database.pragma('locking_mode = EXCLUSIVE')
    database.pragma('journal_mode = WAL')
    database.pragma('synchronous = NORMAL')
    database.transaction(migrate).exclusive(database)
    return database
  } catch (error) {
    database?.close()
    if (errorCode(error) === 'SQLITE_BUSY')
      throw new Error(`The data folder ${folder} is in use by another TV; stop it, or choose another with --data`)
    throw fileError(`use the data folder ${folder}`, error)
  }
}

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

  constructor(folder: string, log: (text: string) => void) {
    this.#database = openDatabase(folder)
    this.channels = new ChannelStore(this.#database)
    this.guide = new GuideStore(this.#database, log)
    this.home = new HomeStore(this.#database, folder)
    this.library = new LibraryStore(this.#database)
    this.pin = new PinStore(this.#database)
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
    this.#database.close()
  }
}
