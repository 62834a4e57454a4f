import type { Channel } from '../../protocol/channels.ts'

/** Where channels go whose number is taken, or that have none on a network that gives numbers. */
const FIRST_OVERFLOW_NUMBER = 800

function rank(number: string): number {
  const [major = 0, minor = 0] = number.split('.').map(Number)
  return major * 65_536 + minor
}

export function inOrderOfNumber(channels: Channel[]): Channel[] {
  const ranked = channels.map((channel) => ({ channel, rank: rank(channel.number) }))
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
