import { Emitter, NamedError, type Handlers, type ParamsOf } from '../../protocol/calls.ts'
import { STREAM_ERRORS, type OpenedStream, type StreamHostEvents, type StreamServices } from '../../protocol/streams.ts'
import type { Drivers } from '../drivers/supervisor.ts'
import type { Compositor } from '../painter/compositor.ts'
import type { Subtitles } from '../subtitles/subtitles.ts'
import type { TapePlaces, Tapes } from '../tapes/tapes.ts'
import { failureOf } from './faults.ts'
import type { Patience } from './fetcher.ts'
import type { Stream } from './stream.ts'

export const STREAM_EVENTS = ['stream.moved', 'stream.recorded'] as const

/** As many as the drivers have players. */
const MAX_STREAMS = 8

export interface StreamsParts {
  drivers: Pick<Drivers, 'call' | 'on'>
  places: Pick<TapePlaces, 'pathOf'>
  tapes: Pick<Tapes, 'append'>
  subtitles: Pick<Subtitles, 'forgetCues'>
  compositor: Pick<Compositor, 'showSubtitle'>
  patience?: Patience
  ringBytes?: number
}

interface Entry {
  life: AbortController
  stream?: Stream
  /** Settles when it is open, or has failed to be. */
  opening?: Promise<unknown>
}

function namedError(error: unknown, signal: AbortSignal): NamedError {
  if (signal.aborted) return new NamedError('AbortError', 'The stream was closed')
  const { kind, message } = failureOf(error)
  return new NamedError(STREAM_ERRORS[kind], message)
}

/** The URLs that the core is playing or recording. The code that reads them is loaded with the first. */
export class Streams extends Emitter<StreamHostEvents> {
  readonly services: Handlers<StreamServices> = {
    'stream.open': (params) => this.#open(params),
    'stream.move': async ({ player, decoder, speed, positionMs }) =>
      (await this.#opened(player)).move(decoder, speed, positionMs),
    'stream.selectTrack': async ({ player, kind, id }) => (await this.#opened(player)).selectTrack(kind, id),
    'stream.close': ({ player }) => this.#close(player),
    'stream.record': (params) => this.#record(params),
  }

  readonly #entries = new Map<number, Entry>()
  #spools = 0

  constructor(private readonly parts: StreamsParts) {
    super()
    parts.drivers.on('restarted', () => void this.stopAll())
  }

  async stopAll(): Promise<void> {
    await Promise.allSettled([...this.#entries.keys()].map((player) => this.#close(player)))
  }

  async #opened(player: number): Promise<Stream> {
    await this.#entries.get(player)?.opening
    const stream = this.#entries.get(player)?.stream
    if (!stream) throw new NamedError('InvalidStateError', `Stream ${player} is not open`)
    return stream
  }

  async #open(params: ParamsOf<StreamServices['stream.open']>): Promise<OpenedStream> {
    const { player } = params
    const closing = this.#close(player)
    if (this.#entries.size >= MAX_STREAMS)
      throw new NamedError('QuotaExceededError', `At most ${MAX_STREAMS} streams can be open`)
    const entry: Entry = { life: new AbortController() }
    const opening = closing.then(() => this.#start(entry, params))
    entry.opening = opening.catch(() => {})
    this.#entries.set(player, entry)
    try {
      return await opening
    } catch (error) {
      const failure = namedError(error, entry.life.signal)
      if (this.#entries.get(player) === entry) await this.#close(player)
      throw failure
    }
  }

  async #start(entry: Entry, params: ParamsOf<StreamServices['stream.open']>): Promise<OpenedStream> {
    const { drivers, places, subtitles, compositor, patience } = this.parts
    const { player, positionMs = 0 } = params
    const { signal } = entry.life
    const { Captions, Stream, SPOOL_BYTES, openSource } = await import('./playing.ts')
    const { presentation, fetcher } = await openSource(params, signal, patience)
    const files = [...(params.subtitles ?? []), ...(presentation.subtitles ?? [])]
    entry.stream = new Stream(
      player,
      {
        drivers,
        presentation,
        captions: new Captions(files, fetcher, (cue) => compositor.showSubtitle(cue)),
        // Beside the time-shift buffers, whose numbers are positive, so that a crash's are swept up with theirs.
        path: places.pathOf({ kind: 'buffer', id: -++this.#spools }),
        ringBytes: this.parts.ringBytes ?? SPOOL_BYTES,
        jumped: () => subtitles.forgetCues(player),
        report: (report) => this.emit('stream.moved', report),
      },
      signal,
    )
    return entry.stream.open(positionMs)
  }

  async #close(player: number): Promise<void> {
    const entry = this.#entries.get(player)
    if (!entry) return
    this.#entries.delete(player)
    entry.life.abort()
    await entry.opening
    if (!entry.stream) return
    // It may never have been loaded, or have gone with the drivers.
    await Promise.all([entry.stream.close(), this.parts.drivers.call('player.unload', { player }).catch(() => {})])
  }

  async #record({ tape, ...source }: ParamsOf<StreamServices['stream.record']>): Promise<void> {
    const { patience, tapes } = this.parts
    const life = new AbortController()
    async function* packets(): AsyncGenerator<Buffer, void> {
      const { openSource, wholePackets } = await import('./playing.ts')
      const { presentation } = await openSource(source, life.signal, patience)
      yield* wholePackets((await presentation.read(0, life.signal)).chunks)
    }
    const { begun, ended } = await tapes.append(tape, packets(), () => life.abort())
    const outcome = ended.then(
      () => ({ isStopped: life.signal.aborted, error: undefined }),
      (error: unknown) => ({ isStopped: life.signal.aborted, error }),
    )
    void outcome.then(() => life.abort())
    if (!(await begun)) {
      const { isStopped, error } = await outcome
      if (isStopped) return
      const { kind, message } = failureOf(error ?? new Error('The stream has no picture or sound'))
      throw new NamedError(STREAM_ERRORS[kind], message)
    }
    void outcome.then(({ isStopped, error }) => {
      if (!isStopped) this.emit('stream.recorded', error ? { tape, failure: failureOf(error) } : { tape })
    })
  }
}
