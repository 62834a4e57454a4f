import type { Handlers } from '../../../runtime/protocol/calls.ts'
import type { HostMethods } from '../../../runtime/protocol/core.ts'
import type { TunerStatus } from '../../../runtime/protocol/drivers.ts'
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
  readonly #tuned = new Map<number, Tuned>()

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
      const tuned = { megahertz: frequencyHz / 1e6, tag, isSearching: true }
      this.#tuned.set(tuner, tuned)
      this.time.after(LOCK_MS, () => {
        tuned.isSearching = false
        this.#report(tuner)
      })
    },
    'tuner.release': ({ tuner }) => void this.#tuned.delete(tuner),
    'parser.start': ({ tuner, route }) => {
      const tuned = this.#tuned.get(tuner)
      if (tuned) tuned.route = route
      this.#report(tuner)
    },
    'parser.stop': ({ route }) => {
      for (const tuned of this.#tuned.values()) if (tuned.route === route) tuned.route = undefined
    },
  } satisfies Partial<Handlers<HostMethods>>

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
    return tuned && !tuned.isSearching ? this.air.at(tuned.megahertz) : undefined
  }

  reset(): void {
    this.#tuned.clear()
  }

  #report(tuner: number): void {
    const tuned = this.#tuned.get(tuner)
    if (!tuned || tuned.isSearching) return
    const received = this.received(tuner)
    const state: TunerStatus['state'] = received ? 'locked' : 'no-signal'
    const quality = received?.quality ?? 0
    this.tell('tuner.changed', { tuner, tag: tuned.tag, state, strength: quality, quality, lockTimeMs: LOCK_MS })
    if (received && tuned.route) this.tell('parser.multiplex', { route: tuned.route, multiplex: received.multiplex })
  }
}
