import type { Database } from 'better-sqlite3'
import { CHANNEL_TABLES } from './channel-store.ts'
import { GUIDE_TABLES } from './guide-store.ts'
import { HOME_TABLE } from './home-store.ts'
import { LIBRARY_TABLE } from './library-store.ts'
import { PIN_TABLE } from './pin-store.ts'

/** The database's `user_version` is how many of these it has had. A released step never changes. */
const MIGRATIONS = [
  `CREATE TABLE settings (key TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT, WITHOUT ROWID;
   ${CHANNEL_TABLES}
   ${GUIDE_TABLES}`,
  PIN_TABLE,
  LIBRARY_TABLE,
  HOME_TABLE,
]

/** Throws if it is newer than this program. */
export function versionOf(database: Database): number {
  const version = Number(database.pragma('user_version', { simple: true }))
  if (version > MIGRATIONS.length) throw new Error('it was written by a newer Yagi; upgrade, or use another folder')
  return version
}

export function migrate(database: Database): void {
  const version = versionOf(database)
  for (const step of MIGRATIONS.slice(version)) database.exec(step)
  if (version < MIGRATIONS.length) database.pragma(`user_version = ${MIGRATIONS.length}`)
}
