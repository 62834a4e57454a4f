import type { Channel } from '../../protocol/channels.ts'

/** Where channels go whose number is taken, or that have none on a network that gives numbers. */
const FIRST_OVERFLOW_NUMBER = 800

function rank(number: string): number {
  const point = number.indexOf('.')
  return point < 0 ? Number(number) * 65_536 : Number(number.slice(0, point)) * 65_536 + Number(number.slice(point + 1))
}

/** The index of the first channel with that number or a higher, in a list that is in order. */
export function placeOf(channels: Channel[], number: string): number {
  const wanted = rank(number)
  let [low, high] = [0, channels.length]
  while (low < high) {
    const middle = (low + high) >>> 1
    if (rank(channels[middle]?.number ?? '') < wanted) low = middle + 1
    else high = middle
  }
  return low
}

/** Both are in order. The cost is in the few, but for copying. */
export function merge(few: Channel[], many: Channel[]): Channel[] {
  if (!many.length) return few
  const places = few.map(({ number }) => placeOf(many, number))
  const runs = few.flatMap((channel, at) => [[channel], many.slice(places[at], places[at + 1])])
  return many.slice(0, places[0]).concat(...runs)
}

export function inOrderOfNumber(channels: Channel[]): Channel[] {
  const ranks = channels.map(({ number }) => rank(number))
  if (ranks.every((value, at) => (ranks[at - 1] ?? 0) <= value)) return [...channels]
  const ranked = channels.map((channel, at) => ({ channel, rank: ranks[at] ?? 0 }))
  return ranked.sort((a, b) => a.rank - b.rank).map(({ channel }) => channel)
}

function holdsItsNumber(channel: Channel): number {
  return Number(channel.number === channel.signalledNumber)
}

function quality(channel: Channel): number {
  return channel.receptions[0]?.quality ?? 0
}

/**
 * Gives every channel a number of its own. A signalled number goes to the channel that holds it, or
 * else to the best received; the others keep the number that the viewer knows, if it is still free.
 */
export function assignNumbers(channels: Channel[]): Map<Channel, string> {
  const numbers = new Map<Channel, string>()
  const taken = new Set<string>()
  const give = (channel: Channel, number: string | undefined): void => {
    if (!number || numbers.has(channel) || taken.has(number)) return
    numbers.set(channel, number)
    taken.add(number)
  }

  const claimants = channels.toSorted((a, b) => holdsItsNumber(b) - holdsItsNumber(a) || quality(b) - quality(a))
  for (const channel of claimants) give(channel, channel.signalledNumber)
  let next = taken.size ? FIRST_OVERFLOW_NUMBER : 1
  for (const channel of channels) give(channel, channel.number)
  for (const channel of channels) while (!numbers.has(channel)) give(channel, String(next++))
  return numbers
}
