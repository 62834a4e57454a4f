import type { Database } from 'better-sqlite3'

/** The database's `user_version` is how many of these it has had. A released step never changes. */
const MIGRATIONS = [
  `CREATE TABLE settings (key TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT, WITHOUT ROWID;
   CREATE TABLE channels (
     id TEXT PRIMARY KEY,
     source TEXT NOT NULL,
     number TEXT NOT NULL,
     name TEXT NOT NULL,
     details TEXT NOT NULL -- The rest of the channel, as JSON.
   ) STRICT, WITHOUT ROWID;
   CREATE TABLE events (
     service INTEGER NOT NULL, -- The network, transport stream and service ids, 16 bits each.
     event_id INTEGER NOT NULL,
     start_ms INTEGER NOT NULL,
     duration_ms INTEGER NOT NULL,
     details TEXT NOT NULL,
     PRIMARY KEY (service, event_id)
   ) STRICT;
   CREATE INDEX events_by_time ON events (service, start_ms);`,
]

export function migrate(database: Database): void {
  const version = Number(database.pragma('user_version', { simple: true }))
  if (version > MIGRATIONS.length) throw new Error('it was written by a newer Yagi; upgrade, or use another folder')
  for (const step of MIGRATIONS.slice(version)) database.exec(step)
  if (version < MIGRATIONS.length) database.pragma(`user_version = ${MIGRATIONS.length}`)
}
