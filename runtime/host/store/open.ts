import Sqlite, { type Database } from 'better-sqlite3'
import { existsSync, mkdirSync, rmSync, statSync } from 'node:fs'
import { join } from 'node:path'
import type { Recovery } from '../../protocol/maintenance.ts'
import { errorCode, fileError, messageOf } from '../files.ts'
import { Damage, damageNoteOf, goodCopyOf, isDamage, restoreGoodCopy, setAside, verify } from './good-copy.ts'
import { migrate, versionOf } from './migrations.ts'

export interface Opened {
  database: Database
  recovery?: Recovery
}

/** Closing a writer would move a journal that a power cut left into the database, which must stay as it is. */
function lookFirst(path: string): void {
  const hadIndex = existsSync(`${path}-shm`)
  const reader = new Sqlite(path, { timeout: 0, readonly: true })
  try {
    versionOf(reader)
  } finally {
    reader.close()
    if (!hadIndex) rmSync(`${path}-shm`, { force: true })
  }
}

function open(path: string): Database {
  if (existsSync(`${path}-wal`) && existsSync(path)) lookFirst(path)
  const database = new Sqlite(path, { timeout: 0 })
  try {
    // The lock is held until the process ends, which keeps a second TV out and cannot go stale.
    database.pragma('locking_mode = EXCLUSIVE')
    versionOf(database)
    if (existsSync(damageNoteOf(path))) throw new Damage('it failed while the TV was on')
    database.pragma('journal_mode = WAL')
    database.pragma('synchronous = NORMAL')
    database.transaction(migrate).exclusive(database)
    verify(database)
    return database
  } catch (error) {
    database.close()
    throw error
  }
}

function recover(path: string): Required<Opened> {
  setAside(path)
  try {
    if (restoreGoodCopy(path)) return { database: open(path), recovery: 'restored' }
  } catch (error) {
    if (!isDamage(error)) throw error
    for (const file of [goodCopyOf(path), `${path}-wal`, path]) rmSync(file, { force: true })
  }
  return { database: open(path), recovery: 'emptied' }
}

function openOrRecover(path: string, log: (text: string) => void): Opened {
  try {
    const isEmpty = !statSync(path, { throwIfNoEntry: false })?.size
    if (isEmpty && existsSync(goodCopyOf(path))) throw new Damage('it is missing or empty')
    return { database: open(path) }
  } catch (error) {
    if (!isDamage(error)) throw error
    const opened = recover(path)
    const outcome =
      opened.recovery === 'restored' ? 'the last good copy is used' : 'with no good copy, the TV starts afresh'
    log(`The database was damaged (${messageOf(error)}); it is set aside as ${path}-damaged, and ${outcome}`)
    return opened
  }
}

export function openDatabase(folder: string, log: (text: string) => void): Opened {
  try {
    mkdirSync(folder, { recursive: true })
    return openOrRecover(join(folder, 'yagi.db'), log)
  } catch (error) {
    if (errorCode(error) === 'SQLITE_BUSY')
      throw new Error(`The data folder ${folder} is in use by another TV; stop it, or choose another with --data`)
    throw fileError(`use the data folder ${folder}`, error)
  }
}
