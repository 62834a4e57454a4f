// The channels as the viewer sees them: what scans found, with the viewer's choices laid over it.

import type { Channel, LineUpChoices, Reception } from '../../protocol/channels.ts'
import { groupBy, tripletKey } from './identity.ts'
import { inOrderOfNumber } from './numbering.ts'

/** Transmitters of different regions may share a network name, so a frequency names a region too. */
function regionsAt({ networkName, frequencyHz }: Reception): string[] {
  return [...(networkName ? [networkName] : []), `${frequencyHz / 1e6} MHz`]
}

/** Groups of channels that want one number, or that share their ids. */
function rivals(channels: Channel[]): Channel[][] {
  return [...groupBy(channels, (channel) => channel.signalledNumber ?? tripletKey(channel)).values()]
}

/** Those between which there is something to choose. */
export function regionsOf(channels: Channel[]): string[] {
  const contests = rivals(channels).map((group) => group.flatMap(({ receptions }) => receptions))
  const regions = contests.flatMap((receptions) =>
    [...groupBy(receptions.flatMap(regionsAt), String)].filter(([, at]) => at.length < receptions.length),
  )
  return [...new Set(regions.map(([region]) => region))].sort()
}

/** In order of number. A channel that takes a number gives its own to the one that had it. */
export function lineUp(scanned: Channel[], { region, numbers = {}, hidden = {} }: LineUpChoices): Channel[] {
  const channels = inOrderOfNumber(scanned).map((channel) => ({ ...channel }))
  const holders = new Map(channels.map((channel) => [channel.number, channel]))
  const move = (channel: Channel, number: string): void => {
    const displaced = holders.get(number)
    holders.delete(channel.number)
    if (displaced) holders.set((displaced.number = channel.number), displaced)
    holders.set((channel.number = number), channel)
  }
  const isInRegion = (reception: Reception): boolean => region !== undefined && regionsAt(reception).includes(region)
  const local = (group: Channel[]): Channel | undefined => group.find(({ receptions }) => receptions.some(isInRegion))

  for (const group of region === undefined ? [] : rivals(channels)) {
    const chosen = local(group)
    const holder = group.find(({ number, signalledNumber }) => number === signalledNumber) ?? group[0]
    if (chosen && holder) move(chosen, holder.number)
    for (const channel of group)
      channel.receptions = channel.receptions.toSorted((a, b) => Number(isInRegion(b)) - Number(isInRegion(a)))
  }
  for (const [number, group] of groupBy(channels, (channel) => channel.simulcastNumber ?? '')) {
    const chosen = number ? (local(group) ?? group[0]) : undefined
    // An SD channel is sent up the list only to make room, so without its twin it stays.
    if (chosen && (holders.has(number) || Number(number) < Number(chosen.number))) move(chosen, number)
  }
  for (const channel of channels) {
    const number = numbers[channel.id]
    if (number) move(channel, number)
    channel.isHidden = hidden[channel.id] ?? channel.isHidden
  }
  return inOrderOfNumber(channels)
}
