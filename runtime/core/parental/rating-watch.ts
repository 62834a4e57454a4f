import type { Channel } from '../../protocol/channels.ts'
import type { Rating } from '../../protocol/tables.ts'
import type { Guide } from '../guide/guide.ts'
import type { Port } from '../port.ts'
import type { Receiver } from '../resources/receiver.ts'
import type { PresentEvents } from './present-events.ts'

/** A little over the longest gap between two present events that ETSI TS 101 211 §4.4 allows. */
const PATIENCE_MS = 2500
/** A scheduled programme counts from this long before its start, so that it is judged before its first frame. */
export const LEAD_MS = 1000
/** The stored guide does not say when it changes. */
export const REREAD_MS = 10_000

export interface RatingSources {
  port: Port
  guide: Guide
  present: PresentEvents
}

/** Follows the rating of what one channel shows: as signalled, or else as the stored guide has it. */
export class RatingWatch {
  #signalled: Rating[] | null | undefined
  #scheduled: Rating[][] | undefined
  #isOverdue = false
  #isStopped = false
  #cancelOverdue: (() => void) | undefined
  #cancelReread: (() => void) | undefined
  readonly #subscriptions: (() => void)[]

  constructor(
    private readonly sources: RatingSources,
    private readonly channel: Channel,
    private readonly receiver: Receiver,
    private readonly changed: () => void,
  ) {
    const follow = (): void => {
      this.#listen()
      changed()
    }
    this.#subscriptions = [
      sources.present.on('heard', (route) => route === receiver.route && follow()),
      receiver.on('multiplex', follow),
      receiver.on('signal', follow),
    ]
    this.#listen()
    this.#readGuide()
  }

  /** The ratings of each programme that may be on: two around a scheduled change, and none if nothing is known. */
  get programmes(): Rating[][] {
    return this.#signalled ? [this.#signalled] : (this.#scheduled ?? [])
  }

  /** There is nothing more to wait for. */
  get isSettled(): boolean {
    if (this.#signalled) return true
    return this.#scheduled !== undefined && (this.#isOverdue || this.#signalled === null)
  }

  stop(): void {
    this.#isStopped = true
    for (const unsubscribe of this.#subscriptions) unsubscribe()
    this.#cancelOverdue?.()
    this.#cancelReread?.()
  }

  #listen(): void {
    const { route, multiplex, signal } = this.receiver
    const { port, present } = this.sources
    const { serviceId } = this.channel
    const transportStreamId = multiplex?.transportStreamId ?? this.channel.transportStreamId
    const heard = present.ratingsOf(route, { transportStreamId, serviceId })
    if (heard !== undefined) this.#signalled = heard
    if (signal.state === 'locked') {
      this.#cancelOverdue ??= port.after(PATIENCE_MS, () => {
        this.#isOverdue = true
        this.changed()
      })
    } else {
      this.#cancelOverdue?.()
      this.#cancelOverdue = undefined
    }
  }

  #readGuide(): void {
    const { port, guide } = this.sources
    const reading = guide.imminent(this.channel, LEAD_MS, REREAD_MS).then(({ events, holdsForMs }) => {
      if (this.#isStopped) return
      this.#scheduled = events.map(({ ratings = [] }) => ratings)
      this.#cancelReread = port.after(holdsForMs, () => this.#readGuide())
      this.changed()
    })
    port.detach(reading)
  }
}
