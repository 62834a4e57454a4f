import { LIVE_TV_ID, SCRIPT_ID, SYSTEM_APP_IDS, type AppState, type AppView } from '../../protocol/apps.ts'
import { NamedError } from '../../protocol/calls.ts'
import type { Client, Clients } from '../clients/clients.ts'
import type { Port } from '../port.ts'

const MAX_BACKGROUND_APPS = 3
const MAX_LAUNCHES_UNDER_WAY = 16

/** Moves apps between the foreground, which holds one at most, and the background. */
export class LifeCycle {
  /** Longest there first. */
  readonly #background = new Set<Client>()
  /** Scripts that another app came in front of. Nothing can launch them, so they come back when it ends. */
  readonly #covered = new Set<Client>()
  readonly #links = new WeakMap<Client, string>()
  /** Rises with every launch and every return to live TV. A launch that has been overtaken stays behind. */
  #turn = 0
  #isLiveTvCovered = false
  /** The ids of the launches under way. */
  readonly #launching: string[] = []

  constructor(
    private readonly port: Port,
    private readonly clients: Clients,
  ) {
    clients.on('joined', (id) => {
      const client = clients.get(id)
      if (client?.role === 'foreground') this.#coverOthers(client)
      else if (client?.role === 'background') this.#background.add(client)
    })
    clients.on('standby', (isStandby) => this.#followStandby(isStandby))
    clients.on('foreground', () => this.#tellLiveTv())
    clients.on('left', () => {
      for (const set of [this.#background, this.#covered])
        for (const client of set) if (!clients.get(client.client)) set.delete(client)
      const script = [...this.#covered].at(-1)
      if (script && clients.front?.role !== 'foreground') this.#bringForward(script)
    })
  }

  async list(): Promise<AppView[]> {
    const installed = await this.port.call('apps.installed', {})
    return installed.map((app) => ({ ...app, state: (this.#find(app.id)?.role as AppState | undefined) ?? 'stopped' }))
  }

  async launch(id: string, link: string | undefined): Promise<void> {
    if (id === LIVE_TV_ID) return this.showLiveTv()
    if (this.#launching.length >= MAX_LAUNCHES_UNDER_WAY)
      throw new NamedError('QuotaExceededError', 'Too many launches are under way')
    const turn = ++this.#turn
    const before = this.#find(id)
    this.#launching.push(id)
    await this.port.call('apps.start', { id }).finally(() => this.#launching.splice(this.#launching.indexOf(id), 1))
    const app = this.#find(id)
    if (!app) throw new NamedError('AbortError', `${id} ended as it started`)
    if (link !== undefined) this.#links.set(app, link)
    if (turn === this.#turn) this.#bringForward(app, app !== before)
    else this.clients.send(app.client, 'lifeCycle', { type: 'background' })
    if (link !== undefined && app === before) this.clients.send(app.client, 'lifeCycle', { type: 'link', link })
    this.#trim()
  }

  /** Gives the screen to an app that is running. */
  open(app: Client): void {
    this.#turn++
    this.#bringForward(app)
  }

  linkOf(id: number): string | null {
    const client = this.clients.get(id)
    return (client && this.#links.get(client)) ?? null
  }

  showLiveTv(): void {
    this.#turn++
    this.#covered.clear()
    const { front } = this.clients
    if (front?.role === 'foreground') this.#sendBack(front)
    this.#trim()
  }

  /** The TV wakes to live TV. A script keeps its place, as nothing could bring it back. */
  #followStandby(isStandby: boolean): void {
    if (isStandby && this.clients.front?.id !== SCRIPT_ID) this.showLiveTv()
    const { front } = this.clients
    if (front) this.clients.send(front.client, 'lifeCycle', { type: isStandby ? 'background' : 'resume' })
  }

  /** So that it can let go of what only a viewer needs. */
  #tellLiveTv(): void {
    const { front, liveTv, isStandby } = this.clients
    const isCovered = front !== liveTv
    if (isCovered === this.#isLiveTvCovered) return
    this.#isLiveTvCovered = isCovered
    if (liveTv && !isStandby)
      this.clients.send(liveTv.client, 'lifeCycle', { type: isCovered ? 'background' : 'resume' })
  }

  #find(id: string): Client | undefined {
    return this.clients.all.findLast((client) => client.id === id)
  }

  #bringForward(app: Client, isNew = false): void {
    if (app.role === 'foreground') return
    this.#background.delete(app)
    this.#covered.delete(app)
    this.clients.move(app, 'foreground')
    this.#coverOthers(app)
    if (!isNew) this.clients.send(app.client, 'lifeCycle', { type: 'resume' })
  }

  #coverOthers(front: Client): void {
    for (const other of this.clients.all) {
      if (other === front || other.role !== 'foreground') continue
      if (other.id === SCRIPT_ID) this.#covered.add(other)
      this.#sendBack(other)
    }
    this.#trim()
  }

  #sendBack(app: Client): void {
    this.#background.add(app)
    this.clients.move(app, 'background')
    this.clients.send(app.client, 'lifeCycle', { type: 'background' })
  }

  /**
   * A system app is closed at once: it starts quickly, and its memory is better spent. A script is spared: it belongs
   * to whoever runs it, and could not be started again. A broadcast app ends when its signalling says so.
   */
  #trim(): void {
    const apps = [...this.#background].filter(
      ({ id, trust, isAtWork, routeUsers }) => id !== SCRIPT_ID && trust !== 'broadcast' && !isAtWork && !routeUsers,
    )
    const system = apps.filter(({ id }) => SYSTEM_APP_IDS.includes(id) && !this.#launching.includes(id))
    const installed = apps.filter(({ id }) => !SYSTEM_APP_IDS.includes(id))
    for (const app of [...system, ...installed.slice(0, -MAX_BACKGROUND_APPS)]) {
      this.#background.delete(app)
      this.port.tell('apps.stop', { id: app.id })
    }
  }
}
