import { crc32 } from 'node:zlib'
import type { IndexFile } from './index-file.ts'
import { Scanner } from './scanner.ts'
import { PACKET_BYTES, type StreamFile } from './stream-file.ts'
import { Timeline, type Point } from './timeline.ts'

const BLOCK_BYTES = 2048 * PACKET_BYTES

export async function packetCrcAt(stream: StreamFile, offset: number): Promise<number> {
  return crc32(await stream.read(Buffer.alloc(PACKET_BYTES), offset))
}

/** Reads on through a stream, from its start or from the last point that is known, and adds its points to the file. */
export class Indexer {
  /** In ticks. */
  endTime = 0
  readonly #stream: StreamFile
  readonly #file: IndexFile
  readonly #scanner: Scanner
  readonly #timeline: Timeline
  readonly #block = Buffer.allocUnsafeSlow(BLOCK_BYTES)
  #offset: number

  constructor(stream: StreamFile, file: IndexFile, last?: Point) {
    this.#stream = stream
    this.#file = file
    this.#scanner = new Scanner(last)
    this.#timeline = new Timeline(last)
    this.#offset = last?.tablesOffset ?? 0
  }

  /** Does one block. False when there is no more. */
  async step(): Promise<boolean> {
    const offset = Math.max(this.#offset, this.#stream.start)
    const { units, usedBytes } = this.#scanner.scan(await this.#stream.read(this.#block, offset), offset)
    this.#offset = offset + usedBytes
    const records = this.#timeline
      .take(units)
      .map(async (point) => ({ ...point, packetCrc: await packetCrcAt(this.#stream, point.offset) }))
    await this.#file.append(await Promise.all(records))
    this.endTime = this.#timeline.end
    return usedBytes > 0
  }
}
