// Downloads and builds that are too slow to repeat, kept outside the checkout.

import { createHash } from 'node:crypto'
import { existsSync } from 'node:fs'
import { mkdir, mkdtemp, rename, rm } from 'node:fs/promises'
import { homedir } from 'node:os'
import { dirname, join } from 'node:path'

export function cachePath(...names: string[]) {
  return join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'yagi', ...names)
}

/** A short name for what a cached thing was made from, so that a change makes it anew. */
export function digest(...ingredients: string[]) {
  return createHash('sha256').update(JSON.stringify(ingredients)).digest('hex').slice(0, 12)
}

/** The cache's folder of that name, filled first if need be. It appears whole or not at all. */
export async function cachedFolder(name: string, fill: (folder: string) => Promise<void>) {
  const folder = cachePath(name)
  if (existsSync(folder)) return folder
  await mkdir(dirname(folder), { recursive: true })
  const draft = await mkdtemp(`${folder}.draft-`)
  try {
    await fill(draft)
    await rename(draft, folder).catch((error: unknown) => {
      // Another process may have finished the same work first.
      if (!existsSync(folder)) throw error
    })
  } finally {
    await rm(draft, { recursive: true, force: true })
  }
  return folder
}
