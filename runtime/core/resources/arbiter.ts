import { Emitter } from '../../protocol/calls.ts'
import { SOURCES, type Dish, type SourceType } from '../../protocol/channels.ts'
import type { DeliverySystem, Hardware, TunerStatus, Tuning } from '../../protocol/drivers.ts'
import { HANDOVER_MS, type KeptTuner } from '../../protocol/handover.ts'
import type { Multiplex } from '../../protocol/multiplex.ts'
import { DEFAULT_SHARING, QUALITIES, type Quality, type Sharing } from '../../protocol/resources.ts'
import type { TunerUse, TunerView, ViewingEvents } from '../../protocol/viewing.ts'
import type { Port } from '../port.ts'
import type { Claim, Ranking } from './claim.ts'
import { dishControl } from './dish.ts'
import { Pool } from './pool.ts'
import { Receiver, isSameTuning } from './receiver.ts'
import { Tuner, type Lease } from './tuner.ts'

export type { Lease }

interface ArbiterEvents extends Pick<ViewingEvents, 'tuner'> {
  multiplex: { tuning: Tuning; multiplex: Multiplex }
  /** A tuner's last holder has let it go. */
  released: null
  /**
   * What was refused may now be granted. It comes after the work in hand, so that a holder who lets go of one tuner
   * to ask for another is not overtaken.
   */
  changed: null
}

function viewOf({ id, deliverySystems }: Tuner): TunerView {
  return { id, deliverySystems }
}

/** Hands out tuners, decoders and CI capacity by one table of priorities. */
export class Arbiter extends Emitter<ArbiterEvents> {
  /** Used from the next tune on. */
  dishes: Dish[] = []
  readonly decoders: Pool
  /** For each CI slot, the services that its module can descramble at once: none until its capacity is set. */
  readonly slots: Pool[]
  readonly #tuners: Tuner[]
  /** Priorities are whole numbers, so a half only breaks a tie. */
  readonly rank: Ranking = ({ use, isMain }) => this.sharing.priorities[use] + (isMain ? 0.5 : 0)
  #isChangeDue = false

  constructor(
    private readonly port: Port,
    hardware: Pick<Hardware, 'tuners' | 'decoders' | 'slots'>,
    private readonly sharing: Sharing = DEFAULT_SHARING,
    kept: KeptTuner[] = [],
  ) {
    super()
    const pool = (capacity: number): Pool => new Pool(capacity, this.rank, () => this.#announceChange())
    const released = (isIdle: boolean): void => {
      if (isIdle) this.emit('released', null)
      this.#announceChange()
    }
    this.decoders = pool(hardware.decoders)
    this.slots = Array.from({ length: hardware.slots }, () => pool(0))
    this.#tuners = hardware.tuners.map(
      ({ deliverySystems, isPresent = true }, id) => new Tuner(port, id, deliverySystems, isPresent, released),
    )
    if (kept.length) this.#reserve(kept)
    port.on('tuner.changed', (status) => this.#takePresence(status))
    port.on('tuner.added', ({ tuner: id, deliverySystems }) => {
      this.#tuners[id] ??= new Tuner(port, id, deliverySystems, false, released)
      this.#askPresence()
    })
    port.on('drivers.restarted', () => this.#askPresence())
    this.#askPresence()
  }

  /** Those that are plugged in. */
  get tuners(): TunerView[] {
    return this.#tuners.filter(({ isPresent }) => isPresent).map(viewOf)
  }

  get uses(): TunerUse[] {
    return this.#tuners.map(({ id, receiver, holders }) => ({
      tuner: id,
      frequencyHz: receiver?.tuning.frequencyHz ?? null,
      holders: holders.map(({ use }) => use),
    }))
  }

  receives(system: DeliverySystem): boolean {
    return this.#ableTo([system]).length > 0
  }

  isReceiving(route: number): boolean {
    return this.#tuners.some(({ receiver }) => receiver?.route === route)
  }

  /** How many more live sessions there is room for, each on a multiplex of its own. A recording needs no decoder. */
  countAdditional(source: SourceType, quality: Quality | 'record'): number {
    const claim = { use: 'live' } as const
    const tuners = this.#ableTo(SOURCES[source]).filter((tuner) => this.#rankOf(tuner) < this.rank(claim))
    if (quality === 'record') return tuners.length
    const isGoodEnough = (decoder: number): boolean =>
      QUALITIES.indexOf(this.sharing.decoderQualities[decoder] ?? 'uhd') >= QUALITIES.indexOf(quality)
    return Math.min(tuners.length, this.decoders.within(claim).filter(isGoodEnough).length)
  }

  /** Whether the tuners that are plugged in could receive all of these at once, whoever holds them now. */
  couldReceive(tunings: Tuning[]): boolean {
    const given = new Map<Tuner, Tuning>()
    // A multiplex may move another to a second tuner that can receive it.
    const place = (tuning: Tuning, tried: Set<Tuner>): boolean =>
      this.#ableTo([tuning.deliverySystem]).some((tuner) => {
        if (tried.has(tuner)) return false
        const other = given.get(tuner)
        if (other && !place(other, tried.add(tuner))) return false
        given.set(tuner, tuning)
        return true
      })
    return tunings.every(
      (tuning) => [...given.values()].some((other) => isSameTuning(other, tuning)) || place(tuning, new Set()),
    )
  }

  canAcquire(tuning: Tuning, claim: Omit<Claim, 'onLost'>): boolean {
    return this.#choose(tuning, claim) !== undefined
  }

  /** Undefined when every tuner that could receive it is held at the claim's priority or above. */
  acquire(tuning: Tuning, claim: Claim): Lease | undefined {
    const tuner = this.#choose(tuning, claim)
    if (!tuner) return undefined
    this.#announceChange()
    if (tuner.receiver && this.#serves(tuner, tuning)) return tuner.lease(tuner.receiver, claim)
    const losers = tuner.vacate()
    const receiver = new Receiver(this.port, tuner.id, tuning, dishControl(tuning, this.dishes))
    receiver.on('multiplex', (multiplex) => this.emit('multiplex', { tuning, multiplex }))
    const lease = tuner.lease(receiver, claim)
    for (const loser of losers) loser.onLost()
    return lease
  }

  /** Switches off the tuners that nobody holds, which would otherwise stay locked for a while. */
  freeIdleTuners(): void {
    for (const tuner of this.#tuners) if (!tuner.holders.length) tuner.vacate()
  }

  #reserve(kept: KeptTuner[]): void {
    for (const tuner of this.#tuners) tuner.kept = kept.find((other) => other.tuner === tuner.id)
    this.port.after(HANDOVER_MS, () => {
      for (const tuner of this.#tuners) tuner.kept = undefined
      this.#announceChange()
    })
  }

  #choose(tuning: Tuning, claim: Omit<Claim, 'onLost'>): Tuner | undefined {
    // The least capable first, which keeps the others for what only they can receive.
    const able = this.#ableTo([tuning.deliverySystem]).sort(
      (a, b) => a.deliverySystems.length - b.deliverySystems.length,
    )
    const shared = able.find((tuner) => this.#serves(tuner, tuning))
    const own = able.find(
      ({ kept }) => kept?.frequencyHz === tuning.frequencyHz && kept.deliverySystem === tuning.deliverySystem,
    )
    const free = able.find(({ receiver, kept }) => !receiver && !kept)
    const [idle] = able
      .filter(({ holders, kept }) => !holders.length && !kept)
      .sort((a, b) => a.idleSinceMs - b.idleSinceMs)
    const [weakest] = able
      .filter((tuner) => this.#rankOf(tuner) < this.rank(claim))
      .sort((a, b) => this.#rankOf(a) - this.#rankOf(b) || a.holders.length - b.holders.length)
    return shared ?? own ?? free ?? idle ?? weakest
  }

  #ableTo(systems: readonly DeliverySystem[]): Tuner[] {
    return this.#tuners.filter(
      ({ isPresent, deliverySystems }) => isPresent && systems.some((system) => deliverySystems.includes(system)),
    )
  }

  #serves({ receiver }: Tuner, tuning: Tuning): boolean {
    return receiver?.serves(tuning, dishControl(tuning, this.dishes)) ?? false
  }

  /** That of its highest holder, and below every priority without one. */
  #rankOf({ holders, kept }: Tuner): number {
    if (kept) return this.rank({ use: kept.isRecording ? 'recording' : 'playback' })
    return Math.max(-1, ...holders.map(this.rank))
  }

  /** `hardware` is as the first drivers found it, and they or the core may have restarted since. */
  #askPresence(): void {
    for (const { id } of this.#tuners)
      this.port.detach(this.port.call('tuner.status', { tuner: id }).then((status) => this.#takePresence(status)))
  }

  #takePresence(status: TunerStatus): void {
    const tuner = this.#tuners[status.tuner]
    const isPresent = status.state !== 'absent'
    if (!tuner || tuner.isPresent === isPresent) return
    tuner.isPresent = isPresent
    for (const loser of tuner.vacate()) loser.onLost()
    this.emit('tuner', { tuner: viewOf(tuner), change: isPresent ? 'added' : 'removed' })
    this.#announceChange()
  }

  #announceChange(): void {
    if (this.#isChangeDue) return
    this.#isChangeDue = true
    this.port.detach(
      Promise.resolve().then(() => {
        this.#isChangeDue = false
        this.emit('changed', null)
      }),
    )
  }
}
