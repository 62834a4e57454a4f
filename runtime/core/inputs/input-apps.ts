import { SCRIPT_ID } from '../../protocol/apps.ts'
import type { Basis } from '../basis.ts'
import type { Client } from '../clients/clients.ts'

/** So that zapping away and back does not start it again. */
const LINGER_MS = 30_000
const FIRST_RESTART_MS = 1000
const MAX_RESTART_MS = 60_000

type Listener = (client: Client | undefined) => void

interface Held {
  holders: Set<{ listener: Listener }>
  /** It was started for its input, and the viewer has not opened it since. */
  isWoken: boolean
  restartMs: number
  cancelTimer?: () => void
}

/** Starts the apps of inputs out of sight when there is work for them, and stops them afterwards. */
export class InputApps {
  readonly #declared = new Map<string, Client>()
  readonly #held = new Map<string, Held>()

  constructor(private readonly basis: Pick<Basis, 'port' | 'clients'>) {
    const { clients } = basis
    const joined = new Map<number, Client | undefined>()
    clients.on('joined', (id) => joined.set(id, clients.get(id)))
    clients.on('left', (id) => {
      const client = joined.get(id)
      joined.delete(id)
      if (client && (this.#declared.get(client.id) ?? client) === client) this.#lose(client.id)
    })
    clients.on('foreground', () => {
      const held = clients.front && this.#held.get(clients.front.id)
      if (held) held.isWoken = false
    })
  }

  clientOf(app: string): Client | undefined {
    return this.#declared.get(app)
  }

  declare(client: Client): void {
    if (this.#declared.get(client.id) === client) return
    this.#declared.set(client.id, client)
    client.isAtWork = this.#held.has(client.id)
    this.#tell(client.id, client)
  }

  /**
   * Keeps the app running until the result is called. The listener is given it when it has declared its input, which
   * may be at once, and undefined whenever it has ended or could not start.
   */
  hold(app: string, listener: Listener): () => void {
    const held = this.#held.get(app) ?? { holders: new Set(), isWoken: false, restartMs: FIRST_RESTART_MS }
    const holder = { listener }
    this.#held.set(app, held)
    held.holders.add(holder)
    held.cancelTimer?.()
    const client = this.#declared.get(app)
    if (client) {
      client.isAtWork = true
      listener(client)
    } else this.#start(app, held)
    return () => {
      if (!held.holders.delete(holder) || held.holders.size) return
      held.cancelTimer?.()
      held.cancelTimer = this.basis.port.after(LINGER_MS, () => this.#letGo(app, held))
    }
  }

  #start(app: string, held: Held): void {
    const { port, clients } = this.basis
    held.isWoken ||= !clients.all.some(({ id }) => id === app)
    port.call('apps.start', { id: app }).catch(() => this.#declared.has(app) || this.#lose(app))
  }

  #lose(app: string): void {
    this.#declared.delete(app)
    this.#tell(app, undefined)
    const held = this.#held.get(app)
    if (!held?.holders.size || app === SCRIPT_ID) return
    held.cancelTimer?.()
    held.cancelTimer = this.basis.port.after(held.restartMs, () => this.#start(app, held))
    held.restartMs = Math.min(held.restartMs * 2, MAX_RESTART_MS)
  }

  #letGo(app: string, { isWoken }: Held): void {
    const client = this.#declared.get(app)
    this.#held.delete(app)
    if (client) client.isAtWork = false
    if (isWoken) this.basis.port.tell('apps.stop', { id: app })
  }

  #tell(app: string, client: Client | undefined): void {
    for (const { listener } of [...(this.#held.get(app)?.holders ?? [])]) listener(client)
  }
}
