import type { Basis } from '../basis.ts'
import type { Client } from '../clients/clients.ts'
import type { Shelves } from './shelves.ts'

/** Also how long the first refresh waits, so that the TV's start has the machine to itself. */
const CHECK_EVERY_MS = 60_000
const MAX_REFRESH_MS = 30_000

/** Has the apps refresh their rows, one at a time. One that is not running is started out of sight, and stopped again. */
export class Refresher {
  readonly #lastMs = new Map<string, number>()
  readonly #listeners = new WeakSet<Client>()
  #turn: { app: string; isWoken: boolean; end(): void } | undefined
  #isWatching = false

  constructor(
    private readonly basis: Basis,
    private readonly shelves: Shelves,
    private readonly wasOpened: (client: Client) => boolean,
  ) {
    basis.clients.on('left', () => this.#turn && !this.#find(this.#turn.app) && this.#turn.end())
    this.#watch()
  }

  schedule(client: Client, everyMs: number | undefined): void {
    this.shelves.change(client.id, (shelf) => ({ ...shelf, refreshEveryMs: everyMs }))
    if (everyMs === undefined) return this.finish(client)
    if (this.#turn?.app === client.id && !this.#listeners.has(client))
      this.basis.clients.send(client.client, 'homeRefresh', null)
    this.#listeners.add(client)
    this.#watch()
  }

  finish({ id }: Client): void {
    if (this.#turn?.app === id) this.#turn.end()
  }

  isWoken(client: Client): boolean {
    return this.#turn?.app === client.id && this.#turn.isWoken && !this.wasOpened(client)
  }

  #find(app: string): Client | undefined {
    return this.basis.clients.all.findLast(({ id }) => id === app)
  }

  #watch(): void {
    const { port } = this.basis
    if (this.#isWatching || !this.shelves.apps.some((app) => this.shelves.of(app).refreshEveryMs)) return
    this.#isWatching = true
    port.after(CHECK_EVERY_MS, () =>
      port.detach(
        this.#refreshDue().finally(() => {
          this.#isWatching = false
          this.#watch()
        }),
      ),
    )
  }

  async #refreshDue(): Promise<void> {
    const { port, clients } = this.basis
    if (clients.isStandby) return
    await this.shelves.sweep()
    for (const app of this.shelves.apps) {
      const { refreshEveryMs } = this.shelves.of(app)
      const sinceMs = port.monotonicMs - (this.#lastMs.get(app) ?? -Infinity)
      if (clients.isStandby || !refreshEveryMs || sinceMs < refreshEveryMs) continue
      this.#lastMs.set(app, port.monotonicMs)
      await this.#refresh(app)
    }
  }

  async #refresh(app: string): Promise<void> {
    const { port, clients } = this.basis
    const running = this.#find(app)
    let cancel = (): void => {}
    await new Promise<void>((end) => {
      this.#turn = { app, isWoken: !running, end }
      cancel = port.after(MAX_REFRESH_MS, end)
      // One that cannot start, such as a script, waits for its next turn.
      if (!running) port.call('apps.start', { id: app }).catch(() => end())
      else if (this.#listeners.has(running)) clients.send(running.client, 'homeRefresh', null)
    })
    cancel()
    const client = this.#find(app)
    if (client && this.isWoken(client)) port.tell('apps.stop', { id: app })
    this.#turn = undefined
  }
}
