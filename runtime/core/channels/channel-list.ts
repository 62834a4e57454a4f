import { Emitter, NamedError } from '../../protocol/calls.ts'
import type { Channel, Reception, SourceType, ChannelView } from '../../protocol/channels.ts'
import type { Tuning } from '../../protocol/drivers.ts'
import type { Multiplex } from '../../protocol/multiplex.ts'
import type { Triplet } from '../../protocol/tables.ts'
import type { Port } from '../port.ts'
import {
  describedBy,
  isReceivedAt,
  newChannel,
  receivedAt,
  recognise,
  tripletKey,
  tripletOf,
  withReceptionsOf,
} from './identity.ts'
import { assignNumbers, byNumber } from './numbering.ts'

export function viewOf(channel: Channel): ChannelView {
  const { id, source, number, name, kind, originalNetworkId, transportStreamId, serviceId } = channel
  const flags = { isFree: !channel.usesCa, isHidden: channel.isHidden ?? false }
  return { id, source, number, name, kind, originalNetworkId, transportStreamId, serviceId, ...flags }
}

/** The channels, written through to storage. A channel is never changed, only replaced. */
export class ChannelList extends Emitter<{ changed: null }> {
  /** In order of number. */
  all: Channel[] = []
  readonly #byId = new Map<string, Channel>()
  #byTriplet = new Map<string, Channel[]>()
  /** Cleared by a rescan that is under way. They stay stored until it has run to its end. */
  readonly #setAside = new Map<string, Channel>()
  /** Found for the first time by the scan that is under way. */
  readonly #newIds = new Set<string>()

  constructor(
    private readonly port: Port,
    stored: Channel[],
  ) {
    super()
    for (const channel of stored) this.#byId.set(channel.id, channel)
    this.#index()
  }

  find(id: string | undefined): Channel | undefined {
    return id === undefined ? undefined : this.#byId.get(id)
  }

  get(id: string): Channel {
    const channel = this.find(id)
    if (!channel) throw new NamedError('NotFoundError', 'There is no such channel')
    return channel
  }

  of(source: SourceType): Channel[] {
    return this.all.filter((channel) => channel.source === source)
  }

  withTriplet(triplet: Triplet): Channel[] {
    return this.#byTriplet.get(tripletKey(triplet)) ?? []
  }

  /** Takes in what a scan found on one frequency, and returns those channels. */
  add(source: SourceType, reception: Reception, multiplex: Multiplex): Channel[] {
    const isTaken = (id: string): boolean => this.#byId.has(id) || this.#setAside.has(id)
    const cleared = this.#missing()
    const services = multiplex.services.filter((service) => service.programme ?? service.name)
    const found = services.map((service) => {
      const triplet = tripletOf(multiplex, service)
      const key = tripletKey(triplet)
      const listed = recognise(
        this.withTriplet(triplet).filter((channel) => channel.source === source),
        reception,
        service,
      )
      const former = recognise(
        cleared.filter((channel) => tripletKey(channel) === key),
        reception,
        service,
      )
      const channel =
        listed ?? (former ? { ...former, receptions: [] } : newChannel(source, triplet, reception, isTaken))
      if (!listed && !former) this.#newIds.add(channel.id)
      return receivedAt(describedBy(channel, service), reception)
    })
    this.#save(found)
    return found.map(({ id }) => this.get(id))
  }

  /** Keeps the channels of a multiplex that is being received up to date. */
  refresh(tuning: Tuning, multiplex: Multiplex): void {
    const updated = multiplex.services.flatMap((service) => {
      const channel = this.withTriplet(tripletOf(multiplex, service)).find((other) => isReceivedAt(other, tuning))
      return channel ? describedBy(channel, service) : []
    })
    this.#save(updated)
  }

  clear(source: SourceType): void {
    for (const channel of this.of(source)) {
      this.#setAside.set(channel.id, channel)
      this.#byId.delete(channel.id)
    }
    this.#index()
  }

  /** Ends a scan. What a rescan did not find again is dropped, or is put back if it was cut short. */
  settle(outcome: 'drop' | 'restore'): void {
    const cleared = [...this.#setAside.values()]
    const removedIds = outcome === 'drop' ? this.#missing().map(({ id }) => id) : []
    const restored =
      outcome === 'restore' ? cleared.map((former) => withReceptionsOf(former, this.find(former.id))) : []
    // Only now is it known who else wants a newcomer's number, and which numbers have come free.
    const newcomers = [...this.#newIds].map((id) => ({ ...this.get(id), number: '' }))
    this.#setAside.clear()
    this.#newIds.clear()
    this.#save([...restored, ...newcomers], removedIds)
  }

  #missing(): Channel[] {
    return [...this.#setAside.values()].filter(({ id }) => !this.#byId.has(id))
  }

  #save(candidates: Channel[], removedIds: string[] = []): void {
    const changed = new Map<string, Channel>()
    const replace = (channel: Channel): void => {
      this.#byId.set(channel.id, channel)
      changed.set(channel.id, channel)
    }
    candidates.filter((channel) => JSON.stringify(channel) !== JSON.stringify(this.find(channel.id))).forEach(replace)
    if (!changed.size && !removedIds.length) return
    // Channels that a rescan may yet find keep their numbers from being given away.
    for (const [channel, number] of assignNumbers([...this.#missing(), ...this.#byId.values()])) {
      if (number !== channel.number && this.#byId.has(channel.id)) replace({ ...channel, number })
    }
    this.port.tell('store.saveChannels', { channels: [...changed.values()], removedIds })
    this.#index()
  }

  #index(): void {
    this.all = [...this.#byId.values()].sort(byNumber)
    this.#byTriplet = new Map()
    for (const channel of this.all) this.#byTriplet.set(tripletKey(channel), [...this.withTriplet(channel), channel])
    this.emit('changed', null)
  }
}
