// One app's selected route, and its changes.

import * as v from 'valibot'
import { NamedError } from '../../protocol/calls.ts'
import type { MediaRoute, RemoteCommand, StoredSession, UnselectReason } from '../../protocol/routes.ts'
import type { Basis } from '../basis.ts'
import type { Client } from '../clients/clients.ts'
import { SESSION_STATE, loadOf } from './cast-messages.ts'
import type { Entry } from './catalogue.ts'
import { letGo, type Controller, type Snapshot } from './controller.ts'
import { urlsIn } from './urls.ts'

interface Held {
  route: MediaRoute
  controller: Controller
}

function requirePlayback({ name, categories }: MediaRoute): void {
  if (!categories.includes('remote-playback'))
    throw new NamedError('NotSupportedError', `${name} has no remote playback`)
}

export class Selection {
  #held: Held | undefined
  /** The route that is being changed to. Until that has worked, the app keeps the one it has. */
  #coming: Controller | undefined
  /** The route that is being stopped, whose statuses the app no longer hears. */
  #stopping: Controller | undefined

  constructor(
    private readonly basis: Basis,
    private readonly client: Client,
  ) {}

  get route(): MediaRoute | undefined {
    return this.#held?.route
  }

  async select(entry: Entry): Promise<void> {
    if (entry.route.id === this.route?.id) return this.#abandonChange()
    await this.#change(entry, 'changed', () => Promise.resolve())
  }

  async unselect(stop: boolean): Promise<void> {
    this.#abandonChange()
    const stopping = stop ? this.#held?.controller : undefined
    if (!stopping) return this.release('disconnected')
    // The app's last status is of what was playing, so that it can take that up itself.
    this.#stopping = stopping
    await stopping.stop().finally(() => stopping === this.#held?.controller && this.release('stopped'))
  }

  async control(command: RemoteCommand): Promise<void> {
    const { controller } = this.#player()
    // Every command takes this step, so that they stay in order.
    await this.#vet(command)
    await controller.run(command)
  }

  async resume(session: StoredSession): Promise<void> {
    const { controller } = this.#player()
    const { success, output } = v.safeParse(SESSION_STATE, session.sessionState)
    if (!success) throw new NamedError('TypeError', 'sessionState: needs loadRequestData')
    const snapshot = { load: loadOf(output), session }
    await this.#vet(snapshot)
    await controller.resume(snapshot)
  }

  /** The source is stopped only once the destination has the stream. */
  async transfer(entry: Entry): Promise<void> {
    const { route, controller: source } = this.#player()
    requirePlayback(entry.route)
    if (entry.route.id === route.id) throw new NamedError('InvalidStateError', `The stream is on ${route.name} already`)
    const take = async (): Promise<Snapshot> => {
      const snapshot = await source.snapshot()
      await this.#vet(snapshot)
      return snapshot
    }
    await this.#change(entry, 'moved', async (destination) => {
      await destination.prepare(await take())
      await destination.resume(await take())
      this.#stopping = source
      // The stream has moved, even if the source has gone or will not stop.
      await source.stop().catch(() => {})
      this.#stopping = undefined
    })
  }

  release(reason: UnselectReason): void {
    const held = this.#held
    this.#held = undefined
    held?.controller.close()
    if (held) this.basis.clients.send(this.client.client, 'routeUnselected', { reason })
  }

  /** The app has ended. What it cast plays on. */
  close(): void {
    this.#abandonChange()
    this.#held?.controller.close()
    this.#held = undefined
  }

  #abandonChange(): void {
    this.#coming?.close()
    this.#coming = undefined
  }

  async #change(entry: Entry, reason: UnselectReason, fill: (coming: Controller) => Promise<void>): Promise<void> {
    const { clients } = this.basis
    const { route } = entry
    this.#abandonChange()
    const controller = (this.#coming = entry.control())
    const isHeld = (): boolean => controller === this.#held?.controller
    let isLost = false
    controller.on('status', (status) => {
      if (isHeld() && controller !== this.#stopping) clients.send(this.client.client, 'remoteStatus', status)
    })
    controller.on('lost', () => (isHeld() ? this.release('lost') : (isLost = true)))
    try {
      await controller.open()
      await fill(controller)
      if (this.#coming !== controller) throw letGo()
      if (isLost) throw new NamedError('NetworkError', `${route.name} has gone`)
    } catch (error) {
      controller.close()
      throw error
    } finally {
      if (this.#coming === controller) this.#coming = undefined
    }
    this.release(reason)
    this.#held = { route, controller }
    clients.send(this.client.client, 'routeSelected', { route, status: controller.status })
  }

  #player(): Held {
    if (!this.#held) throw new NamedError('InvalidStateError', 'No route is selected')
    requirePlayback(this.#held.route)
    return this.#held
  }

  async #vet(outgoing: RemoteCommand | Snapshot): Promise<void> {
    const { permissions, hosts = [] } = this.client
    const urls = [...new Set(urlsIn(outgoing))]
    await this.basis.port.call('routes.checkUrls', { hosts: permissions.includes('system') ? null : hosts, urls })
  }
}
