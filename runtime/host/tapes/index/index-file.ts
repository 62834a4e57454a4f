import { constants, open, type FileHandle } from 'node:fs/promises'
import { HEADER, RECORD_BYTES, decodeRecord, encodeRecord, type IndexRecord } from './records.ts'

const ignore = (): undefined => undefined

/**
 * Records by their numbers. With a capacity, the newest take the places of the oldest.
 * What a full or read-only disk refuses stays in memory, so that the tape still plays.
 */
export class IndexFile {
  count = 0
  readonly #file: FileHandle | undefined
  readonly #capacity: number
  #unwritten: IndexRecord[] = []

  private constructor(file: FileHandle | undefined, capacity: number) {
    this.#file = file
    this.#capacity = capacity
  }

  /** A file of another kind or version counts as empty. */
  static async open(path: string, capacity = Infinity): Promise<IndexFile> {
    const file = await open(path, constants.O_RDWR | constants.O_CREAT)
      .catch(() => open(path, 'r'))
      .catch(ignore)
    const index = new IndexFile(file, capacity)
    if (file && (await index.#bytesAt(0, HEADER.length)).equals(HEADER))
      index.count = Math.floor(((await file.stat()).size - HEADER.length) / RECORD_BYTES)
    return index
  }

  get oldest(): number {
    return Math.max(0, this.count - this.#capacity)
  }

  /** Undefined if it is damaged or gone. */
  async read(number: number): Promise<IndexRecord | undefined> {
    const unwritten = this.#unwritten[number - (this.count - this.#unwritten.length)]
    const record = unwritten ?? decodeRecord(await this.#bytesAt(this.#positionOf(number), RECORD_BYTES))
    return record?.number === number ? record : undefined
  }

  async append(records: Omit<IndexRecord, 'number'>[]): Promise<void> {
    if (!records.length) return
    for (const record of records) this.#unwritten.push({ ...record, number: this.count++ })
    await this.#flush().catch(ignore)
    this.#unwritten.splice(0, this.#unwritten.length - this.#capacity)
  }

  /** Keeps the first `count` records, which must be on disk. */
  async truncate(count: number): Promise<void> {
    this.count = count
    this.#unwritten = []
    await this.#file?.truncate(count && this.#positionOf(count)).catch(ignore)
  }

  async close(): Promise<void> {
    await this.#file?.close()
  }

  async #flush(): Promise<void> {
    for (let next = this.#unwritten[0]; this.#file && next; next = this.#unwritten[0]) {
      if (!next.number) await this.#file.write(HEADER, 0, HEADER.length, 0)
      const run = this.#unwritten.slice(0, Math.min(1024, this.#capacity - (next.number % this.#capacity)))
      const { bytesWritten } = await this.#file.writev(run.map(encodeRecord), this.#positionOf(next.number))
      if (bytesWritten < run.length * RECORD_BYTES) return
      this.#unwritten.splice(0, run.length)
    }
  }

  #positionOf(number: number): number {
    return HEADER.length + (number % this.#capacity) * RECORD_BYTES
  }

  /** Zeros where it cannot be read. */
  async #bytesAt(position: number, size: number): Promise<Buffer> {
    const bytes = Buffer.alloc(size)
    await this.#file?.read(bytes, 0, size, position).catch(ignore)
    return bytes
  }
}
