// Which channel a service is, and what its tables change about it.

import type { Channel, Reception, SourceType } from '../../protocol/channels.ts'
import type { Tuning } from '../../protocol/drivers.ts'
import type { Multiplex, Service, ServiceKind } from '../../protocol/multiplex.ts'
import type { Triplet } from '../../protocol/tables.ts'
import { isSameTuning } from '../resources/receiver.ts'

/** ETSI TS 101 162 leaves these for private use, so they tell no two networks apart. */
const FIRST_PRIVATE_NETWORK_ID = 0xff00

export function tripletKey({ originalNetworkId, transportStreamId, serviceId }: Triplet): string {
  return `${originalNetworkId}.${transportStreamId}.${serviceId}`
}

export function groupBy<Item>(items: Iterable<Item>, keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>()
  for (const item of items) {
    const key = keyOf(item)
    if (!groups.get(key)?.push(item)) groups.set(key, [item])
  }
  return groups
}

/** Pairs each channel that has gone with the newcomer that is certainly it, on another multiplex. */
export function findMoves(gone: Channel[], newcomers: Channel[]): Map<Channel, Channel> {
  const key = ({ originalNetworkId, serviceId, name }: Channel): string => `${originalNetworkId}.${serviceId} ${name}`
  const arrivals = groupBy(newcomers, key)
  const moves = new Map<Channel, Channel>()
  for (const [name, [former, ...namesakes]] of groupBy(gone, key)) {
    const [heir, ...others] = arrivals.get(name) ?? []
    if (former && heir && !namesakes.length && !others.length) moves.set(heir, former)
  }
  return moves
}

export function tripletOf(multiplex: Multiplex, { serviceId }: Service): Triplet {
  return {
    originalNetworkId: multiplex.originalNetworkId ?? 0,
    transportStreamId: multiplex.transportStreamId ?? 0,
    serviceId,
  }
}

export function isReceivedAt(channel: Channel, tuning: Tuning): boolean {
  return channel.receptions.some((reception) => isSameTuning(reception, tuning))
}

/** Of the channels with the service's triplet, the one that it is. Another name elsewhere is another channel. */
export function recognise(namesakes: Channel[], tuning: Tuning, service: Service): Channel | undefined {
  const isElsewhere = (channel: Channel): boolean =>
    channel.originalNetworkId > 0 &&
    channel.originalNetworkId < FIRST_PRIVATE_NETWORK_ID &&
    channel.name === service.name
  return namesakes.find((channel) => isReceivedAt(channel, tuning)) ?? namesakes.find(isElsewhere)
}

export function newChannel(
  source: SourceType,
  triplet: Triplet,
  tuning: Tuning,
  isTaken: (id: string) => boolean,
): Channel {
  const plainId = `${source}:${tripletKey(triplet)}`
  let id = plainId
  for (let count = 1; isTaken(id); count++) id = `${plainId}@${tuning.frequencyHz}${count > 1 ? `#${count}` : ''}`
  return {
    id,
    source,
    ...triplet,
    number: '',
    name: `Service ${triplet.serviceId}`,
    kind: 'data',
    usesCa: false,
    receptions: [],
  }
}

function kindByTracks({ programme }: Service): ServiceKind | undefined {
  const has = (kind: string): boolean | undefined => programme?.tracks.some((track) => track.kind === kind)
  return has('video') ? 'tv' : has('audio') ? 'radio' : undefined
}

/** The channel as the service describes it. What the tables have not said yet stays as it was. */
export function describedBy(channel: Channel, service: Service): Channel {
  const isDescribed = service.name !== undefined && service.programme !== undefined
  // These come in the table that gives the number.
  const { simulcastNumber, isHidden } =
    (service.number ?? service.simulcastNumber ?? service.isHidden) === undefined ? channel : service
  return {
    ...channel,
    simulcastNumber,
    isHidden,
    name: service.name?.trim() || channel.name,
    signalledNumber: service.number ?? channel.signalledNumber,
    kind: service.kind ?? (channel.kind === 'data' ? (kindByTracks(service) ?? 'data') : channel.kind),
    usesCa: service.usesCa || (!isDescribed && channel.usesCa),
    programme: service.programme ?? channel.programme,
  }
}

export function receivedAt(channel: Channel, reception: Reception): Channel {
  const index = channel.receptions.findIndex((other) => isSameTuning(other, reception))
  const receptions = index < 0 ? [...channel.receptions, reception] : channel.receptions.with(index, reception)
  return { ...channel, receptions: receptions.sort((a, b) => b.quality - a.quality) }
}

/** The channel as a rescan has found it so far, if at all, with the frequencies that it had before. */
export function withReceptionsOf(former: Channel, found: Channel = former): Channel {
  return former.receptions.filter((reception) => !isReceivedAt(found, reception)).reduce(receivedAt, found)
}
