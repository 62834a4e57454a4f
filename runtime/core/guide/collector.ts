import type { Tuning } from '../../protocol/drivers.ts'
import type { Basis } from '../basis.ts'
import type { Scanner } from '../channels/scanner.ts'
import type { Lease } from '../resources/arbiter.ts'
import { isSameTuning } from '../resources/receiver.ts'

/** After boot or a scan, which has just heard every multiplex. */
const SETTLE_MS = 5 * 60_000
/** While the viewer changes channel, an idle tuner is better left on the multiplex that they may go back to. */
const QUIET_MS = 60_000
/** Long enough for a schedule to come round a few times at the usual 30 s. */
const VISIT_MS = 2 * 60_000
const REVISIT_MS = 4 * 3_600_000

/** Takes a spare tuner round the multiplexes. Its parser stores whatever guide it hears. */
export class Collector {
  #visited: { tuning: Tuning; atMs: number }[] = []
  #lease: Lease | undefined
  #cancelTimer = (): void => {}
  #dueAtMs = 0

  constructor(
    private readonly basis: Pick<Basis, 'port' | 'arbiter' | 'channels' | 'clients'>,
    private readonly scanner: Scanner,
  ) {
    scanner.on('scan', () => this.#rest(SETTLE_MS))
    basis.clients.on('standby', () => this.#rest(SETTLE_MS))
    basis.arbiter.on('released', () => {
      if (!this.#lease && this.#dueAtMs < basis.port.monotonicMs + QUIET_MS) this.#rest(QUIET_MS)
    })
    this.#rest(SETTLE_MS)
  }

  #rest(delayMs: number): void {
    this.#lease?.release()
    this.#lease = undefined
    this.#after(delayMs, () => this.#visitNext())
  }

  #after(delayMs: number, then: () => void): void {
    this.#cancelTimer()
    this.#dueAtMs = this.basis.port.monotonicMs + delayMs
    this.#cancelTimer = this.basis.port.after(delayMs, then)
  }

  #visitNext(): void {
    const { port, arbiter } = this.basis
    for (const tuning of this.scanner.isBusy || this.basis.clients.isStandby ? [] : this.#due()) {
      this.#lease = arbiter.acquire(tuning, { use: 'background', onLost: () => this.#rest(QUIET_MS) })
      if (!this.#lease) continue
      return this.#after(VISIT_MS, () => {
        this.#visited.push({ tuning, atMs: port.monotonicMs })
        this.#rest(0)
      })
    }
    this.#rest(SETTLE_MS)
  }

  /** The multiplexes not visited lately. */
  #due(): Tuning[] {
    const { port, channels } = this.basis
    this.#visited = this.#visited.filter(({ atMs }) => port.monotonicMs - atMs < REVISIT_MS)
    // By frequency first, since thousands of channels share a hundred multiplexes.
    const byFrequency = new Map<number, Tuning[]>()
    for (const tuning of channels.all.flatMap(({ receptions }) => receptions.slice(0, 1))) {
      const others = byFrequency.get(tuning.frequencyHz) ?? []
      if (!others.some((other) => isSameTuning(other, tuning))) byFrequency.set(tuning.frequencyHz, [...others, tuning])
    }
    return [...byFrequency.values()]
      .flat()
      .filter((tuning) => !this.#visited.some((visit) => isSameTuning(visit.tuning, tuning)))
  }
}
