// The factory reset of a TV that has only a data folder. It is noted first and done at the next start, and the
// note goes last, so an interrupted reset is done again.

import { existsSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileError, syncPath } from '../files.ts'

const NOTE = 'factory-reset'
/** The folder is the user's choice, and may hold other things. */
const OWN_ENTRIES = [
  'yagi.db-wal',
  'yagi.db-shm',
  'yagi.db',
  'yagi.db-good',
  'yagi.db-good.new',
  'yagi.db-suspect',
  'yagi.db-damaged',
  'yagi.db-damaged-wal',
  'packages',
  'storage',
  'recordings',
  'timeshift',
  'cast-id',
  'cast-tls.pem',
]

export function requestReset(dataDir: string): void {
  writeFileSync(join(dataDir, NOTE), '')
  syncPath(dataDir)
}

/** Tells whether one was due. */
export function finishReset(dataDir: string): boolean {
  if (!existsSync(join(dataDir, NOTE))) return false
  try {
    for (const entry of OWN_ENTRIES) rmSync(join(dataDir, entry), { recursive: true, force: true })
    syncPath(dataDir)
    rmSync(join(dataDir, NOTE))
    syncPath(dataDir)
    return true
  } catch (error) {
    throw fileError(`empty the data folder ${dataDir}`, error)
  }
}
