import type { FavouriteList } from 'yagi:channels'
import type { Lineup } from 'yagi:guide'

/** The channels of a list that are to be had. */
export function lineupOf(entries: FavouriteList['entries']): Lineup {
  const channels = entries.flatMap(({ channel }) => (channel && !channel.isHidden ? channel : []))
  return {
    length: channels.length,
    slice: (from, to) => channels.slice(Math.max(0, from), to),
    indexOf: (channel) => channels.indexOf(channel),
    indexOfNumber: (wanted) => channels.findIndex(({ number }) => parseInt(number, 10) === wanted),
  }
}
