import { Emitter } from '../../protocol/calls.ts'
import type { Channel } from '../../protocol/channels.ts'
import type { Scrambling } from '../../protocol/ci.ts'
import type { Basis } from '../basis.ts'
import type { Receiver } from '../resources/receiver.ts'
import { MAIN_SESSION } from '../viewing/main-picture.ts'
import type { Session } from '../viewing/session.ts'
import type { Verdict } from './ca-support.ts'
import { Descrambling } from './descrambling.ts'
import type { Slot } from './slot.ts'

export interface Outcome {
  session: Session
  channel: Channel
  scrambling: Scrambling
  /** Its PMT has been received since it was tuned. */
  isSignalled: boolean
}

/** Which module descrambles what the sessions play. A slot has one tuner's stream at a time. */
export class Allocation extends Emitter<{ reviewed: Outcome[] }> {
  readonly #watched = new Map<Session, { channel: Channel; service: Descrambling }>()
  /** Oldest first. */
  #services: Descrambling[] = []
  #isBusy = false
  #isStale = false

  constructor(
    private readonly basis: Pick<Basis, 'port' | 'arbiter'>,
    private readonly slots: Slot[],
  ) {
    super()
    basis.arbiter.on('multiplex', () => this.#review())
    for (const slot of slots) {
      slot.on('changed', () => this.#review())
      slot.on('replied', ({ serviceId, verdict }) => this.#hear(slot, serviceId, verdict))
    }
  }

  add(session: Session, channel: Channel, receiver: Receiver): void {
    const { serviceId, programme } = channel
    let service = this.#services.find((other) => other.receiver === receiver && other.serviceId === serviceId)
    if (!service) {
      service = new Descrambling(this.basis.port, receiver, serviceId, programme, () => this.#review())
      this.#services.push(service)
    }
    this.#watched.set(session, { channel, service })
    this.#review()
  }

  /** The review waits for the work in hand, so that the session's next channel comes before those that wait. */
  remove(session: Session): void {
    this.#watched.delete(session)
    this.basis.port.detach(Promise.resolve().then(() => this.#review()))
  }

  #in(slot: Slot): Descrambling[] {
    return this.#services.filter((service) => service.slot === slot)
  }

  #isMain(service: Descrambling): boolean {
    return [...this.#watched].some(([{ id }, watched]) => id === MAIN_SESSION && watched.service === service)
  }

  /** A refusal while it has other services shows how many the module can take. */
  #hear(slot: Slot, serviceId: number, verdict: Verdict): void {
    const held = this.#in(slot)
    const service = held.find((other) => other.serviceId === serviceId)
    this.#review(() => {
      if (verdict !== 'no-resource' || held.length < 2 || slot.isCapacityDeclared) return service?.hear(verdict)
      if (service) slot.setCapacity(held.length - 1)
      service?.retry()
    })
  }

  /** What a review sets off, or `first` does, is looked at after it and not in the middle of it. */
  #review(first?: () => void): void {
    this.#isStale = true
    if (this.#isBusy) return
    this.#isBusy = true
    try {
      first?.()
      while (this.#isStale) {
        this.#isStale = false
        this.#allocate()
      }
    } finally {
      this.#isBusy = false
    }
  }

  #allocate(): void {
    const played = new Set([...this.#watched.values()].map(({ service }) => service))
    for (const service of this.#services) {
      service.observe()
      const { slot } = service
      if (slot && !(played.has(service) && service.needsModule && service.suits(slot))) service.leave()
    }
    this.#services = this.#services.filter((service) => played.has(service))
    const waiting = this.#services.filter(({ slot, needsModule }) => needsModule && !slot)
    for (const service of waiting.sort((a, b) => Number(this.#isMain(b)) - Number(this.#isMain(a))))
      this.#place(service)
    for (const slot of this.slots) slot.route(this.#tunerOf(slot))
    for (const service of this.#services) service.offer()
    const outcomes = [...this.#watched].map(([session, { channel, service }]) => ({
      session,
      channel,
      scrambling: service.describe(this.slots),
      isSignalled: service.isSignalled,
    }))
    this.emit('reviewed', outcomes)
  }

  /** It shares a module that has its tuner, or takes an idle one; the main picture may take one from another tuner. A tuner feeds one slot. */
  #place(service: Descrambling): void {
    const claim = { use: 'live', isMain: this.#isMain(service) } as const
    const { tuner } = service.receiver
    const able = this.slots.filter(
      (slot) => service.suits(slot) && !this.slots.some((other) => other !== slot && this.#tunerOf(other) === tuner),
    )
    const slot =
      able.find((other) => this.#tunerOf(other) === tuner) ??
      able.find((other) => this.#tunerOf(other) === undefined) ??
      (claim.isMain ? able[0] : undefined)
    if (!slot) return
    for (const other of this.#in(slot)) if (other.receiver.tuner !== tuner) other.leave()
    service.enter(slot, claim)
  }

  #tunerOf(slot: Slot): number | undefined {
    return this.#in(slot)[0]?.receiver.tuner
  }
}
