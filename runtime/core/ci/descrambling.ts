import type { Scrambling } from '../../protocol/ci.ts'
import type { Programme, Service } from '../../protocol/multiplex.ts'
import type { Port } from '../port.ts'
import type { Claim } from '../resources/claim.ts'
import type { Grant } from '../resources/pool.ts'
import type { Receiver } from '../resources/receiver.ts'
import type { Verdict } from './ca-support.ts'
import type { Slot } from './slot.ts'

/** Long enough for a card to get its first key. Many modules never answer, and then only the packets tell. */
const ANSWER_MS = 5000
/** Long enough for the parser to see scrambled packets again, once a module has stopped. */
const RELAPSE_MS = 1000

/** The service's place in a module. */
interface Place {
  slot: Slot
  grant: Grant
  /** What the module was last given. */
  selection?: string
  verdict?: Verdict
  isOverdue: boolean
  cancelTimer(): void
}

/** One service on one tuner, while it is played or recorded, and its way through a module. */
export class Descrambling {
  /** That of its strongest user. The module's pool ranks it as it is at the time. */
  readonly claim: Omit<Claim, 'onLost'> = { use: 'live' }
  #place: Place | undefined
  #service: Service | undefined
  #isScrambled = false
  /** Behind a module that works, a service looks clear. */
  #wasScrambled = false
  /** Set while it has just lost its module, or the module's consent, and only looks clear. */
  #cancelRelapse: (() => void) | undefined

  constructor(
    private readonly port: Port,
    readonly receiver: Receiver,
    readonly serviceId: number,
    /** As last seen, until the PMT comes round. */
    private programme: Programme | undefined,
    private readonly changed: () => void,
  ) {}

  get slot(): Slot | undefined {
    return this.#place?.slot
  }

  get isSignalled(): boolean {
    return this.#service !== undefined
  }

  /** One with no CA descriptor may still have a fixed key in a module. */
  get needsModule(): boolean {
    return this.isSignalled && (this.#service?.protection !== undefined || this.#wasScrambled)
  }

  suits(slot: Slot): boolean {
    return slot.module?.caSystemIds !== undefined && (!this.#caSystemIds.length || this.#systemIn(slot) !== undefined)
  }

  /** Takes in what the parser says now. */
  observe(): void {
    const service = this.receiver.multiplex?.services.find(({ serviceId }) => serviceId === this.serviceId)
    if (service?.programme) {
      if (this.#service?.protection && !service.protection) this.#wasScrambled = false
      this.#service = service
      this.programme = service.programme
    }
    const isScrambled = this.#scrambledPid !== undefined
    // The module has stopped, and may say why if it is asked again.
    if (isScrambled && !this.#isScrambled && this.#place?.isOverdue) this.#place.selection = undefined
    this.#isScrambled = isScrambled
    this.#wasScrambled ||= isScrambled
  }

  /** Does nothing if the module has no room for its claim. */
  enter(slot: Slot): void {
    const onLost = (): void => {
      this.leave()
      this.changed()
    }
    const grant = slot.pool.acquire(Object.assign(this.claim, { onLost }))
    if (grant) this.#place = { slot, grant, isOverdue: false, cancelTimer: () => {} }
  }

  leave(): void {
    const place = this.#place
    this.#place = undefined
    place?.cancelTimer()
    place?.grant.release()
    place?.slot.module?.ca.deselect(this.serviceId)
    if (place) this.#awaitRelapse()
  }

  /** Gives the module the programme, unless it has it as it is. */
  offer(): void {
    const place = this.#place
    if (!place) return
    const tracks = (this.programme?.tracks ?? []).map(({ pid, streamType }) => ({ pid, streamType }))
    const selection = { serviceId: this.serviceId, tracks, protection: this.#service?.protection }
    if (JSON.stringify(selection) === place.selection) return
    place.selection = JSON.stringify(selection)
    place.isOverdue = false
    place.cancelTimer()
    place.cancelTimer = this.port.after(ANSWER_MS, () => {
      place.isOverdue = true
      this.changed()
    })
    place.slot.module?.ca.select(selection)
  }

  hear(verdict: Verdict): void {
    if (!this.#place) return
    if (this.#place.verdict === 'possible' && verdict !== 'possible') this.#awaitRelapse()
    this.#place.verdict = verdict
  }

  /** The module is asked again, as after another service has made room. */
  retry(): void {
    if (this.#place) Object.assign(this.#place, { selection: undefined, verdict: undefined })
  }

  describe(slots: Slot[]): Scrambling {
    const state = this.#state(slots)
    const { slot } = this
    const caSystemId = (slot && this.#systemIn(slot)) ?? this.#caSystemIds[0]
    const pid = this.#scrambledPid
    const parity = pid === undefined ? undefined : this.receiver.multiplex?.parities?.[pid]
    return { state, caSystemId, slot: slot?.id, parity }
  }

  get #caSystemIds(): number[] {
    return this.programme?.caSystemIds ?? []
  }

  get #scrambledPid(): number | undefined {
    const scrambledPids = this.receiver.multiplex?.scrambledPids ?? []
    return this.programme?.tracks.find(
      ({ kind, pid }) => ['video', 'audio'].includes(kind) && scrambledPids.includes(pid),
    )?.pid
  }

  #awaitRelapse(): void {
    if (!this.needsModule || this.#isScrambled) return
    this.#cancelRelapse?.()
    this.#cancelRelapse = this.port.after(RELAPSE_MS, () => {
      this.#cancelRelapse = undefined
      this.changed()
    })
  }

  #systemIn(slot: Slot): number | undefined {
    return this.#caSystemIds.find((id) => slot.module?.caSystemIds?.includes(id))
  }

  #state(slots: Slot[]): Scrambling['state'] {
    const place = this.#place
    if (!place) {
      if (!this.#isScrambled && !this.#cancelRelapse) return 'clear'
      if (slots.some((slot) => slot.isStarting)) return 'pending'
      if (!slots.some((slot) => this.suits(slot))) return 'no-module'
      return this.needsModule ? 'no-resource' : 'pending'
    }
    const { verdict, isOverdue } = place
    if (verdict && verdict !== 'possible') return this.#isScrambled || this.#cancelRelapse ? verdict : 'clear'
    if (this.#isScrambled) return isOverdue ? 'no-entitlement' : 'pending'
    return verdict || isOverdue || this.#wasScrambled ? 'descrambled' : 'pending'
  }
}
