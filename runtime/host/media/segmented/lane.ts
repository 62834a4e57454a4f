import { createDecipheriv } from 'node:crypto'
import { setTimeout as pause } from 'node:timers/promises'
import { StreamError } from '../faults.ts'
import type { Fetcher } from '../fetcher.ts'
import type { Lister, Resource, Segment, SegmentList } from './manifest.ts'

const KEY_BYTES = 16
const MIN_RELOAD_MS = 100
const MAX_RELOAD_MS = 10_000
/** A live list that gains nothing in this many reloads, and in the time that a server may be silent, has died. */
const MAX_IDLE_RELOADS = 8
/** A live stream goes on past so many lost segments in a row. */
const MAX_LOST = 3

/** One rendition's segments, in order, as its list grows. */
export class Lane {
  #order: number
  #lost = 0
  #key: { url: string; bytes: Buffer } | undefined

  constructor(
    private readonly fetcher: Fetcher,
    private readonly reload: Lister,
    private list: SegmentList,
    first: Segment | undefined,
    private readonly signal: AbortSignal,
  ) {
    this.#order = first?.order ?? -Infinity
  }

  /** The segment that is due, or undefined at the end. */
  async next(): Promise<Segment | undefined> {
    const { fetcher, signal } = this
    const sinceMs = performance.now()
    for (let reloads = 0; ; reloads++) {
      const { segments, reloadMs } = this.list
      const due = segments[this.#dueIndex()]
      if (due || reloadMs === undefined) return due
      if (reloads >= MAX_IDLE_RELOADS && performance.now() - sinceMs > 2 * fetcher.patience.silenceMs)
        throw new StreamError('network', 'The live stream has stopped growing')
      await pause(Math.min(Math.max(reloadMs || 0, MIN_RELOAD_MS), MAX_RELOAD_MS), undefined, { signal })
      this.list = await this.reload(signal)
      // Wholly before the last list, and not just a stale copy of it: the encoder has started again.
      const [first] = this.list.segments
      if (first && (this.list.segments.at(-1)?.order ?? 0) < (segments[0]?.order ?? -Infinity)) {
        this.#order = first.order
        first.isBreak = true
      }
    }
  }

  /** Reads the segment that `next` gave, and moves on. */
  async *take(segment: Segment): AsyncGenerator<Buffer, void> {
    this.#order = segment.order + 1
    try {
      yield* this.read(segment)
      this.#lost = 0
    } catch (error) {
      const isLost = error instanceof StreamError && error.kind === 'network' && this.list.reloadMs !== undefined
      if (!isLost || ++this.#lost > MAX_LOST) throw error
    }
  }

  async *read({ url, range, key }: Resource): AsyncGenerator<Buffer, void> {
    const decipher = key && createDecipheriv('aes-128-cbc', await this.#keyAt(key.url), key.iv)
    for await (const chunk of (await this.fetcher.open(url, this.signal, range)).chunks)
      yield decipher ? decipher.update(chunk) : chunk
    try {
      if (decipher) yield decipher.final()
    } catch {
      throw new StreamError('format', 'The key does not decrypt the stream')
    }
  }

  #dueIndex(): number {
    const { segments } = this.list
    let [low, high] = [0, segments.length]
    while (low < high) {
      const middle = (low + high) >> 1
      if ((segments[middle]?.order ?? 0) < this.#order) low = middle + 1
      else high = middle
    }
    return low
  }

  async #keyAt(url: string): Promise<Buffer> {
    if (this.#key?.url !== url)
      this.#key = { url, bytes: (await this.fetcher.read(url, this.signal, 1024, 'key')).bytes }
    if (this.#key.bytes.length !== KEY_BYTES) throw new StreamError('format', `The key is not ${KEY_BYTES} bytes long`)
    return this.#key.bytes
  }
}
