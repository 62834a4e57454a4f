import type { DeliverySystem } from '../../protocol/drivers.ts'
import type { KeptTuner } from '../../protocol/handover.ts'
import type { Port } from '../port.ts'
import type { Claim } from './claim.ts'
import type { Receiver } from './receiver.ts'

/** An idle tuner stays locked for this long, so that going back to its multiplex costs no lock time. */
const LINGER_MS = 60_000

export interface Lease {
  receiver: Receiver
  release(): void
}

/** One physical tuner and those who hold it. It is free without a receiver, and idle with one but no holders. */
export class Tuner {
  receiver: Receiver | undefined
  idleSinceMs = 0
  /** What it still receives for a core that failed, until that is asked for again. */
  kept: KeptTuner | undefined
  readonly #claims = new Map<Lease, Claim>()
  #cancelLinger = (): void => {}

  constructor(
    private readonly port: Port,
    readonly id: number,
    readonly deliverySystems: DeliverySystem[],
    public isPresent: boolean,
    private readonly released: (isIdle: boolean) => void,
  ) {}

  get holders(): Claim[] {
    return [...this.#claims.values()]
  }

  lease(receiver: Receiver, claim: Claim): Lease {
    const lease: Lease = { receiver, release: () => this.#release(lease) }
    this.#cancelLinger()
    this.kept = undefined
    this.receiver = receiver
    this.#claims.set(lease, claim)
    return lease
  }

  /** Makes it free, and gives the holders, who have yet to be told. */
  vacate(): Claim[] {
    const { holders } = this
    this.#claims.clear()
    this.#cancelLinger()
    this.receiver?.close()
    this.receiver = undefined
    return holders
  }

  #release(lease: Lease): void {
    if (!this.#claims.delete(lease)) return
    if (this.#claims.size) return this.released(false)
    this.idleSinceMs = this.port.monotonicMs
    if (lease.receiver.signal.state === 'no-signal') this.vacate()
    else this.#cancelLinger = this.port.after(LINGER_MS, () => this.vacate())
    this.released(true)
  }
}
