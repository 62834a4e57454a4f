import type { ChannelView, FavouritesView } from '../../protocol/channels.ts'
import { checkCallbacks, toRange } from './arguments.ts'
import { askCore, checkPrivilege, respond, type ErrorCallback } from './errors.ts'
import { channelIdOf, channelInfoOf, type ChannelInfo } from './info.ts'

/** Tizen promises one list at least. It is stored when it gets its first channel. */
const FIRST_LIST = 'Favourites'

function channelsOf(entries: FavouritesView['entries']): ChannelView[] {
  return entries.flatMap(({ channel }) => channel ?? [])
}

export function favouriteChannelIds(): Set<string> {
  return new Set(askCore('favourites.list', {}).flatMap(({ entries }) => entries.map(({ id }) => id)))
}

export class FavoriteList {
  readonly #name: string

  constructor(
    readonly id: number,
    name: string,
  ) {
    this.#name = name
  }

  addChannel(channel: ChannelInfo, success: () => unknown, error?: ErrorCallback): void {
    const added = channelIdOf(channel)
    this.#change((ids) => [...ids, added], success, error)
  }

  removeChannel(channel: ChannelInfo, success: () => unknown, error?: ErrorCallback): void {
    const removed = channelIdOf(channel)
    this.#change((ids) => ids.filter((id) => id !== removed), success, error)
  }

  getChannels(
    success: (channels: ChannelInfo[]) => unknown,
    error?: ErrorCallback,
    start?: number | null,
    count?: number | null,
  ): void {
    checkCallbacks(success, error)
    const cut = toRange(start, count)
    checkPrivilege()
    respond(() => cut(channelsOf(this.#entries())).map(channelInfoOf), success, error)
  }

  #entries(): FavouritesView['entries'] {
    return askCore('favourites.list', {}).find(({ name }) => name === this.#name)?.entries ?? []
  }

  #change(edit: (ids: string[]) => string[], success: () => unknown, error?: ErrorCallback): void {
    checkCallbacks(success, error)
    checkPrivilege()
    const save = (): null =>
      askCore('favourites.save', { name: this.#name, channels: edit(this.#entries().map(({ id }) => id)) })
    respond(save, () => success(), error)
  }
}

export function favoriteLists(): FavoriteList[] {
  const names = askCore('favourites.list', {}).map(({ name }) => name)
  return (names.length ? names : [FIRST_LIST]).map((name, index) => new FavoriteList(index + 1, name))
}
