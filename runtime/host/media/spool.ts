import { open, type FileHandle } from 'node:fs/promises'
import { Emitter } from '../../protocol/calls.ts'
import { PACKET_BYTES } from '../tapes/index/stream-file.ts'
import { TapeIndex } from '../tapes/index/tape-index.ts'
import { StreamError } from './faults.ts'
import { wholePackets } from './packets.ts'

/** 94 MiB. Up to half lies ahead of the picture, and the rest is kept for going back. */
export const SPOOL_BYTES = PACKET_BYTES << 19

export interface SpoolLimits {
  ringBytes: number
  aheadMs: number
}

/** One passage on disk, as a tape: a ring that is filled no faster than it is played. Times are the tape's. */
export class Spool extends Emitter<{ grew: null }> {
  isGrowing = true
  /** What stopped it short of the end. */
  fault: unknown
  #positionMs = 0
  #filling: Promise<void> = Promise.resolve()
  #wake = (): void => {}

  private constructor(
    readonly index: TapeIndex,
    private readonly file: FileHandle,
    private readonly limits: SpoolLimits,
  ) {
    super()
  }

  /** The file stays the same one, as the drivers may have it open. */
  static async open(path: string, limits: SpoolLimits): Promise<Spool> {
    const file = await open(path, 'w')
    try {
      return new Spool(await TapeIndex.open(path, { ringBytes: limits.ringBytes, writtenBytes: 0 }), file, limits)
    } catch (error) {
      await file.close()
      throw error
    }
  }

  fill(chunks: AsyncIterable<Uint8Array>, signal: AbortSignal): void {
    signal.addEventListener('abort', () => this.#wake())
    this.#filling = this.#fill(chunks, signal)
      .catch((error: unknown) => void (this.fault = error))
      .then(() => {
        this.isGrowing = false
        this.emit('grew', null)
      })
  }

  /** What lies before this time may be written over. */
  playedTo(positionMs: number): void {
    this.#positionMs = positionMs
    this.#wake()
  }

  /** Resolves once it holds something past `timeMs`, or all that it ever will. */
  async reach(timeMs: number): Promise<void> {
    while (this.isGrowing && this.index.extent.toMs <= timeMs) {
      this.playedTo(timeMs)
      await new Promise<void>((resolve) => {
        const stopListening = this.on('grew', () => resolve(stopListening()))
      })
    }
  }

  /** Abort its filling first. */
  async close(): Promise<void> {
    await this.#filling
    await Promise.allSettled([this.index.close(), this.file.close()])
  }

  async #fill(chunks: AsyncIterable<Uint8Array>, signal: AbortSignal): Promise<void> {
    let end = 0
    for await (const packets of wholePackets(chunks)) {
      await this.#write(packets, end)
      await this.index.catchUp((end += packets.length))
      this.emit('grew', null)
      for (;;) {
        const woken = new Promise<void>((resolve) => (this.#wake = resolve))
        signal.throwIfAborted()
        if (!(await this.#isFull())) break
        await woken
      }
    }
  }

  async #write(packets: Buffer, offset: number): Promise<void> {
    const { ringBytes } = this.limits
    for (let at = 0; at < packets.length;) {
      const position = (offset + at) % ringBytes
      const length = Math.min(packets.length - at, ringBytes - position)
      at += (await this.file.write(packets, at, length, position)).bytesWritten
    }
  }

  async #isFull(): Promise<boolean> {
    const { extent, endOffset } = this.index
    const { ringBytes, aheadMs } = this.limits
    if (extent.toMs - this.#positionMs > aheadMs) return true
    if (endOffset <= ringBytes / 2) return false
    const playing = await this.index.find(this.#positionMs)
    if (playing && endOffset - playing.offset <= ringBytes / 2) return false
    if (playing && extent.toMs > this.#positionMs && (await this.index.next(playing))) return true
    throw new StreamError('format', `The stream goes ${ringBytes / 2} bytes without a picture or sound to start from`)
  }
}
