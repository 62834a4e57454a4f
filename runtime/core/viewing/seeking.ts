import type { Awaited, Multiplex, Service } from '../../protocol/multiplex.ts'
import type { Unavailable } from '../../protocol/viewing.ts'
import type { Port } from '../port.ts'
import type { Lease } from '../resources/arbiter.ts'

/** A little over the longest gap between two SDTs that ETSI TS 101 211 §4.4 allows. */
const PATIENCE_MS = 2500
const NEEDED: Awaited[] = ['programs', 'tracks', 'names']

function has({ programme }: Service, kind: 'video' | 'audio'): boolean {
  return programme?.tracks.some((track) => track.kind === kind) ?? false
}

function firstWatchable(services: Service[]): Service | undefined {
  const pictured = services.filter((service) => has(service, 'video'))
  return pictured.find(({ usesCa }) => !usesCa) ?? pictured[0] ?? services.find((service) => has(service, 'audio'))
}

/** A tuner on a frequency, until the tables tell which service there is to play. */
export class Seeking {
  #isOverdue = false
  #cancelOverdue: (() => void) | undefined
  readonly #subscriptions: (() => void)[]

  constructor(
    private readonly port: Port,
    private readonly lease: Lease,
    private readonly serviceId: number | undefined,
    private readonly changed: () => void,
  ) {
    this.#subscriptions = [
      lease.receiver.on('signal', () => {
        this.#timeTables()
        changed()
      }),
      lease.receiver.on('multiplex', changed),
    ]
    this.#timeTables()
  }

  get unavailable(): Unavailable {
    if (this.lease.receiver.signal.state === 'no-signal') return 'weak-signal'
    return this.#isOverdue ? 'off-air' : 'tuning'
  }

  get found(): { multiplex: Multiplex; service: Service } | undefined {
    const { multiplex } = this.lease.receiver
    if (!multiplex) return undefined
    const asked = multiplex.services.find(({ serviceId, programme }) => serviceId === this.serviceId && programme)
    const service = this.serviceId === undefined ? firstWatchable(multiplex.services) : asked
    const isKnown = asked?.name !== undefined || !NEEDED.some((what) => multiplex.awaited.includes(what))
    return service && (isKnown || this.#isOverdue) ? { multiplex, service } : undefined
  }

  stop(): void {
    for (const unsubscribe of this.#subscriptions) unsubscribe()
    this.#cancelOverdue?.()
  }

  #timeTables(): void {
    if (this.lease.receiver.signal.state !== 'locked') return
    this.#cancelOverdue ??= this.port.after(PATIENCE_MS, () => {
      this.#isOverdue = true
      this.changed()
    })
  }
}
