// Laying out folders of files.

import * as fs from 'node:fs'
import { dirname, join } from 'node:path'

export function write(path: string, content: string | Uint8Array): void {
  fs.mkdirSync(dirname(path), { recursive: true })
  // It may be a link that is meant for the board, and would lead somewhere else here.
  fs.rmSync(path, { force: true })
  fs.writeFileSync(path, content)
}

/** Links are copied as they are written, since they are meant for the board. */
export function copy(from: string, to: string): void {
  fs.cpSync(from, to, { recursive: true, verbatimSymlinks: true })
}

export function link(path: string, target: string): void {
  fs.mkdirSync(dirname(path), { recursive: true })
  fs.rmSync(path, { force: true })
  fs.symlinkSync(target, path)
}

export function remove(path: string): void {
  fs.rmSync(path, { recursive: true, force: true })
}

/** The names in a folder, in order; none if it is missing. */
export function namesIn(folder: string): string[] {
  return fs.existsSync(folder) ? fs.readdirSync(folder).sort() : []
}

/** All files and links at or under a path, in order. */
export function filesUnder(path: string): string[] {
  return fs.lstatSync(path).isDirectory() ? namesIn(path).flatMap((name) => filesUnder(join(path, name))) : [path]
}
