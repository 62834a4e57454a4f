// Every route that there is now, and the apps that are looking for some.

import { NamedError } from '../../protocol/calls.ts'
import type { FoundReceiver } from '../../protocol/cast-discovery.ts'
import type { MediaRoute, RouteCategory } from '../../protocol/routes.ts'
import type { Basis } from '../basis.ts'
import type { SecondDisplayWatch } from '../second-display/start.ts'
import { CastController } from './cast-controller.ts'
import { Controller } from './controller.ts'
import { ProvidedController, type Providers } from './providers.ts'

export interface Entry {
  route: MediaRoute
  control(): Controller
}

type Receiver = Pick<FoundReceiver, 'name' | 'host' | 'port'> & Partial<FoundReceiver>

export const DISPLAY_ROUTE = 'display'
const MAX_FOUND = 64

export class Catalogue {
  readonly #found = new Map<string, FoundReceiver>()
  /** `told` is the JSON of what each last heard. */
  readonly #watchers = new Map<number, { categories: RouteCategory[]; told: string }>()
  #isBrowsing = false

  constructor(
    private readonly basis: Basis,
    private readonly providers: Providers,
    private readonly displays: SecondDisplayWatch,
  ) {
    const { port, clients } = basis
    const note = (receiver: FoundReceiver): void => {
      if (!this.#isBrowsing || (this.#found.size >= MAX_FOUND && !this.#found.has(receiver.id))) return
      this.#found.set(receiver.id, receiver)
      this.#publish()
    }
    port.on('cast.found', note)
    port.on('cast.changed', note)
    port.on('cast.lost', ({ id }) => this.#found.delete(id) && this.#publish())
    providers.on('changed', () => this.#publish())
    displays.onChange(() => this.#publish())
    clients.on('left', (client) => this.#watchers.delete(client) && this.#publish())
    clients.on('standby', () => this.#publish())
  }

  watch(client: number, categories: RouteCategory[]): void {
    this.#watchers.set(client, { categories, told: '' })
    this.#publish()
  }

  find(id: string): Entry {
    const entry = this.#entries().find(({ route }) => route.id === id)
    if (!entry) throw new NamedError('NotFoundError', `There is no route ${id}`)
    return entry
  }

  #entries(): Entry[] {
    const found = [...this.#found.values()]
    const named = this.basis.boot.cast?.receivers ?? []
    const isSame = (one: Receiver, other: Receiver): boolean => one.host === other.host && one.port === other.port
    const receivers: Receiver[] = [
      // One that is both named and found keeps the profile's name and id.
      ...named.map((own) => ({ ...found.find((other) => isSame(own, other)), ...own, id: undefined })),
      ...found.filter((other) => !named.some((own) => isSame(own, other))),
    ]
    return [
      ...this.#display(),
      ...receivers.map((receiver) => this.#cast(receiver)),
      ...this.providers.all.map((route) => ({ route: route.view, control: () => new ProvidedController(route) })),
    ]
  }

  #display(): Entry[] {
    const display = this.displays.current()
    if (!display) return []
    const route: MediaRoute = {
      id: DISPLAY_ROUTE,
      name: display.name,
      description: `${display.width} × ${display.height}`,
      kind: 'display',
      categories: ['live-video'],
      hasVideo: true,
      isBusy: false,
      presentationDisplay: display,
    }
    return [{ route, control: () => new Controller() }]
  }

  #cast(receiver: Receiver): Entry {
    const { id, name, host, port, statusText, model = '', hasVideo = true, isBusy = false } = receiver
    const route: MediaRoute = {
      id: id === undefined ? `address:${host}:${port}` : `cast:${id}`,
      name,
      description: statusText || model,
      kind: 'cast',
      categories: ['remote-playback'],
      hasVideo,
      isBusy,
      presentationDisplay: null,
    }
    return { route, control: () => new CastController(this.basis.port, receiver) }
  }

  #publish(): void {
    const { port, clients } = this.basis
    const isWanted = [...this.#watchers.values()].some(({ categories }) => categories.includes('remote-playback'))
    const isOn = isWanted && !clients.isStandby
    if (isOn !== this.#isBrowsing) {
      this.#isBrowsing = isOn
      this.#found.clear()
      port.tell('cast.browse', { isOn })
    }
    if (!this.#watchers.size) return
    const all = this.#entries().map(({ route }) => route)
    for (const [client, watcher] of this.#watchers) {
      const routes = all.filter(({ categories }) => categories.some((own) => watcher.categories.includes(own)))
      const told = JSON.stringify(routes)
      if (told !== watcher.told) clients.send(client, 'routes', routes)
      watcher.told = told
    }
  }
}
