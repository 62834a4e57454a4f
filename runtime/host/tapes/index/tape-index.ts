import type { Programme } from '../../../protocol/multiplex.ts'
import type { Extent } from '../../../protocol/tapes.ts'
import { IndexFile } from './index-file.ts'
import { Indexer, packetCrcAt } from './indexer.ts'
import type { IndexRecord } from './records.ts'
import { readProgramme } from './programme.ts'
import { bisect, gallop } from './search.ts'
import { StreamFile } from './stream-file.ts'
import { TICKS_PER_MS, ticksBetween } from './ticks.ts'

/** A ring's index has a record for this much of it, which is less than half a second of any radio service. */
const RING_BYTES_PER_RECORD = 2048
/** 18 hours, at two a second. */
const MAX_RING_RECORDS = 1 << 17
/** A timestamp further than this from where it is expected is garbage. */
const MAX_DRIFT_MS = 60_000

/** A place that playing can start from. */
export interface KeyFrame {
  timeMs: number
  offset: number
  /** To the end of the picture's last packet; other PIDs' packets lie between. */
  bytes: number
  pts: number
  /** False for the points of radio, and of video that is scrambled or missing. */
  isPicture: boolean
  /** Rises at each discontinuity of the timestamps. */
  stretch: number
  /** Where the latest PMT before it starts. */
  tablesOffset: number
  /** Changes with the PMT. */
  pmtCrc: number
}

export const indexPathOf = (streamPath: string): string => `${streamPath}.idx`

const msOf = ({ time }: IndexRecord): number => time / TICKS_PER_MS

function keyFrameOf(record: IndexRecord | undefined): KeyFrame | undefined {
  if (!record) return undefined
  const { offset, bytes, pts, isPicture, stretch, tablesOffset, pmtCrc } = record
  return { timeMs: msOf(record), offset, bytes, pts, isPicture, stretch, tablesOffset, pmtCrc }
}

class DamagedIndex extends Error {}

/** A tape's key frames and times. They are kept in a file beside it, and searched there. */
export class TapeIndex {
  readonly #stream: StreamFile
  readonly #file: IndexFile
  #indexer: Indexer
  /** The oldest record whose bytes are still on the tape. */
  #first: IndexRecord | undefined
  /** Playing asks for one key frame after another, so a search starts where the last ended. */
  #lastFound = 0
  #queue: Promise<unknown> = Promise.resolve()
  #isClosed = false

  private constructor(stream: StreamFile, file: IndexFile) {
    this.#stream = stream
    this.#file = file
    this.#indexer = new Indexer(stream, file)
  }

  /** Keeps what is sound of the index file, and makes the rest. A ring's index is always made anew. */
  static async open(path: string, options: { ringBytes?: number; writtenBytes?: number } = {}): Promise<TapeIndex> {
    const { ringBytes, writtenBytes } = options
    const capacity = ringBytes && Math.min(Math.ceil(ringBytes / RING_BYTES_PER_RECORD), MAX_RING_RECORDS)
    const stream = await StreamFile.open(path, ringBytes)
    const index = new TapeIndex(stream, await IndexFile.open(indexPathOf(path), capacity))
    try {
      await stream.measure(writtenBytes)
      await index.#resume(ringBytes ? 0 : await index.#countSound())
      await index.catchUp(writtenBytes)
      return index
    } catch (error) {
      await index.close()
      throw error
    }
  }

  get extent(): Extent {
    const toMs = Math.floor(this.#indexer.endTime / TICKS_PER_MS)
    const fromMs = this.#first ? Math.min(Math.ceil(msOf(this.#first)), toMs) : toMs
    return { fromMs, toMs, sizeBytes: this.#stream.sizeBytes }
  }

  /** How far the tape is known to be written. */
  get endOffset(): number {
    return this.#stream.end
  }

  /** Indexes what has been added. A ring must be told how many bytes it has been given in all. */
  async catchUp(writtenBytes?: number): Promise<void> {
    await this.#inTurn(() => this.#stream.measure(writtenBytes))
    // A block a turn, so that a seek does not wait for them all.
    while (await this.#inTurn(() => this.#indexer.step()));
    await this.#inTurn(() => this.#findFirst())
  }

  /** The key frame at or before a time, or else the first. */
  async find(timeMs: number): Promise<KeyFrame | undefined> {
    const { fromMs, toMs } = this.extent
    const guess = this.#oldest + Math.floor(((timeMs - fromMs) / (toMs - fromMs)) * (this.#file.count - this.#oldest))
    return keyFrameOf(await this.#inTurn(() => this.#lastOrFirst((record) => msOf(record) <= timeMs, guess)))
  }

  /** The key frame at or before an offset, or else the first. */
  async findOffset(offset: number): Promise<KeyFrame | undefined> {
    return keyFrameOf(await this.#inTurn(() => this.#lastOrFirst((record) => record.offset <= offset)))
  }

  async next({ offset }: Pick<KeyFrame, 'offset'>): Promise<KeyFrame | undefined> {
    return keyFrameOf(await this.#inTurn(async () => this.#at(await this.#search((record) => record.offset <= offset))))
  }

  async previous({ offset }: Pick<KeyFrame, 'offset'>): Promise<KeyFrame | undefined> {
    const find = async (): Promise<IndexRecord | undefined> =>
      this.#at((await this.#search((record) => record.offset < offset)) - 1)
    return keyFrameOf(await this.#inTurn(find))
  }

  /** The time of a timestamp, which may occur more than once on a tape. `nearMs` if it does not occur near there. */
  async timeAt(pts: number, nearMs: number): Promise<number> {
    const around = await this.#inTurn(async () => {
      const after = await this.#search((record) => msOf(record) <= nearMs)
      return Promise.all([-2, -1, 0, 1].map((step) => this.#at(after + step)))
    })
    const distance = (ms: number): number => Math.abs(ms - nearMs)
    const times = (around ?? [])
      .flatMap((record) => (record ? [(record.time + ticksBetween(record.pts, pts)) / TICKS_PER_MS] : []))
      .filter((ms) => distance(ms) <= MAX_DRIFT_MS)
    return times.sort((a, b) => distance(a) - distance(b))[0] ?? nearMs
  }

  /** The tracks, by the PMT in force at an offset. */
  programmeAt(offset: number): Promise<Programme | undefined> {
    return this.#inTurn(async () => {
      const record = await this.#lastOrFirst((candidate) => candidate.offset <= offset)
      return record && readProgramme(this.#stream, record, offset)
    })
  }

  /** After it, nothing is found. */
  async close(): Promise<void> {
    this.#isClosed = true
    await this.#queue
    await Promise.all([this.#stream.close(), this.#file.close()])
  }

  /** Runs one task at a time, and runs it again on a new index if it meets a damaged record. */
  #inTurn<Result>(task: () => Promise<Result>): Promise<Result | undefined> {
    if (this.#isClosed) return Promise.resolve(undefined)
    const result = this.#queue.then(task).catch(async (error: unknown) => {
      if (!(error instanceof DamagedIndex)) throw error
      await this.#rebuild()
      return task()
    })
    this.#queue = result.catch(() => undefined)
    return result
  }

  async #rebuild(): Promise<void> {
    await this.#resume(0)
    while (!this.#isClosed && (await this.#indexer.step()));
    await this.#findFirst()
  }

  async #resume(count: number): Promise<void> {
    await this.#file.truncate(count)
    this.#first = undefined
    this.#indexer = new Indexer(this.#stream, this.#file, count ? await this.#file.read(count - 1) : undefined)
  }

  /** A crash tears the file's end, or leaves it ahead of the stream's. Damage elsewhere shows when it is read. */
  async #countSound(): Promise<number> {
    const isSound = async (number: number): Promise<boolean> => {
      const record = await this.#file.read(number)
      if (!record || record.offset + record.bytes > this.#stream.end) return false
      return record.packetCrc === (await packetCrcAt(this.#stream, record.offset))
    }
    return this.#file.count && (await isSound(0)) ? bisect(1, this.#file.count, isSound) : 0
  }

  async #findFirst(): Promise<void> {
    const { start } = this.#stream
    if (this.#first && this.#first.offset >= start && this.#first.number >= this.#file.oldest) return
    this.#first = await this.#at(await this.#search((record) => record.offset < start))
  }

  get #oldest(): number {
    return Math.max(this.#first?.number ?? 0, this.#file.oldest)
  }

  async #at(number: number): Promise<IndexRecord | undefined> {
    return number >= this.#oldest && number < this.#file.count ? this.#read(number) : undefined
  }

  async #read(number: number): Promise<IndexRecord> {
    const record = await this.#file.read(number)
    if (!record) throw new DamagedIndex('The disk does not keep the index of this tape')
    return record
  }

  /** The number of the first record that fails `holds`. */
  async #search(holds: (record: IndexRecord) => boolean, guess = this.#lastFound): Promise<number> {
    const holdsAt = async (number: number): Promise<boolean> => holds(await this.#read(number))
    return (this.#lastFound = await gallop(this.#oldest, this.#file.count, guess, holdsAt))
  }

  async #lastOrFirst(holds: (record: IndexRecord) => boolean, guess?: number): Promise<IndexRecord | undefined> {
    return this.#at(Math.max(this.#oldest, (await this.#search(holds, guess)) - 1))
  }
}
