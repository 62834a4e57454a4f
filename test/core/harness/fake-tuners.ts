import type { Handlers } from '../../../runtime/protocol/calls.ts'
import type { HostMethods } from '../../../runtime/protocol/core.ts'
import type { DriverMethods, TunerStatus } from '../../../runtime/protocol/drivers.ts'
import type { Multiplex } from '../../../runtime/protocol/multiplex.ts'
import type { Air } from './air.ts'
import type { Tell } from './fake-host.ts'
import type { VirtualTime } from './virtual-time.ts'

export const LOCK_MS = 100

interface Tuned {
  megahertz: number
  tag: number
  isSearching: boolean
  route?: number
}

/** Tuners on the air, and the parsers on what they receive. */
export class FakeTuners {
  parserStartMs = 0
  /** What the CI slots make of a tuner's multiplex. */
  throughSlots = (_tuner: number, multiplex: Multiplex) => multiplex
  readonly #tuned = new Map<number, Tuned>()
  readonly #absent = new Set<number>()

  constructor(
    private readonly air: Air,
    private readonly time: VirtualTime,
    private readonly tell: Tell,
  ) {
    air.on('changed', (megahertz) => {
      for (const [tuner, tuned] of this.#tuned) if (tuned.megahertz === megahertz) this.#report(tuner)
    })
  }

  readonly handlers = {
    'tuner.tune': ({ tuner, frequencyHz, tag = 0 }) => {
      if (this.#absent.has(tuner)) throw new Error(`Tuner ${tuner} is unplugged`)
      const tuned = { megahertz: frequencyHz / 1e6, tag, isSearching: true }
      this.#tuned.set(tuner, tuned)
      this.time.after(LOCK_MS, () => {
        tuned.isSearching = false
        this.#report(tuner)
      })
    },
    'tuner.release': ({ tuner }) => void this.#tuned.delete(tuner),
    'tuner.status': ({ tuner }) => this.#status(tuner),
    'parser.start': ({ tuner, route }) => {
      const tuned = this.#tuned.get(tuner)
      const start = () => {
        if (tuned) tuned.route = route
        this.#report(tuner)
      }
      if (this.parserStartMs) this.time.after(this.parserStartMs, start)
      else start()
    },
    'parser.stop': ({ route }) => {
      for (const tuned of this.#tuned.values()) if (tuned.route === route) tuned.route = undefined
    },
  } satisfies Partial<Handlers<HostMethods & DriverMethods>>

  /** The frequencies in MHz that tuners are on, lowest first. */
  get frequencies(): number[] {
    return [...this.#tuned.values()].map(({ megahertz }) => megahertz).sort((a, b) => a - b)
  }

  /** The route of the parser on a frequency, for a test to speak in its name. */
  routeAt(megahertz: number): number {
    const route = [...this.#tuned.values()].find((tuned) => tuned.megahertz === megahertz)?.route
    if (route === undefined) throw new Error(`No parser is on ${megahertz} MHz`)
    return route
  }

  /** Undefined unless the tuner is locked. */
  received(tuner: number) {
    const tuned = this.#tuned.get(tuner)
    const sent = tuned && !tuned.isSearching ? this.air.at(tuned.megahertz) : undefined
    return sent && { ...sent, multiplex: this.throughSlots(tuner, sent.multiplex) }
  }

  reportAll(): void {
    for (const tuner of this.#tuned.keys()) this.#report(tuner)
  }

  plug(tuner: number, isPresent: boolean): void {
    this.#absent[isPresent ? 'delete' : 'add'](tuner)
    this.#tuned.delete(tuner)
    this.tell('tuner.changed', this.#status(tuner))
  }

  /** As in new drivers, which find every tuner plugged in. */
  reset(): void {
    this.#tuned.clear()
    this.#absent.clear()
  }

  #stateOf(tuner: number): TunerStatus['state'] {
    const tuned = this.#tuned.get(tuner)
    if (!tuned) return this.#absent.has(tuner) ? 'absent' : 'idle'
    if (tuned.isSearching) return 'searching'
    return this.received(tuner) ? 'locked' : 'no-signal'
  }

  #status(tuner: number): TunerStatus {
    const quality = this.received(tuner)?.quality ?? 0
    const tag = this.#tuned.get(tuner)?.tag ?? 0
    return { tuner, tag, state: this.#stateOf(tuner), strength: quality, quality, lockTimeMs: LOCK_MS }
  }

  #report(tuner: number): void {
    const tuned = this.#tuned.get(tuner)
    if (!tuned || tuned.isSearching) return
    const received = this.received(tuner)
    this.tell('tuner.changed', this.#status(tuner))
    if (received && tuned.route) this.tell('parser.multiplex', { route: tuned.route, multiplex: received.multiplex })
  }
}
