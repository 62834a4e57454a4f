import { closeSync, openSync, statSync, writeFileSync } from 'node:fs'
import { crc32 } from 'node:zlib'
import { decodeText, fileError, readStart } from '../files.ts'
import { FORMAT, endLine, headerLine, type Build } from './format.ts'

const BATCH_CHARS = 64 << 10
/** The most that a killed process loses. */
const BATCH_MS = 200

function refuseOtherFile(path: string): void {
  const stats = statSync(path, { throwIfNoEntry: false })
  if (stats?.isFile() && stats.size && !decodeText(readStart(path, 64)).includes(FORMAT))
    throw new Error('it holds something other than a trace; name a new file')
}

/** A trace that is being written. It replaces an older trace, but no other file. */
export class TraceFile {
  #fd: number | undefined
  #batch = ''
  #crc = 0
  #timer: NodeJS.Timeout | undefined

  /** `fail` is called once if a write fails, after which nothing more is written. */
  constructor(
    private readonly path: string,
    build: Build,
    private readonly fail: (error: Error) => void,
    mode: 'w' | 'a' = 'w',
  ) {
    try {
      refuseOtherFile(path)
      this.#fd = openSync(path, mode, 0o600)
    } catch (error) {
      throw fileError(`write the trace ${path}`, error)
    }
    this.add(`${headerLine(build)}\n`)
  }

  /** Takes whole lines. */
  add(text: string): void {
    this.#batch += text
    if (this.#batch.length >= BATCH_CHARS) this.#flush()
    else this.#timer ??= setTimeout(() => this.#flush(), BATCH_MS).unref()
  }

  end(reason: string): void {
    this.#flush()
    this.#batch = `${endLine(reason, this.#crc)}\n`
    this.#flush()
    this.#close()
  }

  #flush(): void {
    const bytes = Buffer.from(this.#batch)
    this.#batch = ''
    clearTimeout(this.#timer)
    this.#timer = undefined
    if (this.#fd === undefined || !bytes.length) return
    this.#crc = crc32(bytes, this.#crc)
    try {
      writeFileSync(this.#fd, bytes)
    } catch (error) {
      this.#close()
      this.fail(fileError(`write the trace ${this.path}`, error))
    }
  }

  #close(): void {
    if (this.#fd !== undefined) closeSync(this.#fd)
    this.#fd = undefined
  }
}
