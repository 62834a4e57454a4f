import { Emitter } from '../../protocol/calls.ts'
import type { Recording } from '../../protocol/recordings.ts'
import type { Library } from '../library/library.ts'
import type { Port } from '../port.ts'
import type { Item } from '../viewing/feed.ts'
import type { Deck, Edge } from './deck.ts'
import { Player } from './player.ts'

/** A power cut loses no more of the viewer's place than this. */
const SAVE_EVERY_MS = 10_000
/** A recording that is left with less than this part to go, after its padding, has been watched. */
const CREDITS = 0.05
/** How far behind a growing recording's end it plays, and how long it waits there for more. */
const LAG_MS = 2000

interface ReplayEvents {
  changed: Edge | undefined
  /** It has played to its end, or cannot be played. */
  over: null
}

/** One playing of a recording. */
export class Replay extends Emitter<ReplayEvents> implements Deck, Item {
  readonly feed: Player
  #savedAtMs: number
  /** While it is open, it is kept from the clean-up. */
  #release: (() => void) | undefined
  #cancelWait: (() => void) | undefined

  constructor(
    private readonly port: Port,
    private readonly library: Library,
    private readonly initial: Recording,
    positionMs: number,
    readonly outlastsApps: boolean,
  ) {
    super()
    const { id, durationMs, sizeBytes } = initial
    const extent = { fromMs: 0, toMs: durationMs, sizeBytes }
    const startMs = Math.max(0, Math.min(Math.round(positionMs), durationMs))
    const player = new Player(port, { kind: 'recording', id }, extent, startMs, 1, () => ({
      recording: this.recording,
    }))
    this.feed = player
    this.#savedAtMs = port.monotonicMs
    player.on('opened', () => (this.#release = library.hold(id)))
    player.on('moved', () => {
      this.#cancelWait?.()
      if (!player.speed || port.monotonicMs - this.#savedAtMs >= SAVE_EVERY_MS) this.#save()
      this.emit('changed', undefined)
    })
    player.on('edge', (edge) => this.#reach(edge))
    player.on('failed', () => this.emit('over', null))
    player.on('closed', () => {
      this.#cancelWait?.()
      this.#save()
      this.#release?.()
      this.#release = undefined
    })
  }

  get recording(): Recording {
    return this.library.find(this.initial.id) ?? this.initial
  }

  get view(): Deck['view'] {
    const { positionMs, speed } = this.feed
    const extent = { startMs: 0, endMs: this.#endMs, capacityBytes: 0, usedBytes: 0 }
    return { recording: this.initial.id, status: 'recording', positionMs, speed, ...extent }
  }

  get resumeSpeed(): number {
    return this.feed.resumeSpeed
  }

  ready(): Promise<void> {
    return this.feed.opening
  }

  setSpeed(speed: number): void {
    this.feed.move(speed)
  }

  seek(positionMs: number): void {
    this.feed.move(this.feed.speed, Math.max(0, Math.min(positionMs, this.#endMs)))
  }

  jumpTo(edge: Edge): void {
    if (edge === 'start') this.feed.move(1, 0)
    else if (this.#isGrowing) this.feed.move(1, Math.max(0, this.#endMs - LAG_MS))
    else this.#reach('end')
  }

  get #endMs(): number {
    return Math.max(this.feed.extent.toMs, this.recording.durationMs)
  }

  get #isGrowing(): boolean {
    return this.recording.state !== 'stopped'
  }

  #reach(edge: Edge): void {
    const player = this.feed
    if (edge === 'end' && !this.#isGrowing) {
      player.positionMs = this.#endMs
      player.speed = 1
      this.#save()
      this.emit('changed', edge)
      this.emit('over', null)
    } else if (edge === 'end' && player.speed === 1) {
      this.#cancelWait = this.port.after(LAG_MS, () => player.move(1))
    } else {
      this.jumpTo(edge)
      this.emit('changed', edge)
    }
  }

  #save(): void {
    const kept = this.library.find(this.initial.id)
    if (!kept || !this.#release) return
    this.#savedAtMs = this.port.monotonicMs
    const { positionMs } = this.feed
    // One that was stopped early may hold none of its padding.
    const lengthMs = Math.min(this.#endMs, kept.paddingBeforeMs + kept.endMs - kept.startMs)
    const programmeMs = Math.max(lengthMs, this.#endMs - kept.paddingAfterMs)
    const isThrough = !this.#isGrowing && positionMs >= programmeMs * (1 - CREDITS)
    const changes = { resumeMs: isThrough ? 0 : positionMs, isWatched: kept.isWatched || isThrough }
    if (changes.resumeMs !== kept.resumeMs || changes.isWatched !== kept.isWatched)
      this.library.update(kept.id, changes)
  }
}
