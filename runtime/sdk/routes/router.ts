import {
  IDLE_REMOTE,
  type MediaRoute,
  type RemoteStatus,
  type RouteCategory,
  type UnselectReason,
} from '../../protocol/routes.ts'
import { core, coreEvents } from '../connection.ts'
import { EventTarget, fire, type Handler } from '../web/events.ts'
import { RemotePlayer } from './remote-player.ts'

interface About {
  route: MediaRoute
}

interface RouterEvents {
  routeadded: About
  routechanged: About
  routeremoved: About
  routeselected: About
  /** `status` is the route's last, with which the app can go on by itself. */
  routeunselected: About & { reason: UnselectReason; status: RemoteStatus }
}

const idOf = (route: MediaRoute | string): string => (typeof route === 'object' && route ? route.id : route)

/** Finds other places for the app's media, and holds the one that is selected. */
export class MediaRouter extends EventTarget<RouterEvents> {
  onrouteadded: Handler<About> = null
  onroutechanged: Handler<About> = null
  onrouteremoved: Handler<About> = null
  onrouteselected: Handler<About> = null
  onrouteunselected: Handler<RouterEvents['routeunselected']> = null
  readonly player = new RemotePlayer()
  #routes: MediaRoute[] = []
  #selected: MediaRoute | null = null
  readonly #searches = new Set<RouteCategory[]>()

  /** @internal */
  constructor() {
    super()
    coreEvents.on('routes', (routes) => this.#take(routes))
    coreEvents.on('remoteStatus', (status) => this.player.take(status))
    coreEvents.on('routeUnselected', ({ reason }) => this.#drop(reason))
    coreEvents.on('routeSelected', ({ route, status }) => {
      this.#selected = route
      this.player.take(status)
      fire(this, 'routeselected', { route })
    })
    // A new core knows nothing of the app.
    coreEvents.on('joined', () => {
      this.#drop('lost')
      if (this.#searches.size) this.#watch().catch(() => {})
    })
  }

  /** Those in the categories that are being searched for. */
  get routes(): MediaRoute[] {
    return this.#routes
  }

  /** Null while the app's media stays on this TV. */
  get selectedRoute(): MediaRoute | null {
    return this.#selected
  }

  /** Looks for routes in any of the categories. Resolves, with those known at once in `routes`, to what stops it. */
  async search(categories: RouteCategory[]): Promise<() => void> {
    if (!Array.isArray(categories)) throw new TypeError('categories: must be a list')
    const search = [...categories]
    const stop = (): void => {
      if (this.#searches.delete(search)) this.#watch().catch(() => {})
    }
    this.#searches.add(search)
    await this.#watch().catch((error: unknown) => {
      stop()
      throw error
    })
    return stop
  }

  /** Connects. If that fails, the route that was selected still is. */
  async select(route: MediaRoute | string): Promise<void> {
    await core.call('routes.select', { id: idOf(route) })
  }

  /** The route plays on, unless `stop` is given. */
  async unselect({ stop = false }: { stop?: boolean } = {}): Promise<void> {
    await core.call('routes.unselect', { stop })
  }

  /** Moves what the selected route is playing to another, at its position and with its queue, and selects that. */
  async transferTo(route: MediaRoute | string): Promise<void> {
    await core.call('routes.transfer', { id: idOf(route) })
  }

  #watch(): Promise<null> {
    return core.call('routes.watch', { categories: [...new Set([...this.#searches].flat())] })
  }

  #take(routes: MediaRoute[]): void {
    const before = this.#routes
    this.#routes = routes
    this.#selected = routes.find(({ id }) => id === this.#selected?.id) ?? this.#selected
    for (const route of before) if (!routes.some(({ id }) => id === route.id)) fire(this, 'routeremoved', { route })
    for (const route of routes) {
      const known = before.find(({ id }) => id === route.id)
      if (JSON.stringify(known) !== JSON.stringify(route)) fire(this, known ? 'routechanged' : 'routeadded', { route })
    }
  }

  #drop(reason: UnselectReason): void {
    const route = this.#selected
    if (!route) return
    this.#selected = null
    const status = { ...this.player.status, positionMs: this.player.positionMs }
    if (reason !== 'moved') this.player.take(IDLE_REMOTE)
    fire(this, 'routeunselected', { route, reason, status })
  }
}

let router: MediaRouter | undefined

export const getMediaRouter = (): MediaRouter => (router ??= new MediaRouter())
