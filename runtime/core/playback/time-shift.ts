import { Emitter, NamedError } from '../../protocol/calls.ts'
import type { Clock } from '../clock.ts'
import type { Port } from '../port.ts'
import type { Content } from '../viewing/feed.ts'
import type { Session } from '../viewing/session.ts'
import { unavailability, type Buffer } from './buffer.ts'
import type { Deck, Edge } from './deck.ts'
import { Player } from './player.ts'

/** After the picture, so that a viewer who is only passing through costs the disk nothing. */
const START_DELAY_MS = 1000
/** For the first key frame to reach the disk. */
const PATIENCE_MS = 5000
/** The start of a full ring is being overwritten, so playback keeps this far from it. */
const MARGIN_MS = 2000
/** Longer than from one report of the position to the next. */
const REPORT_MS = 1500
/** A seek lands on the key frame before it, and a broadcast's times are no more exact than this. */
const SLACK_MS = 2000

/** Pausing and winding a session's live channel. It is live while it has no player. */
export class TimeShift extends Emitter<{ changed: Edge | undefined; ended: null }> implements Deck {
  #player: Player | undefined
  #cancelStart: (() => void) | undefined
  readonly #subscriptions: (() => void)[]

  constructor(
    private readonly port: Port,
    private readonly clock: Clock,
    private readonly session: Session,
    readonly buffer: Buffer,
  ) {
    super()
    this.#subscriptions = [
      session.on('changed', () => {
        if (this.#hasPicture) this.#cancelStart ??= port.after(START_DELAY_MS, () => buffer.start())
      }),
      buffer.on('changed', () => this.#followBuffer()),
    ]
  }

  get view(): Deck['view'] {
    const { extent, fault, capacityBytes } = this.buffer
    const player = this.#player
    const isComing = this.#hasPicture || this.session.view.unavailable === 'tuning'
    const isAvailable = !fault && (this.#cancelStart !== undefined || isComing)
    return {
      status: player ? 'shifted' : isAvailable ? 'live' : 'unavailable',
      startMs: this.clockMsOf(this.#firstMs),
      endMs: this.clockMsOf(extent.toMs),
      positionMs: this.clockMsOf(Math.max(this.#firstMs, Math.min(player?.positionMs ?? Infinity, extent.toMs))),
      speed: player?.speed ?? 1,
      capacityBytes: player || isAvailable ? capacityBytes : 0,
      usedBytes: player || isAvailable ? extent.sizeBytes : 0,
    }
  }

  get resumeSpeed(): number {
    return this.#player?.resumeSpeed ?? 1
  }

  clockMsOf(tapeMs: number): number {
    return Math.round(this.buffer.airedAt(tapeMs) + this.#epochMs)
  }

  tapeMsOf(clockMs: number): number {
    return Math.round(this.buffer.tapeMsAt(clockMs - this.#epochMs))
  }

  async ready(): Promise<void> {
    const { buffer } = this
    if (this.#player) return
    if (this.view.status === 'live') buffer.start()
    if (buffer.isWriting && !buffer.extent.toMs) await this.#firstKeyFrame()
    if (buffer.fault) throw unavailability(buffer.fault)
    if (!buffer.isWriting || !buffer.extent.toMs)
      throw new NamedError('InvalidStateError', 'Time-shift is unavailable: nothing of the channel is in its buffer')
  }

  setSpeed(speed: number): void {
    if (this.#player) this.#player.move(speed)
    else if (speed <= 0) this.#move(speed, this.buffer.extent.toMs)
    else if (speed > 1) this.emit('changed', 'end')
  }

  seek(clockMs: number): void {
    const speed = this.#player?.speed ?? 1
    const tapeMs = Math.max(this.#firstMs, this.tapeMsOf(clockMs))
    if (speed > 0 && tapeMs >= this.buffer.extent.toMs) this.#goLive()
    else this.#move(speed, tapeMs)
  }

  jumpTo(edge: Edge): void {
    if (edge === 'end') this.#goLive()
    else this.#move(1, this.#firstMs)
  }

  /** The session has left the channel, or the TV goes to standby. */
  end(): void {
    for (const unsubscribe of this.#subscriptions) unsubscribe()
    this.#cancelStart?.()
    this.#player?.close()
    this.#player = undefined
    this.buffer.drop()
    this.emit('ended', null)
  }

  get #epochMs(): number {
    return this.clock.nowMs - this.port.monotonicMs
  }

  get #hasPicture(): boolean {
    const { unavailable } = this.session.view
    return !unavailable || unavailable === 'audio-only'
  }

  get #firstMs(): number {
    const { fromMs, toMs } = this.buffer.extent
    return fromMs && Math.min(fromMs + MARGIN_MS, toMs)
  }

  #firstKeyFrame(): Promise<void> {
    const { buffer } = this
    return new Promise((resolve) => {
      const settle = (): void => {
        for (const cancel of cancellers) cancel()
        resolve()
      }
      const cancellers = [
        buffer.on('changed', () => (buffer.fault || buffer.extent.toMs > 0) && settle()),
        this.on('ended', settle),
        this.port.after(PATIENCE_MS, settle),
      ]
    })
  }

  #move(speed: number, tapeMs: number): void {
    if (this.#player) return this.#player.move(speed, tapeMs)
    const { tape, extent } = this.buffer
    const player: Player = new Player(this.port, tape, extent, tapeMs, speed, () => this.#contentOf(player))
    player.programme = this.buffer.programme
    this.#player = player
    player.on('moved', () => {
      this.session.vet()
      this.emit('changed', undefined)
    })
    player.on('edge', (edge) => this.#reach(edge))
    player.on('failed', () => this.#goLive())
    this.session.shift(player)
    this.emit('changed', undefined)
  }

  #contentOf({ positionMs, speed }: Player): Content {
    const reachMs = positionMs + speed * REPORT_MS
    const fromMs = this.buffer.airedAt(Math.min(positionMs, reachMs) - SLACK_MS)
    return { aired: { fromMs, toMs: this.buffer.airedAt(Math.max(positionMs, reachMs) + SLACK_MS) } }
  }

  #reach(edge: Edge): void {
    const isNews = edge === 'end' || this.#player?.speed !== 1
    this.jumpTo(edge)
    if (isNews) this.emit('changed', edge)
  }

  #goLive(): void {
    if (!this.#player) return
    this.#player = undefined
    this.session.shift(undefined)
    this.#followBuffer()
  }

  /** What a failed buffer holds can be watched to its end. After that its room is given back. */
  #followBuffer(): void {
    const { buffer } = this
    const player = this.#player
    if (buffer.fault && !player) buffer.drop()
    if (player && player.positionMs < buffer.extent.fromMs) this.#reach('start')
    else this.emit('changed', undefined)
  }
}
