import { SCRIPT_ID } from '../../protocol/apps.ts'
import { Emitter, NamedError } from '../../protocol/calls.ts'
import { DEFAULT_RECEIVER, type CastLaunch } from '../../protocol/cast.ts'
import type { Basis } from '../basis.ts'
import type { Client } from '../clients/clients.ts'

const START_MS = 10_000
const CHECK_MS = 5000

export type LaunchFailure = 'NOT_FOUND' | 'NOT_ALLOWED' | 'CAST_INIT_TIMEOUT' | 'CANCELLED'

/** An app's claim to a Cast app id. */
export interface Claim {
  appId: string
  id: string
  name: string
}

/** An app that is running, and has said that it is ready for senders. */
export interface ReceiverApp extends Claim {
  client: Client
  namespaces: string[]
  statusText: string
}

/** Finds the app for a Cast app id, starts it out of sight, and asks it whether it will have a sender. */
export class ReceiverApps extends Emitter<{ changed: null }> {
  readonly #ready = new Map<number, ReceiverApp>()
  /** Launches take turns, so there is one at most. */
  #check: { launch: number; client: number; isAccepted?: boolean } | undefined
  #review = (): void => {}
  #closing: Promise<unknown> = Promise.resolve()

  constructor(private readonly basis: Pick<Basis, 'port' | 'clients'>) {
    super()
    basis.clients.on('left', (client) => {
      this.#ready.delete(client)
      this.#review()
    })
  }

  /** Where two claim one id, the first has it. */
  async claims(): Promise<Claim[]> {
    const scripts = [...this.#ready.values()].filter(({ id }) => id === SCRIPT_ID)
    const installed = await this.basis.port.call('apps.installed', {})
    const claims = installed.flatMap(({ castAppId, id, name }) => (castAppId ? { appId: castAppId, id, name } : []))
    return [DEFAULT_RECEIVER, ...scripts, ...claims]
  }

  async declare(caller: number, about: { namespaces: string[]; statusText?: string; appId?: string }): Promise<void> {
    const { namespaces, statusText = '', appId } = about
    const client = this.basis.clients.get(caller)
    if (!client) return
    if (appId && client.id !== SCRIPT_ID)
      throw new NamedError('SecurityError', "An app's Cast app id is the castAppId in its manifest")
    const claim = appId ? { appId, id: client.id, name: appId } : await this.#claimOf(client)
    if (!claim) throw new NamedError('SecurityError', "The app's manifest has no castAppId")
    if (!this.basis.clients.get(caller)) return
    // A session holds on to the entry.
    const app = Object.assign(this.#ready.get(caller) ?? { ...claim, client }, { namespaces, statusText })
    this.#ready.set(caller, app)
    this.emit('changed', null)
    this.#review()
  }

  update(caller: number, change: Partial<Pick<ReceiverApp, 'namespaces' | 'statusText'>>): void {
    const app = this.#ready.get(caller)
    if (!app) throw new NamedError('InvalidStateError', 'The app has not started its receiver')
    Object.assign(app, change)
    this.emit('changed', null)
  }

  answer(caller: number, launch: number, isAccepted: boolean): void {
    if (this.#check?.launch !== launch || this.#check.client !== caller) return
    this.#check.isAccepted = isAccepted
    this.#review()
  }

  /** `open` is given the app that has accepted. An app that was started for a launch that fails is closed again. */
  async launch(
    request: Omit<CastLaunch, 'launch'>,
    open: (app: ReceiverApp) => LaunchFailure | undefined,
  ): Promise<LaunchFailure | undefined> {
    const { port, clients } = this.basis
    await this.#closing
    const claim =
      request.appId === DEFAULT_RECEIVER.appId
        ? DEFAULT_RECEIVER
        : (await this.claims()).find(({ appId }) => appId === request.appId)
    if (!claim) return 'NOT_FOUND'
    const find = (): Client | undefined =>
      claim.id === SCRIPT_ID
        ? [...this.#ready.values()].find((app) => app === claim)?.client
        : clients.all.findLast(({ id }) => id === claim.id)
    const wasRunning = find() !== undefined
    // The host logs why an app could not start.
    if (!wasRunning) await port.call('apps.start', { id: claim.id }).catch(() => {})
    const client = find()
    if (!client) return 'CANCELLED'
    // A system app in the background is closed at the next chance.
    if (claim === DEFAULT_RECEIVER) client.isAtWork = true
    const app = await this.#ask(client, request)
    const failure = typeof app === 'string' ? app : open(app)
    if (claim === DEFAULT_RECEIVER) client.isAtWork = false
    if (failure && !wasRunning && client.role === 'background') this.close(client)
    return failure
  }

  /** The next launch waits for its end. */
  close({ id }: Client): void {
    this.#closing = this.basis.port.call('apps.stop', { id }).catch(() => {})
  }

  async #claimOf(client: Client): Promise<Claim | undefined> {
    if (client.id === DEFAULT_RECEIVER.id) return DEFAULT_RECEIVER
    return (await this.claims()).find(({ id }) => id === client.id && id !== SCRIPT_ID)
  }

  async #ask(client: Client, request: Omit<CastLaunch, 'launch'>): Promise<ReceiverApp | LaunchFailure> {
    const app = await this.#until(client, START_MS, () => this.#ready.get(client.client))
    if (typeof app === 'string') return app
    const launch = this.basis.port.newId()
    this.#check = { launch, client: client.client }
    this.basis.clients.send(client.client, 'castLaunch', { ...request, launch })
    const answer = await this.#until(client, CHECK_MS, () => this.#check?.isAccepted)
    this.#check = undefined
    if (typeof answer === 'string') return answer
    return answer ? app : 'NOT_ALLOWED'
  }

  #until<Value>(client: Client, limitMs: number, read: () => Value | undefined): Promise<Value | LaunchFailure> {
    return new Promise((resolve) => {
      const finish = (outcome: Value | LaunchFailure): void => {
        cancel()
        this.#review = () => {}
        resolve(outcome)
      }
      const cancel = this.basis.port.after(limitMs, () => finish('CAST_INIT_TIMEOUT'))
      this.#review = () => {
        const outcome = this.basis.clients.get(client.client) ? read() : 'CANCELLED'
        if (outcome !== undefined) finish(outcome)
      }
      this.#review()
    })
  }
}
