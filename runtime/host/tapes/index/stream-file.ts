import { open, type FileHandle } from 'node:fs/promises'

export const PACKET_BYTES = 188
/** A ring's writer is ahead of what it has told, so the oldest eighth, up to this much, counts as gone. */
const MAX_MARGIN_BYTES = 8 << 20

/** A tape's bytes, by offsets that only rise: a ring keeps each at its offset modulo the ring's size. */
export class StreamFile {
  end = 0
  readonly #file: FileHandle
  readonly #ringBytes: number

  private constructor(file: FileHandle, ringBytes: number) {
    this.#file = file
    this.#ringBytes = ringBytes
  }

  static async open(path: string, ringBytes = Infinity): Promise<StreamFile> {
    return new StreamFile(await open(path, 'r'), ringBytes)
  }

  /** The oldest offset that is safe to read. */
  get start(): number {
    const keptBytes = this.#ringBytes - Math.min(this.#ringBytes / 8, MAX_MARGIN_BYTES)
    return Math.max(0, Math.ceil((this.end - keptBytes) / PACKET_BYTES) * PACKET_BYTES)
  }

  get sizeBytes(): number {
    return Math.min(this.end, this.#ringBytes)
  }

  async measure(writtenBytes?: number): Promise<void> {
    this.end = Math.max(this.end, writtenBytes ?? (await this.#file.stat()).size)
  }

  /** The part of `buffer` that could be filled. */
  async read(buffer: Buffer, offset: number): Promise<Buffer> {
    const wanted = Math.min(buffer.length, this.end - offset)
    let size = 0
    while (size < wanted) {
      const position = (offset + size) % this.#ringBytes
      const length = Math.min(wanted - size, this.#ringBytes - position)
      const { bytesRead } = await this.#file.read(buffer, size, length, position)
      if (!bytesRead) break
      size += bytesRead
    }
    return buffer.subarray(0, size)
  }

  close(): Promise<void> {
    return this.#file.close()
  }
}
