import type { Database } from 'better-sqlite3'

/** One transaction, which is on the disk when this returns. Other writes may be lost to a power cut. */
export function writeDurably(database: Database, write: () => void): void {
  const usual = Number(database.pragma('synchronous', { simple: true }))
  database.pragma('synchronous = FULL')
  try {
    database.transaction(write)()
  } finally {
    database.pragma(`synchronous = ${usual}`)
  }
}
