import { NamedError } from '../../protocol/calls.ts'
import { SPEEDS, type PlaybackView } from '../../protocol/playback.ts'
import type { Recording } from '../../protocol/recordings.ts'
import type { Basis } from '../basis.ts'
import type { Clock } from '../clock.ts'
import type { Library } from '../library/library.ts'
import type { Power } from '../power/power.ts'
import type { Screen } from '../viewing/screen.ts'
import type { Session, Target } from '../viewing/session.ts'
import { Buffer } from './buffer.ts'
import type { Deck, Edge } from './deck.ts'
import { Replay } from './replay.ts'
import { TimeShift } from './time-shift.ts'

/** A channel's time-shift buffer. Its times are by the TV's clock. */
export interface Buffered {
  buffer: number
  fromMs: number
  toMs: number
  /** The time on the tape, kept within it. */
  tapeMsAt(clockMs: number): number
}

/** Gives each session its deck, and tells the clients how it moves. */
export class Playback {
  readonly #shifts = new Map<Session, TimeShift>()
  /** Where each further session goes when its recording is over. */
  readonly #waysBack = new WeakMap<Session, Target | undefined>()
  /** Each session's view, as last told. */
  readonly #told = new WeakMap<Session, string>()

  constructor(
    private readonly basis: Pick<Basis, 'port' | 'clients'>,
    private readonly screen: Screen,
    clock: Clock,
    private readonly library: Library,
    private readonly power: Power,
  ) {
    const { port, clients } = basis
    screen.on('playing', ({ session, channel, lease }) => {
      if (power.state !== 'on') return
      const shift = new TimeShift(
        port,
        clock,
        session,
        new Buffer(port, channel, lease.receiver, library.storage.bufferBytes),
      )
      this.#shifts.set(session, shift)
      shift.on('changed', (edge) => this.#publish(session, edge))
    })
    screen.on('stopped', ({ session }) => this.#endShift(session))
    screen.on('changed', ({ session }) => this.#publish(session))
    power.on('changed', () => {
      if (power.state === 'on') return
      for (const [session, shift] of this.#shifts) {
        shift.jumpTo('end')
        this.#endShift(session)
      }
    })
    // An alert on the channel that is being watched does not retune, and must be seen as it happens.
    clients.on('foreground', () => clients.interruption.hasScreen && this.#shifts.get(screen.session)?.jumpTo('end'))
    library.on('changed', () => this.#followLibrary())
  }

  /** The one that reaches furthest back, where several sessions are on the channel. */
  bufferOf(channelId: string): Buffered | undefined {
    return [...this.#shifts.values()]
      .filter(({ buffer }) => buffer.channel.id === channelId && buffer.isWriting && buffer.extent.toMs > 0)
      .map((shift) => ({
        buffer: shift.buffer.tape.id,
        fromMs: shift.view.startMs,
        toMs: shift.view.endMs,
        tapeMsAt: (clockMs: number) => shift.tapeMsOf(clockMs),
      }))
      .sort((a, b) => a.fromMs - b.fromMs)[0]
  }

  deckOf(session: Session): Deck | undefined {
    return session.item instanceof Replay ? session.item : (this.#shifts.get(session) ?? session.supply?.deck)
  }

  viewOf(session: Session): PlaybackView {
    const none = { startMs: 0, endMs: 0, positionMs: 0, speed: 1, capacityBytes: 0, usedBytes: 0 }
    const view = this.deckOf(session)?.view ?? { status: 'unavailable', ...none }
    return { session: session.id, ...view, speeds: view.status === 'unavailable' ? [] : SPEEDS }
  }

  play(session: Session, recording: Recording, positionMs: number, outlastsApps: boolean): Promise<void> {
    if (this.power.state !== 'on') throw new NamedError('InvalidStateError', 'The TV is in standby')
    if (recording.state !== 'recording' && !recording.durationMs)
      throw new NamedError('InvalidStateError', 'Nothing of it has been recorded')
    const replay = new Replay(this.basis.port, this.library, recording, positionMs, outlastsApps)
    replay.on('changed', (edge) => session.item === replay && this.#publish(session, edge))
    replay.on('over', () => session.item === replay && this.#leave(session))
    if (!session.item) this.#waysBack.set(session, session.target)
    session.tune({ item: replay })
    return replay.ready()
  }

  #endShift(session: Session): void {
    const shift = this.#shifts.get(session)
    this.#shifts.delete(session)
    shift?.end()
  }

  #leave(session: Session): void {
    const wayBack = this.#waysBack.get(session)
    if (session !== this.screen.session && wayBack) return session.tune(wayBack)
    session.stop()
    if (session === this.screen.session) this.screen.resume()
  }

  /** A growing recording may have gained a rating. */
  #followLibrary(): void {
    for (const session of this.screen.sessions) {
      const id = session.content?.recording?.id
      if (id === undefined) continue
      if (this.library.find(id)) session.vet()
      else this.#leave(session)
    }
  }

  #publish(session: Session, edge?: Edge): void {
    const { clients } = this.basis
    const view = this.viewOf(session)
    const recording = session.content?.recording
    const json = JSON.stringify(view)
    if (!edge && json === this.#told.get(session)) return
    this.#told.set(session, json)
    for (const { client } of clients.all) {
      if (!clients.may(client, 'tv') || !this.screen.sessionsOf(client).includes(session)) continue
      if (!recording || this.library.maySee(client, recording)) clients.send(client, 'playback', { ...view, edge })
    }
  }
}
