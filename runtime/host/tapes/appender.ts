import { open, statfs, type FileHandle } from 'node:fs/promises'
import type { DiskFault, Extent } from '../../protocol/tapes.ts'
import { PACKET_BYTES } from './index/stream-file.ts'
import type { OpenTape } from './shelf.ts'

const SYNC_MS = 1000
const FAULTS: Record<string, DiskFault> = {
  ENOSPC: 'no-space',
  EDQUOT: 'no-space',
  EFBIG: 'no-space',
  ENOENT: 'disk-removed',
  ENODEV: 'disk-removed',
}

export interface AppenderParts {
  path: string
  reserveBytes: number
  open(): Promise<OpenTape>
  /** Ends the packets. */
  abort(): void
  advanced(): void
  failed(fault: DiskFault): void
}

/** A recording that the host writes itself, from packets that come by no tuner. */
export class Appender {
  isWriting = true
  /** False if it ended with nothing written. */
  readonly begun: Promise<boolean>
  /** Rejects with the fault of the packets' source. The disk's go to `failed`. */
  readonly ended: Promise<void>
  #tape: OpenTape | undefined
  #file: FileHandle | undefined
  #syncedAtMs = -Infinity

  constructor(
    packets: AsyncIterable<Uint8Array>,
    private readonly parts: AppenderParts,
  ) {
    let begin: (hasBegun: boolean) => void = () => {}
    this.begun = new Promise((resolve) => (begin = resolve))
    this.ended = this.#copy(packets, () => begin(true)).finally(() => begin(false))
  }

  get extent(): Extent | undefined {
    return this.#tape?.index.extent
  }

  async stop(): Promise<void> {
    this.parts.abort()
    await this.ended.catch(() => {})
    await this.#tape?.release()
  }

  async #copy(packets: AsyncIterable<Uint8Array>, wrote: () => void): Promise<void> {
    let fault: DiskFault | undefined
    try {
      for await (const block of packets) {
        fault = await this.#write(block).then(
          () => undefined,
          ({ code = '' }: NodeJS.ErrnoException) => FAULTS[code] ?? 'disk-error',
        )
        if (fault) return this.parts.abort()
        wrote()
      }
    } finally {
      await this.#file?.datasync().catch(() => {})
      await this.#file?.close().catch(() => {})
      this.isWriting = false
      if (fault) this.parts.failed(fault)
    }
  }

  async #write(block: Uint8Array): Promise<void> {
    const { path, reserveBytes } = this.parts
    if (!this.#file) {
      this.#file = await open(path, 'a')
      const { size } = await this.#file.stat()
      await this.#file.truncate(size - (size % PACKET_BYTES))
    }
    if (performance.now() - this.#syncedAtMs >= SYNC_MS) {
      this.#syncedAtMs = performance.now()
      const [{ bavail, bsize }] = await Promise.all([statfs(path), this.#file.datasync()])
      if (bavail * bsize < reserveBytes) throw Object.assign(new Error('Only the reserve is free'), { code: 'ENOSPC' })
    }
    await this.#file.appendFile(block)
    // The stream matters more: its index can be made again.
    this.#tape ??= await this.parts.open().catch(() => undefined)
    await this.#tape?.index.catchUp().catch(() => {})
    this.parts.advanced()
  }
}
