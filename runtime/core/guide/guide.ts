import { MAX_OPEN_MS, serviceKey, type Found, type GuideEntry, type NowNext, type Span } from '../../protocol/guide.ts'
import { Emitter } from '../../protocol/calls.ts'
import type { GuideEvent, Triplet } from '../../protocol/tables.ts'
import { tripletKey } from '../channels/identity.ts'
import type { Clock } from '../clock.ts'
import type { Port } from '../port.ts'

const MAX_EVENTS = 2000
const END_OF_TIME_MS = 8.64e15
/** Above any real count of services; a stream that invents them cannot fill the memory. */
const MAX_SERVICES = 10_000
/** How long word of an overrun is believed once its multiplex is no longer received. */
const OVERRUN_MS = 30 * 60_000

interface Signalled extends NowNext {
  route: number
  heardAtMs: number
}

export class Guide extends Emitter<{ nowNext: NowNext & { service: Triplet } }> {
  readonly #signalled = new Map<string, Signalled>()

  constructor(
    private readonly port: Port,
    readonly clock: Clock,
    private readonly isReceiving: (route: number) => boolean,
  ) {
    super()
    port.on('parser.presentFollowing', ({ route, service, slot, event }) => {
      const before = this.#signalled.get(tripletKey(service))
      const nowNext = { now: before?.now ?? null, next: before?.next ?? null, [slot]: event }
      if (this.#signalled.size >= MAX_SERVICES) this.#signalled.clear()
      this.#signalled.set(tripletKey(service), { ...nowNext, route, heardAtMs: clock.nowMs })
      if (JSON.stringify(before?.[slot] ?? null) !== JSON.stringify(event))
        this.emit('nowNext', { ...nowNext, service })
    })
  }

  /** The events that overlap the span, earliest first. */
  events(
    { originalNetworkId, transportStreamId, serviceId }: Triplet,
    { fromMs = 0, toMs = END_OF_TIME_MS, genre }: Span,
    limit = MAX_EVENTS,
  ): Promise<GuideEntry[]> {
    return this.port.call('store.findEvents', {
      service: { originalNetworkId, transportStreamId, serviceId },
      fromMs,
      toMs,
      genre,
      limit,
    })
  }

  /** Looks from now on, unless told otherwise. */
  search(
    among: Triplet[],
    text: string,
    { fromMs = this.clock.nowMs, toMs = END_OF_TIME_MS, genre }: Span,
    limit: number,
  ): Promise<Found[]> {
    return this.port.call('store.searchEvents', { services: among.map(serviceKey), text, fromMs, toMs, genre, limit })
  }

  /** What the schedule has on now or within `leadMs`, and how long that stays so, up to `horizonMs`. */
  async imminent(
    service: Triplet,
    leadMs: number,
    horizonMs: number,
  ): Promise<{ events: GuideEntry[]; holdsForMs: number }> {
    const { nowMs } = this.clock
    const found = await this.events(service, { fromMs: nowMs, toMs: nowMs + leadMs + horizonMs })
    const changes = found.flatMap(({ startMs, durationMs }) => [startMs - leadMs - nowMs, startMs + durationMs - nowMs])
    return {
      events: found.filter(({ startMs }) => startMs - leadMs <= nowMs),
      holdsForMs: Math.min(horizonMs, ...changes.filter((inMs) => inMs > 0)),
    }
  }

  /** What is being signalled at this moment, on a multiplex that is being received. */
  signalled(service: Triplet): NowNext | undefined {
    const signalled = this.#signalled.get(tripletKey(service))
    return signalled && this.isReceiving(signalled.route) ? signalled : undefined
  }

  /** The broadcaster's word goes before the clock's, since programmes overrun. */
  async nowNext(service: Triplet): Promise<NowNext> {
    const signalled = this.#signalled.get(tripletKey(service))
    if (signalled?.now && this.#stillHolds(signalled, signalled.now))
      return { now: signalled.now, next: signalled.next }
    const nowMs = this.clock.nowMs
    const [first = null, second = null] = await this.events(service, { fromMs: nowMs }, 2)
    return first && first.startMs <= nowMs ? { now: first, next: second } : { now: null, next: first }
  }

  #stillHolds({ route, heardAtMs }: Signalled, now: GuideEvent): boolean {
    // The cap runs from when it was heard, since a capture's events may be of another age than the clock.
    if (now.hasOpenEnd) return this.clock.nowMs < heardAtMs + (this.isReceiving(route) ? MAX_OPEN_MS : OVERRUN_MS)
    const endMs = now.startMs + now.durationMs
    return this.isReceiving(route) || this.clock.nowMs < (heardAtMs < endMs ? endMs : heardAtMs + OVERRUN_MS)
  }
}
