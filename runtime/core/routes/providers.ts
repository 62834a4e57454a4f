// Routes that apps provide: the core passes orders one way and statuses the other.

import { Emitter, NamedError, type Failure } from '../../protocol/calls.ts'
import type { MediaRoute, RemoteCommand, RemoteStatus, RouteOffer, RouteOrder } from '../../protocol/routes.ts'
import type { Basis } from '../basis.ts'
import type { Client } from '../clients/clients.ts'
import { ANSWER_MS, Controller, PATIENT_MS, Requests, letGo, nothingPlays, type Snapshot } from './controller.ts'

/** One route of one provider, which all the apps that select it share. */
class ProvidedRoute {
  reported: Partial<RemoteStatus> = {}
  /** The monotonic time of the reported position. */
  positionAtMs = 0
  readonly users = new Set<ProvidedController>()
  readonly requests: Requests<null>
  #opening: Promise<unknown> = Promise.resolve()

  constructor(
    private readonly basis: Basis,
    readonly provider: Client,
    public offer: RouteOffer,
  ) {
    this.requests = new Requests(basis.port, offer.name)
  }

  get view(): MediaRoute {
    const { id, name, categories, description = '', hasVideo = true, isBusy = false } = this.offer
    const about = { name, description, categories, hasVideo, isBusy }
    return { id: `app:${this.provider.id}:${id}`, kind: 'app', ...about, presentationDisplay: null }
  }

  /** Those of its fields that have been reported, with the position brought up to now. */
  get status(): Partial<RemoteStatus> {
    const { state, positionMs = 0, rate = 1 } = this.reported
    const elapsedMs = state === 'playing' ? this.basis.port.monotonicMs - this.positionAtMs : 0
    return { ...this.reported, positionMs: Math.max(0, Math.round(positionMs + elapsedMs * rate)) }
  }

  report(changes: Partial<RemoteStatus>): void {
    this.reported = { ...this.status, ...changes }
    this.positionAtMs = this.basis.port.monotonicMs
    for (const user of this.users) user.refresh()
  }

  order(order: RouteOrder): Promise<null> {
    return this.requests.make(order.type === 'load' ? PATIENT_MS : ANSWER_MS, (request) =>
      this.basis.clients.send(this.provider.client, 'routeOrder', { request, route: this.offer.id, order }),
    )
  }

  async enter(user: ProvidedController): Promise<void> {
    if (!this.users.size) this.#opening = this.order({ type: 'select' })
    this.users.add(user)
    this.#count(1)
    await this.#opening
  }

  leave(user: ProvidedController): void {
    if (!this.users.delete(user)) return
    this.#count(-1)
    // Nobody is left to hear that it failed.
    if (!this.users.size) this.order({ type: 'unselect' }).catch(() => {})
  }

  withdraw(): void {
    const users = [...this.users]
    this.users.clear()
    this.#count(-users.length)
    this.requests.failAll(new NamedError('NetworkError', `${this.offer.name} has gone`))
    for (const user of users) user.emit('lost', null)
  }

  #count(change: number): void {
    this.provider.routeUsers = (this.provider.routeUsers ?? 0) + change
  }
}

export class ProvidedController extends Controller {
  constructor(private readonly route: ProvidedRoute) {
    super()
  }

  refresh(): void {
    this.update(this.route.status)
  }

  override async open(): Promise<void> {
    await this.route.enter(this)
    this.refresh()
  }

  override async run(command: RemoteCommand): Promise<void> {
    if (!this.route.users.has(this)) throw letGo()
    await this.route.order(command)
  }

  override snapshot(): Promise<Snapshot> {
    const { queue = [], itemId, state, positionMs } = this.route.status
    const index = queue.findIndex(({ id }) => id === itemId)
    if (index < 0) return Promise.reject(nothingPlays())
    const items = queue.map(({ id: _id, ...item }) => item)
    return Promise.resolve({ load: { type: 'load', items, index, positionMs, autoplay: state !== 'paused' } })
  }

  override async stop(): Promise<void> {
    if (this.status.state !== 'idle') await this.run({ type: 'stop' })
  }

  override close(): void {
    this.route.leave(this)
  }
}

export class Providers extends Emitter<{ changed: null }> {
  readonly #routes = new Map<number, ProvidedRoute[]>()

  constructor(private readonly basis: Basis) {
    super()
    basis.clients.on('left', (client) => this.#replace(client, []))
  }

  get all(): ProvidedRoute[] {
    return [...this.#routes.values()].flat()
  }

  provide(provider: Client, offers: RouteOffer[]): void {
    const own = this.#routes.get(provider.client) ?? []
    const routes = offers.map((offer) => {
      const known = own.find((route) => route.offer.id === offer.id)
      return known ? Object.assign(known, { offer }) : new ProvidedRoute(this.basis, provider, offer)
    })
    this.#replace(provider.client, routes)
  }

  answer(provider: number, request: number, failure: Failure | undefined): void {
    for (const { requests, offer } of this.#routes.get(provider) ?? []) {
      if (failure) requests.fail(request, new NamedError('OperationError', `${offer.name}: ${failure.message}`))
      else requests.answer(request, null)
    }
  }

  report(provider: number, id: string, status: Partial<RemoteStatus>): void {
    const route = this.#routes.get(provider)?.find(({ offer }) => offer.id === id)
    if (!route) throw new NamedError('NotFoundError', `The app provides no route ${id}`)
    route.report(status)
  }

  #replace(provider: number, routes: ProvidedRoute[]): void {
    const before = this.#routes.get(provider) ?? []
    if (routes.length) this.#routes.set(provider, routes)
    else this.#routes.delete(provider)
    for (const route of before) if (!routes.includes(route)) route.withdraw()
    if (routes.length || before.length) this.emit('changed', null)
  }
}
