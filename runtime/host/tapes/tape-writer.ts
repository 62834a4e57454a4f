import { setTimeout as pause } from 'node:timers/promises'
import { ALL_PIDS, type TapeSetup, type TapeStatus } from '../../protocol/drivers.ts'
import type { DiskFault, Extent } from '../../protocol/tapes.ts'
import type { Drivers } from '../drivers/supervisor.ts'
import type { OpenTape } from './shelf.ts'

/** How long the end of a tape waits for its index, which lies on the same disk. */
const INDEX_PATIENCE_MS = 2000

export interface WriterParts {
  drivers: Pick<Drivers, 'call' | 'on'>
  open(): Promise<OpenTape>
  advanced(): void
  failed(fault: DiskFault): void
}

/** A tape that is being written, through one route after another, and its index kept up with it. */
export class TapeWriter {
  /** While the drivers are writing. */
  route: number | undefined
  endBytes = 0
  #tape: OpenTape | undefined
  #indexing: Promise<void> | undefined
  #isIndexBehind = false
  #ended: Promise<unknown> = Promise.resolve()
  /** Ends the route without word from the drivers. */
  #abandon = (): void => {}

  constructor(private readonly parts: WriterParts) {}

  get extent(): Extent {
    return this.#tape?.index.extent ?? { fromMs: 0, toMs: 0, sizeBytes: this.endBytes }
  }

  /** Resolves once the file is open, or has failed. */
  async start(route: number, tuner: number, setup: TapeSetup): Promise<void> {
    const { drivers } = this.parts
    let hear = (): void => {}
    let end: (state: TapeStatus['state']) => void = () => {}
    const heard = new Promise<void>((resolve) => (hear = resolve))
    const ended = new Promise<TapeStatus['state']>((resolve) => (end = resolve))
    const listeners = [
      drivers.on('restarted', () => end('closed')),
      drivers.on('tape.changed', (status) => {
        if (status.route !== route) return
        this.endBytes = status.endBytes
        if (status.state !== 'writing') return end(status.state)
        void this.#catchUp()
        hear()
      }),
    ]
    this.route = route
    this.#ended = ended.then((state) => {
      for (const stopListening of listeners) stopListening()
      return this.#finish(route, state)
    })
    await drivers
      .call('demux.open', { route, tuner, pids: [ALL_PIDS], sink: 'tape', ...setup })
      .catch((error: unknown) => {
        end('closed')
        throw error
      })
    this.#abandon = () => end('closed')
    await Promise.race([heard, this.#ended])
  }

  /** Resolves once all is on the disk and in the index, or the disk has failed. */
  async stop(): Promise<void> {
    if (this.route !== undefined)
      await this.parts.drivers.call('demux.close', { route: this.route }).catch(this.#abandon)
    await this.#ended
  }

  release(): void {
    void Promise.resolve(this.#indexing).then(() => this.#tape?.release())
  }

  async #finish(route: number, state: TapeStatus['state']): Promise<void> {
    this.route = undefined
    const fault = state === 'closed' || state === 'writing' ? undefined : state
    if (fault) void this.parts.drivers.call('demux.close', { route }).catch(() => {})
    await Promise.race([this.#catchUp(), pause(INDEX_PATIENCE_MS, undefined, { ref: false })])
    if (fault) this.parts.failed(fault)
  }

  /** However often it is asked, one pass runs and at most one waits. */
  #catchUp(): Promise<void> {
    this.#isIndexBehind = true
    return (this.#indexing ??= this.#index())
  }

  async #index(): Promise<void> {
    while (this.#isIndexBehind) {
      this.#isIndexBehind = false
      await this.#indexOnce().catch(() => {}) // The stream matters more: its index can be made again.
    }
    this.#indexing = undefined
  }

  async #indexOnce(): Promise<void> {
    this.#tape ??= await this.parts.open()
    await this.#tape.index.catchUp(this.#tape.ringBytes && this.endBytes)
    this.parts.advanced()
  }
}
