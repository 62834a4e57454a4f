// The cache of an image's parts. A stage is a folder, named for all that went into it.

import { createHash } from 'node:crypto'
import * as fs from 'node:fs'
import { join, relative } from 'node:path'
import { cachedFolder, cachePath } from '../../../board/debian/cache.ts'
import { filesUnder, namesIn, remove } from './tree.ts'

const STAGES = 'image/stages'
const UNUSED_MS = 30 * 24 * 3_600_000

export interface Stage {
  name: string
  /** What to tell the user. */
  doing: string
  /** All that the result depends on: settings, digests of files, and the folders of other stages. */
  inputs: unknown
  make(folder: string): Promise<unknown>
}

/** Of the names, modes and contents of the files at or under each path. */
export function digestOf(...paths: string[]): string {
  const hash = createHash('sha256')
  for (const path of paths) {
    for (const file of filesUnder(path)) {
      const stats = fs.lstatSync(file)
      hash.update(`${relative(path, file)}\0${stats.mode}\0${stats.size}\0`)
      hash.update(stats.isSymbolicLink() ? fs.readlinkSync(file) : fs.readFileSync(file))
    }
  }
  return hash.digest('hex')
}

export class Stages {
  constructor(readonly say: (text: string) => void) {}

  /** Gives its folder, which is never changed again. One that fails or is cut short is not kept. */
  async get({ name, doing, inputs, make }: Stage): Promise<string> {
    const key = createHash('sha256').update(JSON.stringify(inputs)).digest('hex').slice(0, 16)
    const folder = await cachedFolder(join(STAGES, `${name}-${key}`), async (draft) => {
      this.say(doing)
      await make(draft)
    })
    fs.utimesSync(folder, new Date(), new Date())
    return folder
  }

  async inScratch<Result>(work: (folder: string) => Promise<Result>): Promise<Result> {
    fs.mkdirSync(cachePath(STAGES), { recursive: true })
    const scratch = fs.mkdtempSync(cachePath(STAGES, 'scratch-'))
    try {
      return await work(scratch)
    } finally {
      remove(scratch)
    }
  }

  /** Has every stage of this name made anew. */
  forget(stageName: string): void {
    for (const name of namesIn(cachePath(STAGES))) if (name.startsWith(`${stageName}-`)) remove(cachePath(STAGES, name))
  }

  dropUnused(): void {
    for (const name of namesIn(cachePath(STAGES))) {
      const stats = fs.statSync(cachePath(STAGES, name), { throwIfNoEntry: false })
      if (stats && Date.now() - stats.mtimeMs > UNUSED_MS) remove(cachePath(STAGES, name))
    }
  }
}
