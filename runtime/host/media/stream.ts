import { rm } from 'node:fs/promises'
import { isDeepStrictEqual } from 'node:util'
import { NamedError } from '../../protocol/calls.ts'
import type { Programme } from '../../protocol/multiplex.ts'
import type { OpenedStream, StreamReport, StreamTrack } from '../../protocol/streams.ts'
import type { Drivers } from '../drivers/supervisor.ts'
import { Player, type PlayerReport } from '../player/player.ts'
import { indexPathOf } from '../tapes/index/tape-index.ts'
import { TICKS_PER_MS, wrap } from '../tapes/index/ticks.ts'
import type { Captions } from './captions.ts'
import { failureOf, StreamError } from './faults.ts'
import type { Presentation } from './presentation.ts'
import { Spool } from './spool.ts'

const AHEAD_MS = 30_000
/** At first the decoder hears of each packet at once, and not only at the player's next tick. */
const EAGER_MS = 500
/** After starving for this long, a lower bit rate is tried. */
const STEP_DOWN_MS = 1500

export interface StreamParts {
  drivers: Pick<Drivers, 'call'>
  presentation: Presentation
  captions: Captions
  path: string
  ringBytes: number
  jumped(): void
  report(report: StreamReport): void
}

/** A passage in the spool, and its player. */
interface Run {
  spool: Spool
  player: Player
  /** The time in the media at which the spool starts. */
  startMs: number
  /** Where the player's first move goes. Undefined after it. */
  entryMs?: number
}

/** Plays a presentation. A seek beyond the spool, or another choice of tracks, fills the spool anew. */
export class Stream {
  #run: Run | undefined
  #spool: Spool | undefined
  #loading = new AbortController()
  /** Loads follow one another, since they share a file. */
  #loaded: Promise<unknown> = Promise.resolve()
  #programme: Programme | undefined
  #wanted: { decoder: number; speed: 0 | 1 } | undefined
  #positionMs = 0
  #state: StreamReport['state'] = 'buffering'
  #starvedSinceMs: number | undefined

  constructor(
    private readonly id: number,
    private readonly parts: StreamParts,
    /** Aborted before it is closed. */
    private readonly life: AbortSignal,
  ) {
    life.addEventListener('abort', () => this.#loading.abort(life.reason))
  }

  get #tracks(): StreamTrack[] {
    return [...this.parts.presentation.tracks, ...this.parts.captions.tracks]
  }

  async open(positionMs: number): Promise<OpenedStream> {
    const { drivers, presentation, path, ringBytes } = this.parts
    const { durationMs, isLive } = presentation
    const programme = await this.#load(isLive ? 0 : positionMs)
    await drivers.call('player.load', { player: this.id, path, ringBytes })
    return { programme, durationMs, isLive, tracks: this.#tracks }
  }

  async move(decoder: number, speed: number, positionMs?: number): Promise<void> {
    this.#wanted = { decoder, speed: speed ? 1 : 0 }
    const run = this.#run
    const { isLive } = this.parts.presentation
    if (this.#state === 'failed') return this.#reload(isLive ? this.#positionMs : (positionMs ?? this.#positionMs))
    if (!run) return positionMs === undefined || isLive ? undefined : this.#reload(positionMs)
    if (positionMs === undefined) return this.#drive(run)
    const { fromMs, toMs } = run.spool.index.extent
    const timeMs = positionMs - run.startMs
    const isSpooled = (timeMs >= fromMs || (!fromMs && !run.startMs)) && timeMs <= toMs
    return isSpooled || isLive || timeMs === run.entryMs ? this.#drive(run, timeMs) : this.#reload(positionMs)
  }

  async selectTrack(kind: StreamTrack['kind'], id: string | null): Promise<StreamTrack[]> {
    const { presentation, captions } = this.parts
    const before = this.#tracks
    if (id !== null && !before.some((track) => track.kind === kind && track.id === id))
      throw new NamedError('NotFoundError', `The stream has no ${kind} track ${id}`)
    if (kind === 'subtitles') await captions.select(id, this.life)
    else {
      presentation.select?.(kind, id)
      if (!isDeepStrictEqual(before, this.#tracks)) this.#reload(this.#positionMs)
    }
    return this.#tracks
  }

  async close(): Promise<void> {
    const { path, captions } = this.parts
    captions.close()
    await this.#loaded
    await this.#unload()
    await Promise.allSettled([rm(path), rm(indexPathOf(path))])
  }

  async #drive(run: Run, timeMs = run.entryMs): Promise<void> {
    if (!this.#wanted) return
    run.entryMs = undefined
    if (timeMs !== undefined) run.spool.playedTo(timeMs)
    await run.player.move(this.#wanted.decoder, this.#wanted.speed, timeMs)
  }

  /** It does not hold up the caller, who hears by reports how it goes. */
  #reload(positionMs: number): void {
    const loading = this.#load(positionMs)
    const { signal } = this.#loading
    this.#report('buffering')
    loading
      .then(() => (this.#run && !signal.aborted ? this.#drive(this.#run) : undefined))
      .catch((error: unknown) => signal.aborted || this.#report('failed', { failure: failureOf(error) }))
  }

  #load(wantedMs: number): Promise<Programme> {
    this.#loading.abort()
    const { signal } = (this.#loading = new AbortController())
    const player = this.#run?.player
    const positionMs = Math.max(0, Math.min(wantedMs, this.parts.presentation.durationMs ?? Infinity))
    this.#run = this.#starvedSinceMs = undefined
    this.#positionMs = positionMs
    const loading = this.#loaded.then(async () => {
      await player?.close()
      // The drivers must let go of what is about to be written over.
      if (player) await this.parts.drivers.call('player.seek', { player: this.id, offset: 0, end: 0 })
      await this.#unload()
      this.life.throwIfAborted()
      signal.throwIfAborted()
      return this.#start(positionMs, signal)
    })
    this.#loaded = loading.catch(() => {})
    return loading
  }

  async #unload(): Promise<void> {
    await this.#run?.player.close()
    await this.#spool?.close()
    this.#run = this.#spool = undefined
  }

  async #start(positionMs: number, signal: AbortSignal): Promise<Programme> {
    const { drivers, presentation, path, ringBytes } = this.parts
    const { isLive } = presentation
    const spool = (this.#spool = await Spool.open(path, { ringBytes, aheadMs: isLive ? Infinity : AHEAD_MS }))
    signal.throwIfAborted()
    const passage = await presentation.read(positionMs, signal)
    const { index } = spool
    spool.fill(passage.chunks, signal)
    await spool.reach(0)
    const [first, found] = await Promise.all([index.find(0), index.programmeAt(0)])
    signal.throwIfAborted()
    if (!first || !found) throw spool.fault ?? new StreamError('format', 'The stream has no picture or sound')
    const { originPts } = passage
    const exactMs = originPts === undefined ? passage.startMs : wrap(first.pts - originPts) / TICKS_PER_MS
    const startMs = Math.round(isLive ? positionMs : exactMs)
    await spool.reach(positionMs - startMs)
    signal.throwIfAborted()

    const tape = {
      index,
      path,
      ringBytes,
      get isGrowing() {
        return spool.isGrowing
      },
      release() {},
    }
    const programme = (this.#programme ??= found)
    const player = new Player(this.id, tape, programme, {
      drivers,
      jumped: () => this.parts.jumped(),
      report: (report) => run === this.#run && this.#hear(run, report),
    })
    const run: Run = (this.#run = { spool, player, startMs, entryMs: positionMs - startMs })
    const eagerUntilMs = performance.now() + EAGER_MS
    const stopListening = spool.on('grew', () => (performance.now() < eagerUntilMs ? player.hurry() : stopListening()))
    return programme
  }

  #hear(run: Run, { positionMs, edge, programme, hasFailed, isStarved }: PlayerReport): void {
    const { spool, startMs } = run
    this.#positionMs = startMs + positionMs
    this.#programme = programme ?? this.#programme
    spool.playedTo(positionMs)
    if (hasFailed) return this.#report('failed', { failure: failureOf(new Error('The spool cannot be read')) })
    // What had arrived before a fault is played first.
    if (edge === 'end' && spool.fault) return this.#report('failed', { failure: failureOf(spool.fault) })
    if (edge === 'end') return this.#report('ended')
    if (edge === 'start') return void this.#drive(run)
    this.#starvedSinceMs = isStarved ? (this.#starvedSinceMs ?? performance.now()) : undefined
    if (performance.now() - (this.#starvedSinceMs ?? Infinity) > STEP_DOWN_MS && this.parts.presentation.stepDown?.())
      return this.#reload(this.#positionMs)
    this.#report(!this.#wanted?.speed ? 'paused' : isStarved ? 'buffering' : 'playing', programme && { programme })
  }

  #report(state: StreamReport['state'], news?: Pick<StreamReport, 'programme' | 'failure'>): void {
    if (this.life.aborted) return
    const positionMs = this.#positionMs
    const { fromMs, toMs } = this.#run?.spool.index.extent ?? { fromMs: 0, toMs: 0 }
    const startMs = this.#run?.startMs ?? positionMs
    const buffered = { fromMs: startMs + fromMs, toMs: startMs + toMs }
    this.#state = state
    this.parts.captions.follow(positionMs, state === 'playing')
    this.parts.report({ player: this.id, state, positionMs, buffered, ...news })
  }
}
