import { Emitter, toFailure, type Failure } from '../../protocol/calls.ts'
import type { Signal } from '../../protocol/channels.ts'
import type { RouteSource } from '../../protocol/drivers.ts'
import type { Programme } from '../../protocol/multiplex.ts'
import {
  STREAM_ERRORS,
  type SideSubtitles,
  type StreamFailure,
  type StreamFault,
  type StreamReport,
  type StreamSource,
  type StreamTrack,
} from '../../protocol/streams.ts'
import type { Port } from '../port.ts'
import type { Feed } from '../viewing/feed.ts'

export interface StreamRequest extends StreamSource {
  subtitles?: SideSubtitles[]
  positionMs?: number
  /** 0 shows the first picture, and waits. */
  speed?: number
}

interface StreamFeedEvents {
  /** Of what a feed tells. */
  changed: null
  /** The duration and tracks are known. It comes again each time that it is reopened. */
  opened: null
  /** Of the state, the position, the buffer or the tracks. */
  moved: null
  /** It holds its last picture until it is moved. */
  ended: null
  failed: StreamFailure
}

interface Connection {
  player: number
  isOpen: boolean
  decoder?: number
  /** Until these are answered, what the host reports is about where it was before. */
  movesUnderWay: number
  /** It has been sought since the host was last told where to be. */
  isSeekDue: boolean
  unsubscribe(): void
}

function faultOf({ name }: Failure): StreamFault {
  return name === STREAM_ERRORS.forbidden ? 'forbidden' : name === STREAM_ERRORS.format ? 'format' : 'network'
}

/**
 * A URL as a feed. It keeps its position, speed and choice of tracks while it is closed: blocked, under an alert,
 * or without drivers.
 */
export class StreamFeed extends Emitter<StreamFeedEvents> implements Feed {
  readonly signal: Signal = { state: 'locked', strength: 0, quality: 0 }
  readonly scrambledPids: number[] = []
  programme: Programme | undefined
  state: StreamReport['state'] = 'buffering'
  failure: StreamFailure | undefined
  durationMs: number | null = null
  isLive = false
  tracks: StreamTrack[] = []
  buffered = { fromMs: 0, toMs: 0 }
  positionMs: number
  speed: number
  #connection: Connection | undefined
  readonly #choices = new Map<StreamTrack['kind'], string | null>()

  constructor(
    private readonly port: Port,
    private readonly request: StreamRequest,
  ) {
    super()
    this.positionMs = Math.round(request.positionMs ?? 0)
    this.speed = request.speed ?? 1
  }

  get origin(): RouteSource | undefined {
    return this.#connection?.isOpen ? { player: this.#connection.player } : undefined
  }

  /** The host has yet to answer a move. */
  get isMoving(): boolean {
    return Boolean(this.#connection?.movesUnderWay)
  }

  watch(changed: () => void): () => void {
    return this.on('changed', changed)
  }

  open(): void {
    const player = this.port.newId()
    const unsubscribe = this.port.on('stream.moved', (report) => report.player === player && this.#take(report))
    const connection: Connection = { player, isOpen: false, movesUnderWay: 0, isSeekDue: false, unsubscribe }
    this.#connection = connection
    this.state = 'buffering'
    this.failure = undefined
    if (this.isLive) this.positionMs = 0
    this.#connect(connection).catch((error: unknown) => this.#refuse(connection, error))
  }

  flow(decoder: number): void {
    if (!this.#connection?.isOpen) return
    this.#connection.decoder = decoder
    this.#send()
  }

  close(): void {
    const connection = this.#connection
    if (!connection) return
    this.#connection = undefined
    this.buffered = { fromMs: 0, toMs: 0 }
    connection.unsubscribe()
    // It may never have opened, or have gone with the drivers.
    this.port.call('stream.close', { player: connection.player }).catch(() => {})
  }

  /** Speed 0 pauses, and any other plays. */
  move(speed: number, positionMs?: number): void {
    this.speed = speed
    if (positionMs !== undefined) {
      this.positionMs = Math.round(positionMs)
      if (this.state !== 'failed') this.state = 'buffering'
      if (this.#connection) this.#connection.isSeekDue = true
    }
    this.#send()
    this.emit('moved', null)
  }

  /** Null turns subtitles off, and leaves video or audio to the host. */
  async selectTrack(kind: StreamTrack['kind'], id: string | null): Promise<void> {
    const connection = this.#connection
    if (connection?.isOpen)
      this.tracks = await this.port.call('stream.selectTrack', { player: connection.player, kind, id })
    this.#choices.set(kind, id)
    this.emit('moved', null)
  }

  /** Also for a fault that only the decoder can see. */
  fail(failure: StreamFailure): void {
    if (this.failure) return
    this.state = 'failed'
    this.failure = failure
    this.emit('failed', failure)
    this.emit('moved', null)
  }

  async #connect(connection: Connection): Promise<void> {
    const { player } = connection
    const { url, access, headers, subtitles } = this.request
    const positionMs = this.positionMs || undefined
    const opened = await this.port.call('stream.open', { player, url, access, headers, subtitles, positionMs })
    let { tracks } = opened
    for (const [kind, id] of this.#choices) {
      const isOffered = id === null || tracks.some((track) => track.id === id)
      if (isOffered && connection === this.#connection)
        tracks = await this.port.call('stream.selectTrack', { player, kind, id })
    }
    if (connection !== this.#connection) return
    connection.isOpen = true
    this.programme = opened.programme
    this.durationMs = opened.durationMs
    this.isLive = opened.isLive
    this.tracks = tracks
    this.positionMs = Math.min(this.positionMs, opened.durationMs ?? Infinity)
    this.emit('changed', null)
    this.emit('opened', null)
    this.emit('moved', null)
  }

  #send(): void {
    const connection = this.#connection
    if (connection?.decoder === undefined) return
    const { player, decoder } = connection
    const positionMs = connection.isSeekDue ? this.positionMs : undefined
    connection.isSeekDue = false
    if (positionMs !== undefined) connection.movesUnderWay++
    void this.port
      .call('stream.move', { player, decoder, speed: this.speed, positionMs })
      .catch((error: unknown) => this.#refuse(connection, error))
      .then(() => positionMs !== undefined && this.#arrive(connection))
  }

  #arrive(connection: Connection): void {
    connection.movesUnderWay--
    if (connection === this.#connection && !this.isMoving && this.state === 'ended') this.emit('ended', null)
  }

  #refuse(connection: Connection, error: unknown): void {
    const failure = toFailure(error)
    // What failed with the drivers is done again when they are back.
    if (connection === this.#connection && failure.name !== 'AbortError')
      this.fail({ kind: faultOf(failure), message: failure.message })
  }

  #take({ state, positionMs, buffered, programme, failure }: StreamReport): void {
    if (state === 'failed') return this.fail(failure ?? { kind: 'network', message: 'The stream has failed' })
    const hasEnded = state === 'ended' && this.state !== 'ended'
    this.buffered = buffered
    this.failure = undefined
    if (programme) {
      this.programme = programme
      this.emit('changed', null)
    }
    // An end that comes during a seek may be that of where it was before. Then the next report takes it back.
    this.state = state
    if (this.isMoving) return
    this.positionMs = state === 'ended' ? (this.durationMs ?? positionMs) : positionMs
    if (hasEnded) this.emit('ended', null)
    this.emit('moved', null)
  }
}
