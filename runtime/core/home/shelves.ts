import { NamedError } from '../../protocol/calls.ts'
import type { HomeView, Shelf } from '../../protocol/home.ts'
import type { Basis } from '../basis.ts'

const MAX_SHELF_CHARACTERS = 512 * 1024
/** Of all apps together, in what the home screen is given. */
const MAX_SHOWN = { watchNext: 200, rows: 20 }
const EMPTY: Shelf = { watchNext: [], rows: [], spent: [], followed: [] }

/** Every app's shelf, written through to storage. A shelf is never mutated. */
export class Shelves {
  readonly #shelves: Map<string, Shelf>

  constructor(
    private readonly basis: Basis,
    stored: { app: string; shelf: Shelf }[],
  ) {
    this.#shelves = new Map(stored.map(({ app, shelf }) => [app, shelf]))
  }

  get apps(): string[] {
    return [...this.#shelves.keys()]
  }

  /** Each app's best row comes before any app's second, so that no priority can crowd out another app. */
  get view(): HomeView {
    const all = [...this.#shelves].sort(([a], [b]) => (a < b ? -1 : 1))
    const watchNext = all
      .flatMap(([app, shelf]) => shelf.watchNext.map((entry) => ({ ...entry, app })))
      .sort((a, b) => b.engagedMs - a.engagedMs)
    const rows = all
      .flatMap(([app, shelf]) =>
        shelf.rows.filter(({ cards }) => cards.length).map((row, rank) => ({ app, row, rank })),
      )
      .sort((a, b) => a.rank - b.rank)
      .map(({ app, row }) => ({ ...row, app }))
    return { watchNext: watchNext.slice(0, MAX_SHOWN.watchNext), rows: rows.slice(0, MAX_SHOWN.rows) }
  }

  of(app: string): Shelf {
    return this.#shelves.get(app) ?? EMPTY
  }

  /** Gives false if `change` left the shelf alone. */
  change(app: string, change: (shelf: Shelf) => Shelf): boolean {
    const before = this.of(app)
    const shelf = change(before)
    if (shelf === before) return false
    const [was, is] = [JSON.stringify(before), JSON.stringify(shelf)]
    if (is === was) return true
    if (is.length > Math.max(was.length, MAX_SHELF_CHARACTERS))
      throw new NamedError('QuotaExceededError', `An app may keep ${MAX_SHELF_CHARACTERS >> 10} KB on the home screen`)
    this.#shelves.set(app, shelf)
    this.basis.port.tell('home.save', { app, shelf })
    this.#announce()
    return true
  }

  /** Comes before each use of a shelf, as its app may have been removed, and another installed under its id. */
  async admit(app: string, hosts: string[] = [], images: string[] = []): Promise<void> {
    const { isNew } = await this.basis.port.call('home.admit', { app, hosts, images })
    if (isNew) this.#drop(app)
  }

  /** Apps are removed by another process, so nothing tells of it. */
  async sweep(): Promise<void> {
    for (const app of await this.basis.port.call('home.sweep', {})) this.#drop(app)
  }

  #drop(app: string): void {
    if (this.#shelves.delete(app)) this.#announce()
  }

  #announce(): void {
    this.basis.clients.broadcast('system', 'homeChanged', null)
  }
}
