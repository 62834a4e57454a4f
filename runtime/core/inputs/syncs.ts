import { NamedError } from '../../protocol/calls.ts'
import type { Basis } from '../basis.ts'
import type { InputApps } from './input-apps.ts'
import type { Registry } from './registry.ts'

/** Also how long the first check waits, so that the TV's start has the machine to itself. */
const CHECK_EVERY_MS = 60_000
const RETRY_MS = 15 * 60_000
const MAX_SYNC_MS = 60 * 60_000

interface Sync {
  /** The ids of the channels written since it began. */
  written?: Set<string>
  over: Promise<void>
  end(failure?: string): void
}

/** Has each input write its channels and programmes again, when that is due or asked for. */
export class Syncs {
  readonly #syncs = new Map<string, Sync>()
  readonly #triedAtMs = new Map<string, number>()
  #isWatching = false

  constructor(
    private readonly basis: Pick<Basis, 'port' | 'clients' | 'channels'>,
    private readonly registry: Registry,
    private readonly apps: InputApps,
  ) {}

  /** Settles when a sync that began after the call is over, however it went. */
  async request(app: string): Promise<void> {
    const running = this.#syncs.get(app)
    if (running?.written) await running.over
    if (this.registry.get(app)?.isSetUp === false)
      throw new NamedError('InvalidStateError', `${app} has yet to be set up`)
    await (this.#syncs.get(app) ?? this.#open(app, true)).over
  }

  begin(app: string): void {
    const sync = this.#syncs.get(app) ?? this.#open(app, false)
    sync.written = new Set()
  }

  noteWritten(app: string, id: string): void {
    this.#syncs.get(app)?.written?.add(id)
  }

  prune(app: string): void {
    const { channels } = this.basis
    const written = this.#syncs.get(app)?.written
    if (!written) throw new NamedError('InvalidStateError', 'No sync is under way')
    const stale = channels.supplied.of(app).filter(({ id }) => !written.has(id))
    channels.supplied.remove(stale.map(({ id }) => id))
    channels.flush()
  }

  end(app: string, failure: string | undefined): void {
    this.#syncs.get(app)?.end(failure)
  }

  /** A TV without inputs keeps no timer. */
  watch(): void {
    const { port } = this.basis
    if (this.#isWatching || !this.registry.apps.length) return
    this.#isWatching = true
    port.after(CHECK_EVERY_MS, () =>
      port.detach(
        this.#syncDue().finally(() => {
          this.#isWatching = false
          this.watch()
        }),
      ),
    )
  }

  async #syncDue(): Promise<void> {
    await this.registry.sweep()
    for (const app of this.registry.apps) if (this.#isDue(app)) await this.request(app)
  }

  #isDue(app: string): boolean {
    const { port, clients } = this.basis
    const { isSetUp, syncEveryMs, syncedAtMs = -Infinity } = this.registry.get(app) ?? {}
    const isResting = port.monotonicMs - (this.#triedAtMs.get(app) ?? -Infinity) < RETRY_MS
    if (!isSetUp || !syncEveryMs || this.#syncs.has(app) || isResting || clients.isStandby) return false
    // The clock may have been set back.
    return Math.abs(port.wallMs - syncedAtMs) >= syncEveryMs
  }

  #open(app: string, isAsked: boolean): Sync {
    const { port, clients } = this.basis
    let settle = (): void => {}
    const over = new Promise<void>((resolve) => (settle = resolve))
    const end = (failure?: string): void => {
      this.#syncs.delete(app)
      cancel()
      release()
      if (this.registry.get(app))
        this.registry.change(app, failure === undefined ? { failure, syncedAtMs: port.wallMs } : { failure })
      settle()
    }
    const sync = { over, end }
    this.#syncs.set(app, sync)
    this.#triedAtMs.set(app, port.monotonicMs)
    const cancel = port.after(MAX_SYNC_MS, () => end('It took too long'))
    const release = this.apps.hold(app, (client) => {
      if (!client) end('The app has ended, or could not start')
      else if (isAsked) clients.send(client.client, 'inputSync', null)
    })
    return sync
  }
}
