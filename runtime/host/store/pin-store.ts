import type { Database } from 'better-sqlite3'
import { writeDurably } from './durable.ts'

export const PIN_TABLE = `
  CREATE TABLE pin (
    id INTEGER PRIMARY KEY CHECK (id = 0),
    salt BLOB NOT NULL,
    hash BLOB NOT NULL,
    failures INTEGER NOT NULL
  ) STRICT;`

export interface StoredPin {
  salt: Buffer
  hash: Buffer
  /** Guesses since the last right one. */
  failures: number
}

/** The parental PIN. It is apart from the settings, which the core reads. */
export class PinStore {
  constructor(private readonly database: Database) {}

  load(): StoredPin | undefined {
    return this.database.prepare<[], StoredPin>('SELECT salt, hash, failures FROM pin').get()
  }

  /** It is on the disk when this returns, so that pulling the plug takes back no guess. */
  save(pin: StoredPin | undefined): void {
    const { database } = this
    writeDurably(database, () => {
      if (pin) database.prepare('INSERT OR REPLACE INTO pin VALUES (0, @salt, @hash, @failures)').run(pin)
      else database.exec('DELETE FROM pin')
    })
  }
}
