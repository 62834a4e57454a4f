// The files that a bench has sent to a board: captures, packages and playlists.

import { appendFile, mkdir } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import * as v from 'valibot'
import { fileError } from '../../host/files.ts'
import { NamedError } from '../../protocol/calls.ts'

const MAX_FILES = 1024
const MAX_BYTES = 8 * 2 ** 30
const MAX_NAME_LENGTH = 100

const piece = v.object({ file: v.optional(v.number()), name: v.string(), bytes: v.instance(Uint8Array) })

export class Uploads {
  readonly #paths: string[] = []
  #bytes = 0
  #lastWrite: Promise<unknown> = Promise.resolve()

  constructor(private readonly folder: string) {}

  async add(params: unknown): Promise<{ file: number; path: string }> {
    const { name, bytes, file = this.#begin(name) } = v.parse(piece, params)
    const path = this.#paths[file]
    if (path === undefined) throw new RangeError(`There is no file ${file}`)
    if ((this.#bytes += bytes.length) > MAX_BYTES)
      throw new NamedError('QuotaExceededError', `A bench may send at most ${MAX_BYTES / 2 ** 30} GB of files`)
    const write = this.#lastWrite.then(async () => {
      await mkdir(dirname(path), { recursive: true })
      await appendFile(path, bytes)
    })
    this.#lastWrite = write.catch(() => {})
    await write.catch((error: unknown) => Promise.reject(fileError(`keep ${name} on the board`, error)))
    return { file, path }
  }

  /** Resolves when nothing is being written. */
  async settled(): Promise<void> {
    await this.#lastWrite
  }

  #begin(name: string): number {
    const file = this.#paths.length
    if (file === MAX_FILES) throw new NamedError('QuotaExceededError', `A bench may send at most ${MAX_FILES} files`)
    // The name only makes the TV's errors recognisable.
    const safeName = name.slice(-MAX_NAME_LENGTH).replace(/[^\w.-]/g, '_')
    this.#paths.push(join(this.folder, `${file}-${safeName}`))
    return file
  }
}
