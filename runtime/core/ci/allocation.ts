import { Emitter } from '../../protocol/calls.ts'
import type { Channel } from '../../protocol/channels.ts'
import type { Scrambling } from '../../protocol/ci.ts'
import type { Basis } from '../basis.ts'
import type { Claim } from '../resources/claim.ts'
import type { Receiver } from '../resources/receiver.ts'
import type { Verdict } from './ca-support.ts'
import { Descrambling } from './descrambling.ts'
import type { Slot } from './slot.ts'

/** A viewing session, or a recording. */
export interface User {
  setScrambling(scrambling: Scrambling): void
}

type Need = Omit<Claim, 'onLost'>

export interface Outcome {
  user: User
  channel: Channel
  scrambling: Scrambling
  /** Its PMT has been received since it was tuned. */
  isSignalled: boolean
}

/** Which module descrambles what is played or recorded. A slot has one tuner's stream at a time. */
export class Allocation extends Emitter<{ reviewed: Outcome[] }> {
  readonly #watched = new Map<User, { channel: Channel; service: Descrambling; need: Need }>()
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

  add(user: User, channel: Channel, receiver: Receiver, need: Need): void {
    const { serviceId, programme } = channel
    let service = this.#services.find((other) => other.receiver === receiver && other.serviceId === serviceId)
    if (!service) {
      service = new Descrambling(this.basis.port, receiver, serviceId, programme, () => this.#review())
      this.#services.push(service)
    }
    this.#watched.set(user, { channel, service, need })
    this.#review()
  }

  /** The review waits for the work in hand, so that the session's next channel comes before those that wait. */
  remove(user: User): void {
    this.#watched.delete(user)
    this.basis.port.detach(Promise.resolve().then(() => this.#review()))
  }

  #in(slot: Slot): Descrambling[] {
    return this.#services.filter((service) => service.slot === slot)
  }

  #rankOf({ claim }: Descrambling): number {
    return this.basis.arbiter.rank(claim)
  }

  #restateClaims(): void {
    const { rank } = this.basis.arbiter
    const weakestFirst = [...this.#watched.values()].sort((a, b) => rank(a.need) - rank(b.need))
    for (const { service, need } of weakestFirst) Object.assign(service.claim, { isMain: false }, need)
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
    this.#restateClaims()
    const played = new Set([...this.#watched.values()].map(({ service }) => service))
    for (const service of this.#services) {
      service.observe()
      const { slot } = service
      if (slot && !(played.has(service) && service.needsModule && service.suits(slot))) service.leave()
    }
    this.#services = this.#services.filter((service) => played.has(service))
    const waiting = this.#services.filter(({ slot, needsModule }) => needsModule && !slot)
    for (const service of waiting.sort((a, b) => this.#rankOf(b) - this.#rankOf(a))) this.#place(service)
    for (const slot of this.slots) slot.route(this.#tunerOf(slot))
    for (const service of this.#services) service.offer()
    const outcomes = [...this.#watched].map(([user, { channel, service }]) => ({
      user,
      channel,
      scrambling: service.describe(this.slots),
      isSignalled: service.isSignalled,
    }))
    this.emit('reviewed', outcomes)
  }

  /** It shares a module that has its tuner, or takes an idle one, or one with weaker users. A tuner feeds one slot. */
  #place(service: Descrambling): void {
    const { tuner } = service.receiver
    const able = this.slots.filter(
      (slot) => service.suits(slot) && !this.slots.some((other) => other !== slot && this.#tunerOf(other) === tuner),
    )
    const slot =
      able.find((other) => this.#tunerOf(other) === tuner) ??
      able.find((other) => this.#tunerOf(other) === undefined) ??
      able.find((other) => this.#in(other).every((held) => this.#rankOf(held) < this.#rankOf(service)))
    if (!slot) return
    for (const other of this.#in(slot)) if (other.receiver.tuner !== tuner) other.leave()
    service.enter(slot)
  }

  #tunerOf(slot: Slot): number | undefined {
    return this.#in(slot)[0]?.receiver.tuner
  }
}
