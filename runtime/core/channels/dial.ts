// Finding a channel as the remote control does, in a list that is in order of number.

import type { Channel } from '../../protocol/channels.ts'
import { placeOf } from './numbering.ts'

/** Numbers have at most five digits before the point. */
const MAX_MAJOR = 99_999

/** ISDB numbers have three digits, such as "011". */
function unpadded(number: string): string {
  return number.replace(/^0+(?=\d)/, '')
}

function isStop({ kind, isHidden }: Channel): boolean {
  return kind !== 'data' && !isHidden
}

function indexOf(channels: Channel[], channel: Channel | undefined): number {
  if (!channel) return -1
  const at = placeOf(channels, channel.number)
  return channels[at]?.id === channel.id ? at : channels.findIndex(({ id }) => id === channel.id)
}

/** Where the channel keys lead: round at the ends, and past data services and hidden channels. */
export function step(channels: Channel[], from: Channel | undefined, direction: 1 | -1): Channel | undefined {
  const index = indexOf(channels, from)
  const start = index < 0 && direction < 0 ? 0 : index
  for (let steps = 1; steps <= channels.length; steps++) {
    const channel = channels.at((start + steps * direction) % channels.length)
    if (channel && (isStop(channel) || channel.id === from?.id)) return channel
  }
  return undefined
}

/** The stops, and `centre` even if it is none. Of a long list, `count` of them, round at the ends. */
export function around(channels: Channel[], centre: Channel | undefined, count: number): Channel[] {
  const isListed = (channel: Channel): boolean => isStop(channel) || channel.id === centre?.id
  if (channels.length <= count) return channels.filter(isListed)
  const index = Math.max(0, indexOf(channels, centre))
  const [before, after]: [Channel[], Channel[]] = [[], []]
  for (let steps = 0; steps < channels.length && before.length + after.length < count; steps++) {
    const isForward = steps % 2 === 0
    const channel = channels.at((index + (isForward ? steps / 2 : -(steps + 1) / 2)) % channels.length)
    if (channel && isListed(channel)) (isForward ? after : before).push(channel)
  }
  return [...before.reverse(), ...after]
}

/** "10" also finds "10.1", and "7" or "007" finds either. */
export function dial(channels: Channel[], digits: string): Channel | undefined {
  const number = unpadded(digits)
  const at = placeOf(channels, number)
  const near = channels.slice(at, at + number.length + 2)
  return (
    near.find((channel) => channel.number === digits) ??
    near.find((channel) => unpadded(channel.number) === number) ??
    near.find((channel) => unpadded(channel.number).startsWith(`${number}.`))
  )
}

/** Whether further digits could make another channel's number. */
export function canContinue(channels: Channel[], digits: string): boolean {
  const start = digits.replace(/^0+/, '')
  if (!start) return channels.length > 0
  const continues = ({ number }: Channel): boolean => unpadded(number) !== start && unpadded(number).startsWith(start)
  // Each further digit makes a run of numbers, of which the first two tell.
  for (let first = start; first.length <= start.length + String(MAX_MAJOR).length; first += '0') {
    const at = placeOf(channels, first)
    if (channels.slice(at, at + 2).some(continues)) return true
  }
  return false
}
