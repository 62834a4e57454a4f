import { NamedError, type Handlers } from '../../../runtime/protocol/calls.ts'
import type { Programme } from '../../../runtime/protocol/multiplex.ts'
import type { OpenedStream, StreamFailure, StreamReport, StreamServices } from '../../../runtime/protocol/streams.ts'
import type { Tape } from '../../../runtime/protocol/tapes.ts'
import { audio, video } from './air.ts'
import type { Tell } from './fake-host.ts'
import type { VirtualTime } from './virtual-time.ts'

const REPORT_MS = 250

export const STREAM_PROGRAMME: Programme = { pcrPid: 700, caSystemIds: [], tracks: [video(700), audio(701)] }

interface Open extends OpenedStream {
  url: string
  positionMs: number
  speed: number
  cancel?: () => void
}

/** The URLs that can be played, and the streams that are open on them. Any other URL is not found. */
export class FakeStreams {
  readonly open = new Map<number, Open>()
  onRecord: ((tape: Tape) => void) | undefined
  readonly #served = new Map<string, OpenedStream>()

  constructor(
    private readonly time: VirtualTime,
    private readonly tell: Tell,
  ) {}

  readonly handlers: Handlers<StreamServices> = {
    'stream.open': ({ player, url, positionMs = 0 }) => {
      const served = this.#find(url)
      this.open.set(player, { ...served, url, positionMs, speed: 0 })
      return served
    },
    'stream.move': ({ player, speed, positionMs }) => {
      const open = this.#get(player)
      open.cancel?.()
      open.speed = speed && 1
      this.#play(player, open, positionMs ?? open.positionMs)
    },
    'stream.selectTrack': ({ player, kind, id }) => {
      const open = this.#get(player)
      open.tracks = open.tracks.map((track) =>
        track.kind === kind ? { ...track, isSelected: track.id === id } : track,
      )
      return open.tracks
    },
    'stream.close': ({ player }) => {
      this.open.get(player)?.cancel?.()
      this.open.delete(player)
    },
    'stream.record': ({ url, tape }) => {
      this.#find(url)
      this.onRecord?.(tape)
    },
  }

  /** Without a duration, it is live. */
  serve(url: string, { durationMs = null, ...about }: Partial<OpenedStream> = {}): void {
    this.#served.set(url, {
      programme: STREAM_PROGRAMME,
      durationMs,
      isLive: durationMs === null,
      tracks: [],
      ...about,
    })
  }

  /** Every open stream holds still, until it is moved. */
  stall(failure?: StreamFailure): void {
    for (const [player, open] of this.open) {
      open.cancel?.()
      this.#report(player, open, failure ? 'failed' : 'buffering', failure)
    }
  }

  reset(): void {
    for (const { cancel } of this.open.values()) cancel?.()
    this.open.clear()
  }

  #find(url: string): OpenedStream {
    const served = this.#served.get(url)
    if (!served) throw new NamedError('NetworkError', `${url} answered 404`)
    return served
  }

  #get(player: number): Open {
    const open = this.open.get(player)
    if (!open) throw new NamedError('NotFoundError', 'There is no such stream')
    return open
  }

  #play(player: number, open: Open, positionMs: number): void {
    open.positionMs = Math.min(positionMs, open.durationMs ?? Infinity)
    const state = !open.speed ? 'paused' : open.positionMs === open.durationMs ? 'ended' : 'playing'
    this.#report(player, open, state)
    if (state === 'playing')
      open.cancel = this.time.after(REPORT_MS, () => this.#play(player, open, open.positionMs + REPORT_MS))
  }

  #report(player: number, { positionMs }: Open, state: StreamReport['state'], failure?: StreamFailure): void {
    this.tell('stream.moved', { player, state, positionMs, buffered: { fromMs: 0, toMs: positionMs }, failure })
  }
}
