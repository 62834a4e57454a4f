import { statSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { buildImage } from '../host/image/build.ts'
import { loadRecipe, recipeNames } from '../host/image/recipe.ts'
import { checkTools } from '../host/image/tools.ts'
import { UsageError, printable, warn } from './terminal.ts'

export interface ImageOptions {
  board: string
  out?: string
  oem?: string
  imageVersion: string
  dataSize: number
  refresh?: boolean
}

function printSizes(title: string, sizes: [string, number][]): void {
  console.log(printable(title))
  for (const [name, bytes] of sizes) console.log(`${(bytes / 1e6).toFixed(2).padStart(10)} MB  ${name}`)
}

export async function image(options: ImageOptions): Promise<void> {
  const board = options.board.trim().toLowerCase()
  if (!recipeNames().includes(board))
    throw new UsageError(`There is no image recipe for ${options.board}; choose ${recipeNames().join(' or ')}`)
  // Debian leaves the file system tools off an ordinary user's path.
  checkTools((process.env.PATH = `${process.env.PATH}:/usr/sbin:/sbin`))
  // The TV's own user must be able to read what is made here.
  process.umask(0o022)
  const recipe = loadRecipe(board)
  if (recipe.warning) warn(recipe.warning)
  const out = resolve(options.out ?? `yagi-${board}`)
  const { slot, files } = await buildImage({
    recipe,
    out,
    oem: options.oem === undefined ? undefined : resolve(options.oem),
    version: options.imageVersion,
    dataMib: options.dataSize,
    refresh: options.refresh ?? false,
    say: (doing) => console.error(`${process.uptime().toFixed().padStart(4)} s  ${doing}`),
    warn,
  })
  printSizes('A system slot holds:', Object.entries(slot))
  printSizes(
    `Wrote to ${out}:`,
    files.map((name) => [name, statSync(join(out, name)).size]),
  )
}
