// A copy of all in the database that the air cannot send again, and the way back to it.

import type { Database } from 'better-sqlite3'
import Sqlite from 'better-sqlite3'
import { copyFileSync, existsSync, renameSync, rmSync } from 'node:fs'
import { errorCode, syncPath } from '../files.ts'
import { migrate } from './migrations.ts'

/** All but the guide, each with its column of JSON. */
const TABLES = { settings: 'value', channels: 'details', library: 'item', home: 'shelf', pin: undefined }

export const goodCopyOf = (path: string): string => `${path}-good`
/** Its being there says that damage was met while the TV ran. */
export const damageNoteOf = (path: string): string => `${path}-suspect`

export class Damage extends Error {}

export function isDamage(error: unknown): boolean {
  return error instanceof Damage || /^SQLITE_(CORRUPT|NOTADB)/.test(errorCode(error) ?? '')
}

/** The guide is left out, as reading it all would hold up the boot. */
export function verify(database: Database): void {
  for (const [table, json] of Object.entries(TABLES)) {
    const isSound =
      database.pragma(`quick_check(${table})`, { simple: true }) === 'ok' &&
      !(json && database.prepare(`SELECT 1 FROM ${table} WHERE NOT json_valid(${json})`).get())
    if (!isSound) throw new Damage(`the table ${table} is malformed`)
  }
}

/** The earlier copy stays until this one is whole, checked and on the disk. */
export function writeGoodCopy(database: Database): void {
  const draft = `${goodCopyOf(database.name)}.new`
  verify(database)
  rmSync(draft, { force: true })
  const copy = new Sqlite(draft)
  try {
    copy.pragma('journal_mode = MEMORY')
    copy.transaction(() => {
      migrate(copy)
      // The last holds the highest id ever given to a recording.
      for (const table of [...Object.keys(TABLES), 'sqlite_sequence']) {
        const rows = database.prepare<[], unknown[]>(`SELECT * FROM ${table}`).raw()
        const insert = copy.prepare(
          `INSERT INTO ${table} VALUES (${rows
            .columns()
            .map(() => '?')
            .join()})`,
        )
        copy.exec(`DELETE FROM ${table}`)
        for (const row of rows.iterate()) insert.run(row)
      }
    })()
    renameSync(draft, goodCopyOf(database.name))
  } finally {
    copy.close()
    rmSync(draft, { force: true })
  }
}

/** Only the last damaged database is kept, with its journal. */
export function setAside(path: string): void {
  for (const suffix of ['-wal', '']) {
    rmSync(`${path}-damaged${suffix}`, { force: true })
    if (existsSync(path + suffix)) renameSync(path + suffix, `${path}-damaged${suffix}`)
  }
  for (const left of [`${path}-shm`, damageNoteOf(path)]) rmSync(left, { force: true })
}

/** False if there is no copy. */
export function restoreGoodCopy(path: string): boolean {
  if (!existsSync(goodCopyOf(path))) return false
  const draft = `${goodCopyOf(path)}.new`
  copyFileSync(goodCopyOf(path), draft)
  syncPath(draft)
  renameSync(draft, path)
  return true
}
