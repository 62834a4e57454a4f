// A file of changes to a map of strings: one JSON array a line, [key, value] to set and [key] to remove.

import { appendFileSync, mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'

export type Change = [key: string, value?: string]

/** The line break comes first, so that a write cut short spoils no later one. */
const lineOf = (change: Change): string => `\n${JSON.stringify(change)}`

function changeIn(line: string): Change[] {
  try {
    const change: unknown = JSON.parse(line)
    const isChange = Array.isArray(change) && change.length > 0 && change.every((field) => typeof field === 'string')
    return isChange ? [change as unknown as Change] : []
  } catch {
    return []
  }
}

export class Journal {
  /** The file's size, as far as this reader knows. */
  sizeBytes = 0
  readonly #draft: string

  constructor(private readonly path: string) {
    this.#draft = `${path}.new`
  }

  /** Every change, if the file is not as this reader left it. */
  readIfChanged(): Change[] | undefined {
    const size = statSync(this.path, { throwIfNoEntry: false })?.size ?? 0
    if (size === this.sizeBytes) return undefined
    const bytes = size ? readFileSync(this.path) : Buffer.alloc(0)
    this.sizeBytes = bytes.length
    return bytes.toString().split('\n').flatMap(changeIn)
  }

  append(change: Change): void {
    const line = Buffer.from(lineOf(change))
    if (!this.sizeBytes) mkdirSync(dirname(this.path), { recursive: true })
    appendFileSync(this.path, line, { mode: 0o600 })
    this.sizeBytes += line.length
  }

  /** A power cut leaves the old file or the new, whole. */
  rewrite(changes: Change[]): void {
    const bytes = Buffer.from(changes.map(lineOf).join(''))
    writeFileSync(this.#draft, bytes, { mode: 0o600, flush: true })
    renameSync(this.#draft, this.path)
    this.sizeBytes = bytes.length
  }

  remove(): void {
    for (const path of [this.path, this.#draft]) rmSync(path, { force: true })
    this.sizeBytes = 0
  }
}
