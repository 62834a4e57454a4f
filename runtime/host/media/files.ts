// MP4, Matroska and audio, as files or as internet radio, by way of the remuxer.

import type { Download, Fetcher } from './fetcher.ts'
import type { Presentation } from './presentation.ts'
import { Remuxer, type FileSource, type RemuxSource } from './remux/remuxer.ts'
import { endless, firstUse } from './transport.ts'

/** Picture, sound and index may lie far apart in a file, and each is read in order. */
const MAX_CURSORS = 3
/** Reading through this much is quicker than asking anew. */
const MAX_SKIP_BYTES = 256 << 10

interface Cursor {
  /** Of `unread`. */
  offset: number
  unread: Buffer
  chunks: Download['chunks']
  drop(): void
}

export interface RemoteFile {
  url: string
  size?: number
  /** A download from its start that is under way. */
  first?: Pick<Cursor, 'chunks' | 'drop'>
}

export async function* remuxed(remuxer: Remuxer): AsyncGenerator<Buffer, void> {
  try {
    for (let block; (block = await remuxer.read());) yield block.packets
  } finally {
    remuxer.close()
  }
}

function sourceOf(fetcher: Fetcher, { url, size, first }: RemoteFile, signal: AbortSignal): FileSource {
  /** The last used comes last. */
  const cursors: Cursor[] = first ? [{ offset: 0, unread: Buffer.alloc(0), ...first }] : []
  signal.addEventListener('abort', () => cursors.forEach((cursor) => cursor.drop()))

  async function cursorAt(offset: number): Promise<Cursor> {
    const index = cursors.findIndex((near) => offset >= near.offset && offset - near.offset <= MAX_SKIP_BYTES)
    const [found] = index < 0 ? [] : cursors.splice(index, 1)
    const request = new AbortController()
    const cursor = found ?? { offset, unread: Buffer.alloc(0), chunks: download(), drop: () => request.abort() }
    async function* download(): Download['chunks'] {
      signal.throwIfAborted()
      yield* (await fetcher.open(url, request.signal, { offset })).chunks
    }
    if (cursors.push(cursor) > MAX_CURSORS) cursors.shift()?.drop()
    while (cursor.offset + cursor.unread.length <= offset) {
      const next = await cursor.chunks.next()
      if (next.done) break
      cursor.offset += cursor.unread.length
      cursor.unread = next.value
    }
    return cursor
  }

  return {
    size,
    async read(offset, length) {
      const cursor = await cursorAt(offset)
      return cursor.unread.subarray(offset - cursor.offset, offset - cursor.offset + length)
    },
  }
}

/** Files that play together. Their remuxer is kept between passages, so that a seek need not read an index again. */
export class FileSet {
  #open: { remuxer: Remuxer; close(): void; isFresh: boolean } | undefined

  constructor(
    private readonly fetcher: Fetcher,
    private files: RemoteFile[],
    private readonly life: AbortSignal,
  ) {}

  /** `signal` ends only the opening. */
  async open(signal: AbortSignal): Promise<{ remuxer: Remuxer; close(): void; isFresh: boolean }> {
    if (this.#open) return this.#open
    signal.throwIfAborted()
    const own = new AbortController()
    const close = (): void => {
      this.life.removeEventListener('abort', close)
      if (!own.signal.aborted) this.#open = undefined
      own.abort()
    }
    const sources: RemuxSource[] = this.files.map((file) => sourceOf(this.fetcher, file, own.signal))
    this.files = this.files.map(({ url, size }) => ({ url, size }))
    signal.addEventListener('abort', close)
    try {
      return (this.#open = { remuxer: await Remuxer.open(sources, { signal: own.signal }), close, isFresh: true })
    } catch (error) {
      close()
      throw error
    } finally {
      signal.removeEventListener('abort', close)
      if (!own.signal.aborted) this.life.addEventListener('abort', close)
    }
  }

  close(): void {
    this.#open?.close()
  }

  readonly read: Presentation['read'] = async (fromMs, signal) => {
    const open = await this.open(signal)
    const { remuxer, isFresh } = open
    open.isFresh = false
    const close = (): void => open.close()
    /** A remuxer that is waiting for the network, or has failed, is of no use to the next passage. */
    async function orClose<Result>(work: () => Promise<Result>): Promise<Result> {
      signal.throwIfAborted()
      signal.addEventListener('abort', close)
      try {
        return await work()
      } catch (error) {
        close()
        throw error
      } finally {
        signal.removeEventListener('abort', close)
      }
    }
    async function* chunks(): AsyncGenerator<Buffer, void> {
      for (let block; (block = await orClose(() => remuxer.read()));) yield block.packets
    }
    const startMs = isFresh && !fromMs ? remuxer.media.startMs : await orClose(() => remuxer.seek(fromMs))
    return { startMs, chunks: chunks() }
  }
}

export async function openFile(
  fetcher: Fetcher,
  url: string,
  download: Download,
  drop: () => void,
  life: AbortSignal,
): Promise<Presentation> {
  const { size, isRadio, chunks } = download
  if (size !== undefined && !isRadio) {
    const files = new FileSet(fetcher, [{ url, size, first: { chunks, drop } }], life)
    const { durationMs } = (await files.open(life)).remuxer.media
    return { durationMs, isLive: false, tracks: [], read: files.read }
  }
  const take = firstUse(download, drop)
  return {
    durationMs: null,
    isLive: isRadio,
    tracks: [],
    async read(_, signal) {
      const first = take(signal) ?? (await fetcher.open(url, signal))
      const feed = isRadio ? endless(fetcher, url, signal, first) : first.chunks
      return { startMs: 0, chunks: remuxed(await Remuxer.open([{ feed }], { signal })) }
    },
  }
}
