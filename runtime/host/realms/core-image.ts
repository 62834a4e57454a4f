// The core's code, and the snapshot that set-up takes of it.

import { readFileSync, writeFileSync } from 'node:fs'
import { crc32 } from 'node:zlib'
import { projectPath } from '../paths.ts'
import type { Build } from '../trace/format.ts'
import { Realm, checksumEngine, compileEngine } from './realm.ts'
import { decodeSnapshot, encodeSnapshot, type Snapshot } from './snapshot.ts'

export const CORE_HEAP_BYTES = 128 << 20
const NAME = 'core.js'
const SNAPSHOT_PATH = 'dist/node/core.snapshot'

let coreChecksum: number | undefined

function readSource(): string {
  const bytes = readFileSync(projectPath('dist', NAME))
  coreChecksum = crc32(bytes)
  return bytes.toString()
}

/** Of the code that runs, whatever has been built since. `compileEngine` must have been called. */
export function coreBuild(): Build {
  return { engine: checksumEngine(), core: coreChecksum ?? crc32(readSource()) }
}

function readSnapshot(): Snapshot | undefined {
  try {
    return decodeSnapshot(readFileSync(projectPath(SNAPSHOT_PATH)))
  } catch {
    // The source does as well, more slowly.
    return undefined
  }
}

export function runCore(realm: Pick<Realm<unknown, { type: string }>, 'evaluate' | 'restore'>): void {
  const [source, snapshot] = [readSource(), readSnapshot()]
  if (!snapshot || !realm.restore(source, snapshot)) realm.evaluate(source, NAME)
}

export async function saveCoreSnapshot(): Promise<void> {
  const options = { engine: await compileEngine(), heapBytes: CORE_HEAP_BYTES }
  writeFileSync(projectPath(SNAPSHOT_PATH), encodeSnapshot(await Realm.snapshot(options, readSource(), NAME)))
}
