import { Emitter } from '../../protocol/calls.ts'
import type { Dish } from '../../protocol/channels.ts'
import type { DeliverySystem, Hardware, Tuning } from '../../protocol/drivers.ts'
import type { Multiplex } from '../../protocol/multiplex.ts'
import type { Port } from '../port.ts'
import { dishControl } from './dish.ts'
import { Receiver } from './receiver.ts'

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
  /** With what to call when it is lost, for those in the background. */
  leases: Map<Lease, (() => void) | undefined>
  idleSinceMs: number
  cancelLinger?: () => void
}

/** Hands out tuners: one that is on the multiplex, else a free one, the longest idle, or one in background use. */
export class Arbiter extends Emitter<{ multiplex: { tuning: Tuning; multiplex: Multiplex }; released: null }> {
  /** Used from the next tune on. */
  dishes: Dish[] = []
  readonly #tuners: Tuner[]

  constructor(
    private readonly port: Port,
    hardware: Hardware,
  ) {
    super()
    this.#tuners = hardware.tuners.map(({ deliverySystems }, index) => ({
      index,
      deliverySystems,
      leases: new Map(),
      idleSinceMs: 0,
    }))
  }

  isReceiving(route: number): boolean {
    return this.#tuners.some(({ receiver }) => receiver?.route === route)
  }

  /** Undefined when every tuner that could receive it is in use, other than in the background. */
  acquire(tuning: Tuning): Lease | undefined {
    const spare = this.#acquireSpare(tuning)
    if (spare) return spare
    const tuner = this.#ableTo(tuning).find(({ leases }) => [...leases.values()].every(Boolean))
    if (!tuner) return undefined
    const losers = [...tuner.leases.values()]
    tuner.leases.clear()
    const lease = this.#lease(tuner, this.#retune(tuner, tuning))
    for (const onLost of losers) onLost?.()
    return lease
  }

  /** A lease that any ordinary one may take away. By the time of `onLost` it is over, and its receiver closed. */
  acquireInBackground(tuning: Tuning, onLost: () => void): Lease | undefined {
    return this.#acquireSpare(tuning, onLost)
  }

  #ableTo(tuning: Tuning): Tuner[] {
    return this.#tuners.filter((tuner) => tuner.deliverySystems.includes(tuning.deliverySystem))
  }

  #acquireSpare(tuning: Tuning, onLost?: () => void): Lease | undefined {
    const able = this.#ableTo(tuning)
    const dish = dishControl(tuning, this.dishes)
    const shared = able.find(({ receiver }) => receiver?.serves(tuning, dish))
    if (shared?.receiver) return this.#lease(shared, shared.receiver, onLost)
    const idle = able.filter(({ leases }) => !leases.size).sort((a, b) => a.idleSinceMs - b.idleSinceMs)
    const tuner = idle.find(({ receiver }) => !receiver) ?? idle[0]
    return tuner && this.#lease(tuner, this.#retune(tuner, tuning), onLost)
  }

  #retune(tuner: Tuner, tuning: Tuning): Receiver {
    this.#free(tuner)
    tuner.receiver = new Receiver(this.port, tuner.index, tuning, dishControl(tuning, this.dishes))
    tuner.receiver.on('multiplex', (multiplex) => this.emit('multiplex', { tuning, multiplex }))
    return tuner.receiver
  }

  #lease(tuner: Tuner, receiver: Receiver, onLost?: () => void): Lease {
    const lease: Lease = { receiver, release: () => this.#release(tuner, lease) }
    tuner.cancelLinger?.()
    tuner.leases.set(lease, onLost)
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
