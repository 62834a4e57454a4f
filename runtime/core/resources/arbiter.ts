import { Emitter } from '../../protocol/calls.ts'
import type { DeliverySystem, Hardware, Tuning } from '../../protocol/drivers.ts'
import type { Multiplex } from '../../protocol/multiplex.ts'
import type { Port } from '../port.ts'
import { Receiver, isSameTuning } from './receiver.ts'

/** An idle tuner stays locked for this long, so that going back to its multiplex costs no lock time. */
const LINGER_MS = 60_000

export interface Lease {
  receiver: Receiver
  release(): void
}

interface Tuner {
  index: number
  deliverySystems: DeliverySystem[]
  receiver?: Receiver
  leases: Set<Lease>
  idleSinceMs: number
  cancelLinger?: () => void
}

/** Hands out tuners: shares one that is on the multiplex, else takes a free one, else the longest idle. */
export class Arbiter extends Emitter<{ multiplex: { tuning: Tuning; multiplex: Multiplex }; released: null }> {
  readonly #tuners: Tuner[]

  constructor(
    private readonly port: Port,
    hardware: Hardware,
  ) {
    super()
    this.#tuners = hardware.tuners.map(({ deliverySystems }, index) => ({
      index,
      deliverySystems,
      leases: new Set(),
      idleSinceMs: 0,
    }))
  }

  isReceiving(route: number): boolean {
    return this.#tuners.some(({ receiver }) => receiver?.route === route)
  }

  /** Undefined when every tuner that could receive it is in use. */
  acquire(tuning: Tuning): Lease | undefined {
    const able = this.#tuners.filter((tuner) => tuner.deliverySystems.includes(tuning.deliverySystem))
    const shared = able.find(({ receiver }) => receiver && isSameTuning(receiver.tuning, tuning))
    if (shared?.receiver) return this.#lease(shared, shared.receiver)
    const idle = able.filter(({ leases }) => !leases.size).sort((a, b) => a.idleSinceMs - b.idleSinceMs)
    const tuner = idle.find(({ receiver }) => !receiver) ?? idle[0]
    return tuner && this.#lease(tuner, this.#retune(tuner, tuning))
  }

  #retune(tuner: Tuner, tuning: Tuning): Receiver {
    this.#free(tuner)
    tuner.receiver = new Receiver(this.port, tuner.index, tuning)
    tuner.receiver.on('multiplex', (multiplex) => this.emit('multiplex', { tuning, multiplex }))
    return tuner.receiver
  }

  #lease(tuner: Tuner, receiver: Receiver): Lease {
    const lease: Lease = { receiver, release: () => this.#release(tuner, lease) }
    tuner.cancelLinger?.()
    tuner.leases.add(lease)
    return lease
  }

  #release(tuner: Tuner, lease: Lease): void {
    if (!tuner.leases.delete(lease) || tuner.leases.size) return
    tuner.idleSinceMs = this.port.monotonicMs
    if (lease.receiver.signal.state === 'no-signal') this.#free(tuner)
    else tuner.cancelLinger = this.port.after(LINGER_MS, () => this.#free(tuner))
    this.emit('released', null)
  }

  #free(tuner: Tuner): void {
    tuner.cancelLinger?.()
    tuner.receiver?.close()
    tuner.receiver = undefined
  }
}
