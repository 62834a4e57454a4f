import type { RemuxSource } from './types.ts'

/** Either kind of source, as the program reads it. */
export interface Reader {
  read(offset: number, length: number): Promise<Uint8Array>
  close(): void
}

export function readerOf(source: RemuxSource): Reader {
  if ('read' in source)
    return {
      read: async (offset, length) =>
        offset >= (source.size ?? Infinity)
          ? new Uint8Array()
          : (await source.read(offset, Math.min(length, (source.size ?? Infinity) - offset))).subarray(0, length),
      close: () => undefined,
    }
  const feed = source.feed[Symbol.asyncIterator]()
  let unread: Uint8Array = new Uint8Array()
  return {
    async read(_offset, length) {
      while (!unread.length) {
        const next = await feed.next()
        if (next.done) break
        unread = next.value
      }
      const bytes = unread.subarray(0, length)
      unread = unread.subarray(bytes.length)
      return bytes
    },
    close: () => void feed.return?.().catch(() => undefined),
  }
}
