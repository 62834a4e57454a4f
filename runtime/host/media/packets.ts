// Finds transport stream packets (ISO/IEC 13818-1 §2.4.3.2) in bytes that are cut anywhere.

import { PACKET_BYTES } from '../tapes/index/stream-file.ts'

const SYNC_BYTE = 0x47
const SURE_PACKETS = 4
/** Enough to tell any format by. */
export const HEAD_BYTES = (SURE_PACKETS + 1) * PACKET_BYTES

/** Where the first packet starts, or -1 if this is no transport stream. */
export function findPackets(head: Uint8Array): number {
  const count = Math.min(SURE_PACKETS, Math.floor(head.length / PACKET_BYTES))
  const steps = Array.from({ length: count }, (_, index) => index * PACKET_BYTES)
  if (count < 2) return -1
  return head.subarray(0, PACKET_BYTES).findIndex((_, at) => steps.every((step) => head[at + step] === SYNC_BYTE))
}

/** Gives only whole packets, and passes over what lies between them. */
export async function* wholePackets(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Buffer, void> {
  let rest = Buffer.alloc(0)
  let isInSync = false
  for await (const chunk of chunks) {
    const bytes = Buffer.concat([rest, chunk])
    let at = 0
    let size = 0
    // After damage, a sync byte counts only if another follows a packet later.
    while (at + PACKET_BYTES + Number(!isInSync) <= bytes.length) {
      isInSync = bytes[at] === SYNC_BYTE && (isInSync || bytes[at + PACKET_BYTES] === SYNC_BYTE)
      if (isInSync && size !== at) bytes.copyWithin(size, at, at + PACKET_BYTES)
      if (isInSync) size += PACKET_BYTES
      at += isInSync ? PACKET_BYTES : 1
    }
    rest = bytes.subarray(at)
    if (size) yield bytes.subarray(0, size)
  }
}

/** Looks at the start of `chunks`. What it gives back is all of them still. */
export async function peek(
  chunks: AsyncGenerator<Buffer, void>,
  bytes = HEAD_BYTES,
): Promise<{ head: Buffer; chunks: AsyncGenerator<Buffer, void> }> {
  const parts: Buffer[] = []
  for (let size = 0; size < bytes;) {
    const next = await chunks.next()
    if (next.done) break
    parts.push(next.value)
    size += next.value.length
  }
  const head = Buffer.concat(parts)
  async function* all(): AsyncGenerator<Buffer, void> {
    try {
      yield head
      yield* chunks
    } finally {
      await chunks.return()
    }
  }
  return { head, chunks: all() }
}
