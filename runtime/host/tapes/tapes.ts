import { rm, stat } from 'node:fs/promises'
import { Emitter, NamedError, type Handlers, type ParamsOf } from '../../protocol/calls.ts'
import type { TapeSetup } from '../../protocol/drivers.ts'
import type { Extent, Tape, TapeHostEvents, TapeServices } from '../../protocol/tapes.ts'
import type { Drivers } from '../drivers/supervisor.ts'
import { Appender } from './appender.ts'
import { indexPathOf } from './index/tape-index.ts'
import { keyOf, Shelf, type OpenTape } from './shelf.ts'
import { TapeWriter } from './tape-writer.ts'

export const TAPE_EVENTS = ['tape.grew', 'tape.failed'] as const

const PACKET_BYTES = 188
const GREW_PERIOD_MS = 900
const NOTHING: Extent = { fromMs: 0, toMs: 0, sizeBytes: 0 }

/** Far from the core's routes, which count up from 1. */
let nextRoute = 0xc0000000

export interface TapePlaces {
  pathOf(tape: Tape): string
  readonly reserveBytes: number
  readonly bufferBytes: number
}

type Start = ParamsOf<TapeServices['tape.start']>

/** The recordings and time-shift buffers that are being written or read. `advanced` follows each step of an index. */
export class Tapes extends Emitter<TapeHostEvents & { advanced: { tape: Tape } }> {
  readonly services: Handlers<TapeServices> = {
    'tape.start': (params) => this.#inTurn(params.tape, () => this.#start(params)),
    'tape.update': ({ tape, pmtPid }) => this.#inTurn(tape, () => this.#update(tape, pmtPid)),
    'tape.stop': ({ tape }) => this.#inTurn(tape, () => this.#stop(tape)),
  }

  readonly #drivers: Pick<Drivers, 'call' | 'on'>
  readonly #places: TapePlaces
  readonly #shelf = new Shelf()
  readonly #writers = new Map<string, { tape: Tape; writer: TapeWriter }>()
  readonly #appenders = new Map<string, { tape: Tape; appender: Appender }>()
  readonly #turns = new Map<string, Promise<unknown>>()

  constructor({ drivers, places }: { drivers: Pick<Drivers, 'call' | 'on'>; places: TapePlaces }) {
    super()
    this.#drivers = drivers
    this.#places = places
  }

  get recordingsUnderWay(): Tape[] {
    const written = [...this.#writers.values()].filter(({ writer }) => writer.route !== undefined)
    const appended = [...this.#appenders.values()].filter(({ appender }) => appender.isWriting)
    return [...written, ...appended].map(({ tape }) => tape).filter(({ kind }) => kind === 'recording')
  }

  async use(tape: Tape): Promise<OpenTape & { readonly isGrowing: boolean }> {
    await this.#turns.get(keyOf(tape))
    if (tape.kind === 'buffer' && !this.#writerOf(tape))
      throw new NamedError('NotFoundError', `There is no time-shift buffer ${tape.id}`)
    const isGrowing = (): boolean =>
      this.#writerOf(tape)?.route !== undefined || !!this.#appenders.get(keyOf(tape))?.appender.isWriting
    return {
      ...(await this.#open(tape)),
      get isGrowing() {
        return isGrowing()
      },
    }
  }

  /** Writes whole packets after whatever is on a recording, until they end or `tape.stop` calls `abort`. */
  append(tape: Tape, packets: AsyncIterable<Uint8Array>, abort: () => void): Promise<Appender> {
    return this.#inTurn(tape, async () => {
      if (tape.kind !== 'recording') throw new NamedError('NotSupportedError', 'Only a recording can be appended to')
      await this.#stopAppending(tape)
      const advanced = this.#tellerOf(tape)
      const appender: Appender = new Appender(packets, {
        path: this.#places.pathOf(tape),
        reserveBytes: this.#places.reserveBytes,
        open: () => this.#open(tape),
        abort,
        advanced: () => advanced(appender.extent ?? NOTHING, true),
        failed: (fault) => this.emit('tape.failed', { tape, fault, extent: appender.extent ?? NOTHING }),
      })
      this.#appenders.set(keyOf(tape), { tape, appender })
      return appender
    })
  }

  /** Mends its index if need be. A tape that cannot be read is empty. */
  async measure(tape: Tape): Promise<Extent> {
    const opened = await this.#open(tape).catch(() => undefined)
    const extent = opened?.index.extent ?? NOTHING
    await opened?.release()
    return extent
  }

  /** `spared` are the ids of recordings that go on. */
  async stopAll(spared: number[] = []): Promise<void> {
    await Promise.all(this.#turns.values())
    const written = [...this.#writers.values(), ...this.#appenders.values()].filter(
      ({ tape }) => tape.kind !== 'recording' || !spared.includes(tape.id),
    )
    await Promise.allSettled(written.map(({ tape }) => this.#inTurn(tape, () => this.#stop(tape))))
  }

  #writerOf(tape: Tape): TapeWriter | undefined {
    return this.#writers.get(keyOf(tape))?.writer
  }

  #ringBytesOf({ kind }: Tape): number | undefined {
    return kind === 'buffer' ? Math.floor(this.#places.bufferBytes / PACKET_BYTES) * PACKET_BYTES : undefined
  }

  async #open(tape: Tape): Promise<OpenTape> {
    return this.#shelf.take(tape, this.#places.pathOf(tape), this.#ringBytesOf(tape))
  }

  /** The calls about one tape take effect in the order that they were made. */
  #inTurn<Result>(tape: Tape, task: () => Promise<Result>): Promise<Result> {
    const key = keyOf(tape)
    const result = (this.#turns.get(key) ?? Promise.resolve()).then(task)
    const turn: Promise<unknown> = result
      .catch(() => {})
      .then(() => this.#turns.get(key) === turn && this.#turns.delete(key))
    this.#turns.set(key, turn)
    return result
  }

  async #start({ tape, tuner, transportStreamId, serviceId, pmtPid, keep }: Start): Promise<void> {
    const path = this.#places.pathOf(tape)
    const ringBytes = this.#ringBytesOf(tape)
    const writer = this.#writerOf(tape) ?? this.#addWriter(tape)
    await writer.stop()
    const endBytes = ringBytes ? writer.endBytes : await wholePacketBytes(path)
    const { reserveBytes } = this.#places
    const setup = { path, transportStreamId, serviceId, pmtPid, reserveBytes, ringBytes, endBytes }
    if (!keep || endBytes || ringBytes) return writer.start(nextRoute++, tuner, setup)
    // In the buffer's turn, so that it is not deleted before the drivers have it open.
    const buffer: Tape = { kind: 'buffer', id: keep.buffer }
    return this.#inTurn(buffer, async () => {
      const kept = await this.#keptPart(buffer, keep.fromMs).catch(() => ({}))
      await writer.start(nextRoute++, tuner, { ...setup, ...kept })
    })
  }

  async #keptPart(buffer: Tape, fromMs: number): Promise<Pick<TapeSetup, 'keepRoute' | 'keepFromBytes'>> {
    const writer = this.#writerOf(buffer)
    if (!writer) return {}
    const { index, release } = await this.#open(buffer)
    try {
      const frame = await index.find(fromMs)
      return frame && writer.route ? { keepRoute: writer.route, keepFromBytes: frame.offset } : {}
    } finally {
      await release()
    }
  }

  #tellerOf(tape: Tape): (extent: Extent, isWriting: boolean) => void {
    let toldAtMs = -Infinity
    return (extent, isWriting) => {
      this.emit('advanced', { tape })
      if (!isWriting || !extent.sizeBytes || performance.now() - toldAtMs < GREW_PERIOD_MS) return
      toldAtMs = performance.now()
      this.emit('tape.grew', { tape, extent })
    }
  }

  #addWriter(tape: Tape): TapeWriter {
    const advanced = this.#tellerOf(tape)
    const writer: TapeWriter = new TapeWriter({
      drivers: this.#drivers,
      open: () => this.#open(tape),
      failed: (fault) => this.emit('tape.failed', { tape, fault, extent: writer.extent }),
      advanced: () => advanced(writer.extent, !!writer.route),
    })
    this.#writers.set(keyOf(tape), { tape, writer })
    return writer
  }

  async #update(tape: Tape, pmtPid: number): Promise<void> {
    const route = this.#writerOf(tape)?.route
    if (route) await this.#drivers.call('tape.update', { route, pmtPid })
  }

  async #stopAppending(tape: Tape): Promise<void> {
    await this.#appenders.get(keyOf(tape))?.appender.stop()
    this.#appenders.delete(keyOf(tape))
  }

  async #stop(tape: Tape): Promise<Extent> {
    await this.#stopAppending(tape)
    const writer = this.#writerOf(tape)
    if (!writer) return tape.kind === 'buffer' ? NOTHING : this.measure(tape)
    await writer.stop()
    const { extent } = writer
    this.#writers.delete(keyOf(tape))
    writer.release()
    if (tape.kind === 'buffer') {
      const path = this.#places.pathOf(tape)
      this.#shelf.forget(tape)
      await Promise.allSettled([rm(path), rm(indexPathOf(path))])
    }
    return extent
  }
}

/** 0 if it cannot be read: the drivers name the fault. */
async function wholePacketBytes(path: string): Promise<number> {
  const { size } = await stat(path).catch(() => ({ size: 0 }))
  return size - (size % PACKET_BYTES)
}
