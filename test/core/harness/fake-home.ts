import type { Handlers } from '../../../runtime/protocol/calls.ts'
import type { HomeServices, Shelf } from '../../../runtime/protocol/home.ts'

export class FakeHome {
  readonly #shelves = new Map<string, Shelf>()

  readonly handlers: Handlers<HomeServices> = {
    'home.load': () => [...this.#shelves].map(([app, shelf]) => ({ app, shelf })),
    'home.save': ({ app, shelf }) => void this.#shelves.set(app, shelf),
    'home.admit': () => ({ isNew: false }),
    'home.sweep': () => [],
  }
}
