// The core's code, and the snapshot that set-up takes of it.

import { readFileSync, writeFileSync } from 'node:fs'
import { projectPath } from '../paths.ts'
import { Realm, compileEngine } from './realm.ts'
import { decodeSnapshot, encodeSnapshot, type Snapshot } from './snapshot.ts'

export const CORE_HEAP_BYTES = 128 << 20
const NAME = 'core.js'
const SNAPSHOT_PATH = 'dist/node/core.snapshot'

const readSource = (): string => readFileSync(projectPath('dist', NAME), 'utf8')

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
