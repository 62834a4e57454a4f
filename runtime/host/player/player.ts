import { isDeepStrictEqual } from 'node:util'
import type { Programme } from '../../protocol/multiplex.ts'
import type { PlayerHostEvents } from '../../protocol/playback.ts'
import type { Drivers } from '../drivers/supervisor.ts'
import type { KeyFrame, TapeIndex } from '../tapes/index/tape-index.ts'
import { findHorizon } from './horizon.ts'

/** Also the least time for which fast forward and rewind show a key frame. */
const TICK_MS = 100
const REPORT_MS = 250
/** A key frame that has not appeared by then is passed over. */
const MAX_STILL_WAIT_MS = 1000

/** A decoder that has had nothing to play for this long is starved. */
const STARVED_MS = 200

export type PlayerReport = PlayerHostEvents['player.moved'] & { isStarved?: boolean }

export interface PlayedTape {
  index: TapeIndex
  path: string
  ringBytes?: number
  readonly isGrowing: boolean
  release(): unknown
}

export interface PlayerParts {
  drivers: Pick<Drivers, 'call'>
  /** What was sent before will not be shown. */
  jumped(): void
  report(report: PlayerReport): void
}

/** It is `held` before its first move, at an edge, and after a failure. */
type Motion =
  { state: 'held' | 'paused' | 'playing' } | { state: 'winding'; speed: number; fromMs: number; since: number }

/** Moves over one tape. Fast forward and rewind are seeks from key frame to key frame, with the decoder paused. */
export class Player {
  #motion: Motion = { state: 'held' }
  #decoder = 0
  #positionMs: number
  /** The key frame that the drivers were last sent to. */
  #sought: { frame: KeyFrame; at: number } | undefined
  /** A key frame that waits a tick, for the core to follow its new PMT. */
  #deferred: KeyFrame | undefined
  #pmtCrc: number | undefined
  #reportedAt = 0
  #drySince: number | undefined
  #isHurrying = false
  #isClosed = false
  #queue: Promise<unknown> = Promise.resolve()
  #timer: NodeJS.Timeout | undefined

  constructor(
    private readonly player: number,
    private readonly tape: PlayedTape,
    private programme: Programme,
    private readonly parts: PlayerParts,
  ) {
    this.#positionMs = tape.index.extent.fromMs
  }

  move(decoder: number, speed: number, positionMs?: number): Promise<void> {
    return this.#inTurn(async () => {
      const { drivers } = this.parts
      const isNewDecoder = decoder !== this.#decoder
      this.#decoder = decoder
      this.#drySince = undefined
      if (speed !== 1) await drivers.call('decoder.pause', { decoder })
      if (positionMs === undefined && this.#motion.state === 'playing') await this.#readPosition()
      const mustSeek = !this.#sought || isNewDecoder || this.#positionMs < this.tape.index.extent.fromMs
      if (positionMs !== undefined || mustSeek) await this.#goTo(positionMs ?? this.#positionMs)
      if (speed === 1) await drivers.call('decoder.pause', { decoder, paused: false })
      this.#motion =
        speed === 0 || speed === 1
          ? { state: speed ? 'playing' : 'paused' }
          : { state: 'winding', speed, fromMs: this.#positionMs, since: performance.now() }
      this.#report()
    })
  }

  /** Sends what the tape has gained, without waiting for the next tick. */
  hurry(): void {
    if (this.#isHurrying || this.#deferred) return
    this.#isHurrying = true
    void this.#inTurn(async () => {
      this.#isHurrying = false
      if (this.#motion.state === 'playing' && !this.#deferred) await this.#play()
    })
  }

  async close(): Promise<void> {
    this.#isClosed = true
    await this.#queue
    clearTimeout(this.#timer)
    await this.tape.release()
  }

  /** Runs one task at a time, and a tick whenever there has been none for a while. */
  #inTurn(task: () => Promise<void>): Promise<void> {
    const result = this.#queue.then(async () => {
      if (this.#isClosed) return
      clearTimeout(this.#timer)
      await task().catch((error: unknown) => this.#fail(error))
      if (this.#isActive) this.#timer = setTimeout(() => void this.#inTurn(() => this.#tick()), TICK_MS)
    })
    return (this.#queue = result)
  }

  get #isActive(): boolean {
    return this.#motion.state !== 'held' || !!this.#deferred
  }

  #fail(error: unknown): void {
    this.#motion = { state: 'held' }
    this.#sought = this.#deferred = undefined
    // When it is the drivers that have gone, the core hears of that, and opens the tape again.
    if (!(error instanceof Error && error.name === 'AbortError')) this.#report({ hasFailed: true })
  }

  async #tick(): Promise<void> {
    const motion = this.#motion
    if (this.#deferred) await this.#seek(this.#deferred)
    else if (motion.state === 'playing') await this.#play()
    else if (motion.state === 'winding') await this.#wind(motion)
    else if (motion.state === 'paused' && this.#positionMs < this.tape.index.extent.fromMs) await this.#hold('start')
    else if (motion.state === 'paused' && this.tape.isGrowing) await this.#offerStill()
    if (this.#isActive && performance.now() - this.#reportedAt >= REPORT_MS) this.#report()
  }

  async #play(): Promise<void> {
    const { player, tape, parts } = this
    const { index, ringBytes, isGrowing } = tape
    const { offset, state } = await parts.drivers.call('player.status', { player })
    if (state === 'failed') throw new Error('The tape cannot be read')
    this.#drySince = state === 'ended' ? (this.#drySince ?? performance.now()) : undefined
    await this.#readPosition()
    if (ringBytes && offset < index.endOffset - ringBytes) return this.#hold('start')
    const sent = await index.findOffset(Math.max(offset - 1, this.#sought?.frame.offset ?? 0))
    if (!sent) return
    const { end, change } = await findHorizon(index, sent)
    if (state === 'ended' && offset >= end) {
      if (change) return this.#show(change)
      if (!isGrowing && end >= index.endOffset) return this.#hold('end')
    }
    await parts.drivers.call('player.extend', { player, end })
  }

  /** A tape that had only just begun may have held too little for the decoder to put its first picture out. */
  async #offerStill(): Promise<void> {
    const sought = this.#sought
    if (!sought || performance.now() - sought.at > MAX_STILL_WAIT_MS) return
    const { end } = await findHorizon(this.tape.index, sought.frame)
    await this.parts.drivers.call('player.extend', { player: this.player, end })
  }

  async #wind({ speed, fromMs, since }: Extract<Motion, { state: 'winding' }>): Promise<void> {
    const targetMs = fromMs + speed * (performance.now() - since)
    const { extent } = this.tape.index
    if (speed < 0 && targetMs <= extent.fromMs) return this.#hold('start')
    if (speed > 0 && targetMs >= extent.toMs) return this.#hold('end')
    const frame = await this.#frameAt(targetMs)
    if (frame.offset !== this.#sought?.frame.offset && (await this.#hasShownStill())) await this.#show(frame)
  }

  async #hasShownStill(): Promise<boolean> {
    const { player, parts } = this
    if ((await parts.drivers.call('player.status', { player })).state === 'failed')
      throw new Error('The tape cannot be read')
    if (!this.#sought?.frame.isPicture || performance.now() - this.#sought.at > MAX_STILL_WAIT_MS) return true
    return (await parts.drivers.call('decoder.status', { decoder: this.#decoder })).video !== 'waiting'
  }

  async #hold(edge: 'start' | 'end'): Promise<void> {
    const { fromMs, toMs } = this.tape.index.extent
    await this.parts.drivers.call('decoder.pause', { decoder: this.#decoder })
    if (edge === 'start') await this.#goTo(fromMs)
    else if (this.#motion.state === 'winding') await this.#goTo(toMs)
    if (edge === 'end') this.#positionMs = toMs
    this.#motion = { state: 'held' }
    this.#report({ edge })
  }

  async #readPosition(): Promise<void> {
    const { pts } = await this.parts.drivers.call('decoder.status', { decoder: this.#decoder })
    if (pts !== null && !this.#deferred)
      this.#positionMs = Math.ceil(await this.tape.index.timeAt(pts, this.#positionMs))
  }

  async #frameAt(timeMs: number): Promise<KeyFrame> {
    const frame = await this.tape.index.find(timeMs)
    if (!frame) throw new Error('The tape has nothing to play')
    return frame
  }

  async #goTo(timeMs: number): Promise<void> {
    await this.#show(await this.#frameAt(timeMs))
  }

  async #show(frame: KeyFrame): Promise<void> {
    // Rounded up, so that going to this position finds this frame again.
    this.#positionMs = Math.ceil(frame.timeMs)
    const programme = frame.pmtCrc === this.#pmtCrc ? undefined : await this.tape.index.programmeAt(frame.offset)
    this.#pmtCrc = frame.pmtCrc
    if (!programme || isDeepStrictEqual(programme, this.programme)) return this.#seek(frame)
    this.programme = programme
    this.#deferred = frame
    this.#report({ programme })
  }

  async #seek(frame: KeyFrame): Promise<void> {
    const { end } = await findHorizon(this.tape.index, frame)
    this.#deferred = undefined
    this.#sought = { frame, at: performance.now() }
    await this.parts.drivers.call('player.seek', { player: this.player, offset: frame.offset, end })
    this.parts.jumped()
  }

  #report(news: Pick<PlayerReport, 'edge' | 'programme' | 'hasFailed'> = {}): void {
    const { extent } = this.tape.index
    const positionMs = Math.min(Math.max(this.#positionMs, extent.fromMs), extent.toMs)
    this.#reportedAt = performance.now()
    const starved = this.#reportedAt - (this.#drySince ?? Infinity) >= STARVED_MS && { isStarved: true }
    if (!this.#isClosed) this.parts.report({ player: this.player, positionMs, extent, ...starved, ...news })
  }
}
