// An app as its developer has it: a folder with a manifest and source files.

import { join } from 'node:path'
import { compileScript } from '../apps/compile.ts'
import { readStart, readTextFile } from '../files.ts'
import { MANIFEST_FILE, MAX_MANIFEST_BYTES, parseManifest, type Manifest } from './manifest.ts'

const MAX_SOURCE_BYTES = 8 << 20

export interface BuiltApp {
  manifest: Manifest
  /** One ES module. */
  source: string
}

export async function buildApp(folder: string): Promise<BuiltApp> {
  const path = join(folder, MANIFEST_FILE)
  const manifest = parseManifest(readStart(path, MAX_MANIFEST_BYTES + 1), path)
  const main = join(folder, manifest.main)
  return { manifest, source: await compileScript(readTextFile(main, MAX_SOURCE_BYTES), main) }
}
