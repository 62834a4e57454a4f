import { Emitter } from '../../protocol/calls.ts'
import type { Signal } from '../../protocol/channels.ts'
import type { RouteSource } from '../../protocol/drivers.ts'
import type { Programme } from '../../protocol/multiplex.ts'
import type { PlayerHostEvents } from '../../protocol/playback.ts'
import type { Extent, Tape } from '../../protocol/tapes.ts'
import type { Port } from '../port.ts'
import type { Content, Feed } from '../viewing/feed.ts'
import type { Edge } from './deck.ts'

interface PlayerEvents {
  /** Of what a feed tells. */
  changed: null
  /** Before the host hears of a move, so that parental control can close it first. */
  moved: null
  /** It holds still until it is moved. */
  edge: Edge
  failed: null
  opened: null
  closed: null
}

type State =
  | { is: 'closed' }
  | { is: 'opening'; id: number; unsubscribe(): void }
  | { is: 'open'; id: number; unsubscribe(): void; decoder?: number }

/** A tape as a feed. It keeps its position and speed while it is closed: blocked, or without drivers or a decoder. */
export class Player extends Emitter<PlayerEvents> implements Feed {
  readonly signal: Signal = { state: 'locked', strength: 0, quality: 0 }
  readonly scrambledPids: number[] = []
  programme: Programme | undefined
  resumeSpeed = 1
  /** Rejects if the tape could not be opened. */
  opening: Promise<void> = Promise.resolve()
  #state: State = { is: 'closed' }
  /** Until these are answered, what the host reports is about where it was before. */
  #seeksUnderWay = 0

  constructor(
    private readonly port: Port,
    private readonly tape: Tape,
    public extent: Extent,
    public positionMs: number,
    public speed: number,
    private readonly describe: () => Content,
  ) {
    super()
  }

  get origin(): RouteSource | undefined {
    return this.#state.is === 'open' ? { player: this.#state.id } : undefined
  }

  get content(): Content {
    return this.describe()
  }

  watch(changed: () => void): () => void {
    return this.on('changed', changed)
  }

  open(): void {
    const id = this.port.newId()
    const unsubscribe = this.port.on('player.moved', (report) => report.player === id && this.#take(report))
    this.#state = { is: 'opening', id, unsubscribe }
    this.opening = this.port.call('player.open', { player: id, tape: this.tape }).then(({ extent, programme }) => {
      if (!this.#isCurrent(id)) return
      this.#state = { is: 'open', id, unsubscribe }
      this.extent = extent
      this.programme = programme
      this.emit('opened', null)
      this.emit('changed', null)
    })
    this.opening.catch(() => this.#fail(id))
  }

  flow(decoder: number): void {
    if (this.#state.is !== 'open') return
    this.#state.decoder = decoder
    this.#send(true)
  }

  close(): void {
    const state = this.#state
    if (state.is === 'closed') return
    this.#state = { is: 'closed' }
    state.unsubscribe()
    // It may never have opened, or have gone with the drivers.
    this.port.call('player.close', { player: state.id }).catch(() => {})
    this.emit('closed', null)
  }

  move(speed: number, positionMs?: number): void {
    this.speed = speed
    this.resumeSpeed = speed || this.resumeSpeed
    this.positionMs = Math.round(positionMs ?? this.positionMs)
    this.emit('moved', null)
    this.#send(positionMs !== undefined)
  }

  #isCurrent(id: number): boolean {
    return this.#state.is !== 'closed' && this.#state.id === id
  }

  #fail(id: number): void {
    if (this.#isCurrent(id)) this.emit('failed', null)
  }

  #send(isSeek: boolean): void {
    const state = this.#state
    if (state.is !== 'open' || state.decoder === undefined) return
    const { id, decoder } = state
    const positionMs = isSeek ? Math.max(this.extent.fromMs, this.positionMs) : undefined
    if (isSeek) this.#seeksUnderWay++
    void this.port
      .call('player.move', { player: id, decoder, speed: this.speed, positionMs })
      // What failed with the drivers is done again when they are back.
      .catch((error: Error) => error.name !== 'AbortError' && this.#fail(id))
      .then(() => isSeek && this.#seeksUnderWay--)
  }

  #take({ player, positionMs, extent, edge, programme, hasFailed }: PlayerHostEvents['player.moved']): void {
    if (hasFailed) return this.#fail(player)
    this.extent = extent
    if (!this.#seeksUnderWay) this.positionMs = positionMs
    if (programme) {
      this.programme = programme
      this.emit('changed', null)
    }
    this.emit('moved', null)
    const isHeading = edge === 'end' ? this.speed > 0 : this.speed < 0 || this.positionMs <= extent.fromMs
    if (edge && isHeading && this.#isCurrent(player)) this.emit('edge', edge)
  }
}
