import { NamedError } from '../../protocol/calls.ts'
import type { Favourite, FavouriteList, FavouritesView } from '../../protocol/channels.ts'
import type { SettingsStore } from '../settings.ts'
import { viewOf, type ChannelList } from './channel-list.ts'
import { groupBy } from './identity.ts'

const MAX_LISTS = 32

/** The viewer's lists. A channel that has gone keeps its place and its last name. */
export class Favourites {
  constructor(
    private readonly channels: ChannelList,
    private readonly settings: SettingsStore,
  ) {}

  get #lists(): FavouriteList[] {
    return this.settings.get('favourites') ?? []
  }

  view(): FavouritesView[] {
    return this.#lists.map(({ name, entries }) => ({
      name,
      entries: entries.map((entry) => {
        const channel = this.channels.find(entry.id)
        return { id: entry.id, name: channel?.name ?? entry.name, channel: channel ? viewOf(channel) : null }
      }),
    }))
  }

  save(name: string, ids: string[]): void {
    const lists = this.#lists
    const former = lists.find((list) => list.name === name)
    if (!former && lists.length >= MAX_LISTS)
      throw new NamedError('QuotaExceededError', `There can be at most ${MAX_LISTS} favourite lists`)
    const kept = new Map(former?.entries.map((entry) => [entry.id, entry]))
    const list = { name, entries: [...new Set(ids)].map((id) => kept.get(id) ?? entryOf(this.channels.get(id))) }
    this.settings.set('favourites', former ? lists.with(lists.indexOf(former), list) : [...lists, list])
  }

  remove(name: string): void {
    const others = this.#lists.filter((list) => list.name !== name)
    if (others.length === this.#lists.length) throw new NamedError('NotFoundError', 'There is no such favourite list')
    this.settings.set('favourites', others)
  }

  /** Notes new names, and links each lost entry to the one channel of its source that bears its name. */
  relink(): void {
    if (!this.#lists.length) return
    const key = ({ source, name }: Favourite): string => `${source} ${name}`
    const isAnyLost = this.#lists.some(({ entries }) => entries.some(({ id }) => !this.channels.find(id)))
    const namesakes = groupBy(isAnyLost ? this.channels.all : [], key)
    const lists = this.#lists.map(({ name, entries }) => {
      const listed = new Set(entries.map(({ id }) => id))
      const relinked = entries.map((entry) => {
        const present = this.channels.find(entry.id)
        if (present) return entryOf(present)
        const [heir, another] = namesakes.get(key(entry)) ?? []
        if (!heir || another || listed.has(heir.id)) return entry
        listed.add(heir.id)
        return entryOf(heir)
      })
      return { name, entries: relinked }
    })
    if (JSON.stringify(lists) !== JSON.stringify(this.#lists)) this.settings.set('favourites', lists)
  }
}

function entryOf({ id, source, name }: Favourite): Favourite {
  return { id, source, name }
}
