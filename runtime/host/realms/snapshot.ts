// A realm's memory between two turns. Restoring it is many times as quick as parsing a module again.

const PAGE_BYTES = 4096
const BLANK_PAGE = Buffer.alloc(PAGE_BYTES)

export interface Snapshot {
  /** Stands for all that must be the same where it is restored. */
  key: string
  /** What the module sent as it ran. */
  sent: string[]
  memoryBytes: number
  /** Where each page of `contents` belongs. Any other page is blank. */
  offsets: number[]
  contents: Buffer
}

function pageAt(memory: ArrayBufferLike, offset: number): Buffer {
  return Buffer.from(memory, offset, PAGE_BYTES)
}

export function usedOffsets(memory: ArrayBufferLike): number[] {
  const offsets = Array.from({ length: memory.byteLength / PAGE_BYTES }, (_, page) => page * PAGE_BYTES)
  return offsets.filter((offset) => !pageAt(memory, offset).equals(BLANK_PAGE))
}

/** `formerOffsets` were in use before the module ran, and must be overwritten even if they are blank now. */
export function copyPages(memory: ArrayBufferLike, formerOffsets: number[] = []): Omit<Snapshot, 'key' | 'sent'> {
  const offsets = [...new Set([...formerOffsets, ...usedOffsets(memory)])]
  const contents = Buffer.concat(offsets.map((offset) => pageAt(memory, offset)))
  return { memoryBytes: memory.byteLength, offsets, contents }
}

export function restorePages(memory: ArrayBufferLike, { offsets, contents }: Snapshot): void {
  offsets.forEach((offset, page) => contents.copy(pageAt(memory, offset), 0, page * PAGE_BYTES))
}

/** A line of JSON, then the pages. */
export function encodeSnapshot({ contents, ...header }: Snapshot): Buffer {
  return Buffer.concat([Buffer.from(`${JSON.stringify(header)}\n`), contents])
}

export function decodeSnapshot(bytes: Buffer): Snapshot {
  const end = bytes.indexOf('\n')
  const header = JSON.parse(bytes.toString('utf8', 0, end)) as Omit<Snapshot, 'contents'>
  const contents = bytes.subarray(end + 1)
  if (contents.length !== header.offsets.length * PAGE_BYTES) throw new Error('The snapshot is cut short')
  return { ...header, contents }
}
