// `yagi:channels`: manual tuning, dishes, and the viewer's own line-up. Changes need the `scan` permission.

import type { Dish, Regions, Signal } from '../protocol/channels.ts'
import type { Tuning } from '../protocol/drivers.ts'
import { core, coreEvents, runCallback } from './connection.ts'
import type { TVChannel } from './tv/channel.ts'
import { channelOf, listChannels } from './tv/registry.ts'

export { dialChannel, getChannelsAround, hasChannels, sendKeyToInput, stepChannel } from './tv/dial.ts'
export type { Dish, Regions, Signal, Tuning }

export interface FavouriteList {
  name: string
  /** `channel` is null while the channel is not to be had. */
  entries: { id: string; name: string; channel: TVChannel | null }[]
}

/** Those of every source, hidden ones too, in order of number. */
export async function getAllChannels(): Promise<TVChannel[]> {
  return listChannels(undefined, channelOf)
}

/** Null if it has gone. */
export async function getChannel(id: string): Promise<TVChannel | null> {
  const view = await core.call('guide.channel', { channel: id })
  return view && channelOf(view)
}

/** Where the channel is received best. Null for one that has gone. */
export async function getTuning({ id }: TVChannel): Promise<Tuning | null> {
  return (await core.call('guide.channel', { channel: id }))?.tuning ?? null
}

/** Scans only these, and with `followsNetwork` what they point to. Resolves to the channels found. */
export async function scanTunings(tunings: Tuning[], { followsNetwork = false } = {}): Promise<TVChannel[]> {
  return (await core.call('scan.tunings', { tunings, followsNetwork })).map(channelOf)
}

export function measureSignal(tuning: Tuning): Promise<Signal> {
  return core.call('signal.measure', tuning)
}

export function getDishes(): Promise<Dish[]> {
  return core.call('dishes.get', {})
}

/** In the order of the DiSEqC switch's inputs. */
export async function setDishes(dishes: Dish[]): Promise<void> {
  await core.call('dishes.set', { dishes })
}

export async function setHidden(channel: TVChannel, isHidden: boolean): Promise<void> {
  await core.call('channels.setHidden', { channel: channel.id, isHidden })
}

/** A channel that has the number gets this one's in exchange. */
export async function setNumber(channel: TVChannel, number: string): Promise<void> {
  await core.call('channels.setNumber', { channel: channel.id, number })
}

/** Deals out the numbers that these channels have, in this order. */
export async function reorder(channels: TVChannel[]): Promise<void> {
  await core.call('channels.reorder', { channels: channels.map(({ id }) => id) })
}

export async function resetNumbers(): Promise<void> {
  await core.call('channels.resetNumbers', {})
}

export function getRegions(): Promise<Regions> {
  return core.call('regions.list', {})
}

export async function chooseRegion(region: string | null): Promise<void> {
  await core.call('regions.choose', { region })
}

export async function getFavourites(): Promise<FavouriteList[]> {
  return (await core.call('favourites.list', {})).map(({ name, entries }) => ({
    name,
    entries: entries.map((entry) => ({ ...entry, channel: entry.channel && channelOf(entry.channel) })),
  }))
}

/** Makes or replaces a list, from channels and from entries that it already has. */
export async function saveFavourites(name: string, channels: { id: string }[]): Promise<void> {
  await core.call('favourites.save', { name, channels: channels.map(({ id }) => id) })
}

export async function removeFavourites(name: string): Promise<void> {
  await core.call('favourites.remove', { name })
}

/** Returns the function that stops listening. */
export function onFavouritesChanged(listener: () => unknown): () => void {
  return coreEvents.on('favourites', () => runCallback(listener))
}
