// Makes a single-programme transport stream of MP4, Matroska, audio files and the segments of DASH and HLS.

import { Counters } from './counters.ts'
import { startProgram, type Message, type Program } from './program.ts'
import { readerOf, type Reader } from './reader.ts'
import { RemuxError, type RemuxedBlock, type RemuxedMedia, type RemuxFailure, type RemuxSource } from './types.ts'

export { warmRemuxer } from './program.ts'
export * from './types.ts'

/** The PTS of time 0. Frames that are decoded before it still need timestamps above zero. */
export const ZERO_PTS = 900_000

const MAX_SOURCES = 8
const TIME_BYTES = 8
/** How long the program may be silent. Time spent waiting for a source does not count. */
const HANG_MS = 15_000

export interface RemuxOptions {
  /** Closes it, also while it opens. */
  signal?: AbortSignal
  /** The one whose stream this one carries on, so that the continuity counters do too. */
  follows?: Remuxer
}

const parse = <Body>({ body }: Message): Body => JSON.parse(body.toString()) as Body

function describe(source: RemuxSource): string {
  const offsetMs = Math.round(source.offsetMs ?? 0)
  if ('read' in source) return `file ${offsetMs} ${source.size ?? -1}`
  return `feed ${offsetMs} ${/^[a-z]{3}$/.test(source.language ?? '') ? source.language : 'und'}`
}

/**
 * It works only while a call waits, so the caller sets the pace. Calls are served in order. The first failure closes
 * it, and every later call rejects alike: with a `RemuxError`, or with what a source threw.
 */
export class Remuxer {
  readonly #program: Program = startProgram()
  readonly #readers: Reader[]
  readonly #canSeek: boolean
  readonly #counters: Counters
  readonly #options: RemuxOptions
  #media!: RemuxedMedia
  #state: 'idle' | 'flowing' | 'ended' = 'idle'
  #failure?: { cause: unknown }
  #interrupt?: (cause: unknown) => void
  #queue: Promise<unknown> = Promise.resolve()

  private constructor(sources: RemuxSource[], { follows, ...options }: RemuxOptions) {
    this.#counters = follows ? follows.#counters : new Counters()
    this.#readers = sources.map(readerOf)
    this.#canSeek = sources.every((source) => 'read' in source)
    this.#options = options
    options.signal?.addEventListener('abort', this.close)
  }

  /** Merges the first picture and all the sound of up to eight sources. */
  static async open(sources: RemuxSource[], options: RemuxOptions = {}): Promise<Remuxer> {
    if (!sources.length || sources.length > MAX_SOURCES)
      throw new RangeError(`A remuxer takes 1 to ${MAX_SOURCES} sources, not ${sources.length}`)
    const remuxer = new Remuxer(sources, options)
    if (options.signal?.aborted) remuxer.close()
    remuxer.#media = await remuxer.#inTurn(() => remuxer.#ask<RemuxedMedia>([...sources.map(describe), 'open']))
    return remuxer
  }

  get media(): RemuxedMedia {
    return this.#media
  }

  get pid(): number | undefined {
    return this.#program.pid
  }

  /** The next part of the stream, or undefined at its end. The PAT and PMT come before each key frame. */
  read(): Promise<RemuxedBlock | undefined> {
    return this.#inTurn(async () => {
      while (this.#state !== 'ended') {
        if (this.#state === 'idle') this.#program.send('next')
        const block = await this.#flow()
        if (!block) continue
        this.#counters.renumber(block.packets)
        return block
      }
      return undefined
    })
  }

  /** Goes on from the last key frame at or before that time, and gives its time. Only files can be sought in. */
  async seek(positionMs: number): Promise<number> {
    if (!this.#canSeek) throw new TypeError('A feed cannot be sought in; open a new one')
    if (!Number.isFinite(positionMs)) throw new RangeError(`Cannot seek to ${positionMs}`)
    return this.#inTurn(async () => {
      while (this.#state === 'flowing') await this.#flow()
      this.#state = 'idle'
      return this.#ask<number>([`seek ${Math.round(Math.min(Math.max(positionMs, 0), 2 ** 42))}`])
    })
  }

  readonly close = (): void => this.#fail(new RemuxError('closed', 'The stream was closed'))

  #fail(cause: unknown): void {
    if (this.#failure) return
    this.#failure = { cause }
    this.#options.signal?.removeEventListener('abort', this.close)
    this.#interrupt?.(cause)
    this.#program.kill()
    for (const reader of this.#readers) reader.close()
  }

  #inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const done = this.#queue.then(() => {
      if (this.#failure) throw this.#failure.cause
      return new Promise<Result>((resolve, reject) => {
        // A source may never answer, and closing must not wait for it.
        this.#interrupt = reject
        work().then(resolve, (cause: unknown) => this.#fail(cause))
      })
    })
    this.#queue = done.catch(() => undefined)
    return done
  }

  async #ask<Answer>(lines: string[]): Promise<Answer> {
    for (const line of lines) this.#program.send(line)
    return parse<Answer>(await this.#receive())
  }

  /** Takes one message of the answer to `next`. */
  async #flow(): Promise<RemuxedBlock | undefined> {
    this.#state = 'flowing'
    const message = await this.#receive()
    if (message.type === 'P')
      return { endMs: Number(message.body.readBigInt64BE()), packets: message.body.subarray(TIME_BYTES) }
    this.#state = parse<{ hasEnded: boolean }>(message).hasEnded ? 'ended' : 'idle'
    return undefined
  }

  /** Serves the program's reads until it has something else to say. */
  async #receive(): Promise<Message> {
    for (;;) {
      const message = await this.#program.receive(HANG_MS)
      if (message.type === 'F') {
        const { kind, text } = parse<{ kind: RemuxFailure; text: string }>(message)
        throw new RemuxError(kind, text)
      }
      if (message.type !== 'R') return message
      const { source, offset, length } = parse<{ source: number; offset: number; length: number }>(message)
      const bytes = (await this.#readers[source]?.read(offset, length)) ?? new Uint8Array()
      this.#program.send(`bytes ${bytes.length}`, bytes)
    }
  }
}
