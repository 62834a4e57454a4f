import { Emitter, NamedError } from '../../protocol/calls.ts'
import { sourceOf } from '../../protocol/channels.ts'
import type {
  Access,
  Channel,
  ChannelSource,
  LineUpChoices,
  Reception,
  SourceType,
  ChannelView,
} from '../../protocol/channels.ts'
import type { Tuning } from '../../protocol/drivers.ts'
import type { Multiplex, Service } from '../../protocol/multiplex.ts'
import type { Triplet } from '../../protocol/tables.ts'
import { tuningOf } from '../../protocol/tuning.ts'
import type { Port } from '../port.ts'
import { isSameTuning } from '../resources/receiver.ts'
import {
  describedBy,
  findMoves,
  groupBy,
  isReceivedAt,
  newChannel,
  receivedAt,
  recognise,
  tripletKey,
  tripletOf,
  withReceptionsOf,
} from './identity.ts'
import { lineUp } from './line-up.ts'
import { assignNumbers, merge } from './numbering.ts'
import { SuppliedChannels } from './supplied.ts'

/** Far more than can be watched at once, so that going back to one works too. */
const MAX_UNLISTED = 64
/** An input writes batch upon batch, and listeners hear of them together. */
const SUPPLY_NEWS_MS = 1000

export function viewOf(channel: Channel): ChannelView {
  const { id, source, number, name, kind, originalNetworkId, transportStreamId, serviceId } = channel
  const tuning = channel.receptions[0] && tuningOf(channel.receptions[0])
  const [caSystemId] = channel.programme?.caSystemIds ?? []
  const signalled = { isFree: !channel.usesCa, ...(caSystemId !== undefined && { caSystemId }) }
  const flags = {
    ...signalled,
    isHidden: channel.isHidden ?? false,
    isLocked: channel.isLocked ?? false,
    ...channel.access,
    ...(channel.input && { app: channel.input.app, logo: channel.input.logo, group: channel.input.group }),
  }
  return { id, source, number, name, kind, originalNetworkId, transportStreamId, serviceId, ...flags, tuning }
}

/** The channels, written through to storage. A channel is never changed, only replaced. */
export class ChannelList extends Emitter<{ changed: null }> {
  /** As the viewer has arranged them, in order of number. */
  broadcast: Channel[] = []
  readonly supplied: SuppliedChannels
  #all: Channel[] | undefined
  #cancelSupplyNews: (() => void) | undefined
  #arranged = new Map<string, Channel>()
  #choices: LineUpChoices = {}
  #access = new Map<string, Access>()
  #isLocked: (channel: Channel) => boolean = () => false
  /** As scanned, and as stored. */
  readonly #byId = new Map<string, Channel>()
  #byTriplet = new Map<string, Channel[]>()
  /** Cleared by a rescan that is under way. They stay stored until it has run to its end. */
  readonly #setAside = new Map<string, Channel>()
  /** Found for the first time by the scan that is under way. */
  readonly #newIds = new Set<string>()
  /** Reached by frequency and never scanned, the latest first. They are not stored. */
  #unlisted: Channel[] = []

  constructor(
    private readonly port: Port,
    stored: Channel[],
  ) {
    super()
    for (const channel of stored) if (!channel.input) this.#byId.set(channel.id, channel)
    const supplied = stored.filter(({ input }) => input)
    this.supplied = new SuppliedChannels(port, supplied, () => {
      this.#all = undefined
      this.#cancelSupplyNews ??= port.after(SUPPLY_NEWS_MS, () => this.flush())
    })
    this.#index()
  }

  /** Broadcast and supplied, in order of number. */
  get all(): Channel[] {
    return (this.#all ??= merge(this.broadcast, this.supplied.ordered))
  }

  /** Tells now of what inputs have changed. */
  flush(): void {
    if (!this.#cancelSupplyNews) return
    this.#cancelSupplyNews()
    this.#cancelSupplyNews = undefined
    this.emit('changed', null)
  }

  find(id: string | undefined): Channel | undefined {
    return id === undefined ? undefined : (this.#arranged.get(id) ?? this.supplied.find(id))
  }

  get(id: string): Channel {
    const channel = this.find(id)
    if (!channel) throw new NamedError('NotFoundError', 'There is no such channel')
    return channel
  }

  /** Also one that a rescan has yet to find again, or that was lately reached by its frequency. */
  lastKnown(id: string): Channel | undefined {
    return this.find(id) ?? this.#setAside.get(id) ?? this.#unlisted.find((channel) => channel.id === id)
  }

  /** A listed channel, or one that was lately reached by its frequency. */
  getTunable(id: string): Channel {
    return this.find(id) ?? this.#unlisted.find((channel) => channel.id === id) ?? this.get(id)
  }

  /** The channel that a service is, as received on just that frequency. One that no scan has found has no number. */
  identify(tuning: Tuning, multiplex: Multiplex, service: Service): Channel {
    const triplet = tripletOf(multiplex, service)
    const source = sourceOf(tuning.deliverySystem)
    const namesakes = this.withTriplet(triplet).filter((channel) => channel.source === source)
    const listed = recognise(namesakes, tuning, service)
    const receptions = [listed?.receptions.find((other) => isSameTuning(other, tuning)) ?? { ...tuning, quality: 0 }]
    if (listed) return { ...listed, receptions }
    const unnamed = newChannel(source, triplet, tuning, (id) => this.#byId.has(id))
    const channel = { ...describedBy(unnamed, service), receptions }
    this.#unlisted = [channel, ...this.#unlisted.filter(({ id }) => id !== channel.id)].slice(0, MAX_UNLISTED)
    return channel
  }

  of(source: ChannelSource): Channel[] {
    return source === 'input' ? this.supplied.ordered : this.broadcast.filter((channel) => channel.source === source)
  }

  withTriplet(triplet: Triplet): Channel[] {
    return [...this.#scanned(triplet).map(({ id }) => this.get(id)), ...this.supplied.withTriplet(triplet)]
  }

  arrange(choices: LineUpChoices): void {
    this.#choices = choices
    this.#index()
  }

  markLocks(isLocked: (channel: Channel) => boolean): void {
    this.#isLocked = isLocked
    this.#index()
  }

  /** By id, for the channels whose tables do not tell the whole truth. */
  markAccess(access: Map<string, Access>): void {
    this.#access = access
    this.#index()
  }

  /** Takes in what a scan found on one frequency, and returns those channels. */
  add(source: SourceType, reception: Reception, multiplex: Multiplex): Channel[] {
    const isTaken = (id: string): boolean => this.#byId.has(id) || this.#setAside.has(id)
    const cleared = groupBy(this.#missing(), tripletKey)
    const services = multiplex.services.filter((service) => service.programme ?? service.name)
    const found = services.map((service) => {
      const triplet = tripletOf(multiplex, service)
      const listed = recognise(
        this.#scanned(triplet).filter((channel) => channel.source === source),
        reception,
        service,
      )
      const former = recognise(cleared.get(tripletKey(triplet)) ?? [], reception, service)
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
      const channel = this.#scanned(tripletOf(multiplex, service)).find((other) => isReceivedAt(other, tuning))
      return channel ? describedBy(channel, service) : []
    })
    this.#save(updated)
  }

  clear(source: SourceType): void {
    for (const channel of this.#byId.values()) {
      if (channel.source !== source) continue
      this.#setAside.set(channel.id, channel)
      this.#byId.delete(channel.id)
    }
    this.#index()
  }

  /** Ends a scan. What a rescan did not find again is dropped, or is put back if it was cut short. */
  settle(outcome: 'drop' | 'restore'): void {
    const cleared = [...this.#setAside.values()]
    const gone = outcome === 'drop' ? this.#missing() : []
    const restored =
      outcome === 'restore' ? cleared.map((former) => withReceptionsOf(former, this.#byId.get(former.id))) : []
    const found = [...this.#newIds].flatMap((id) => this.#byId.get(id) ?? [])
    const moves = findMoves(gone, found)
    // Only now is it known who else wants a newcomer's number, and which numbers have come free.
    const newcomers = found.map((channel) => {
      const { id, number } = moves.get(channel) ?? { id: channel.id, number: '' }
      return { ...channel, id, number }
    })
    // Storage removes before it saves, so the id of a channel that has moved lives on.
    const removedIds = [...gone, ...moves.keys()].map(({ id }) => id)
    for (const id of removedIds) this.#byId.delete(id)
    this.#setAside.clear()
    this.#newIds.clear()
    this.#save([...restored, ...newcomers], removedIds)
  }

  #scanned(triplet: Triplet): Channel[] {
    return this.#byTriplet.get(tripletKey(triplet)) ?? []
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
    candidates
      .filter((channel) => JSON.stringify(channel) !== JSON.stringify(this.#byId.get(channel.id)))
      .forEach(replace)
    if (!changed.size && !removedIds.length) return
    // Channels that a rescan may yet find keep their numbers from being given away.
    for (const [channel, number] of assignNumbers([...this.#missing(), ...this.#byId.values()])) {
      if (number !== channel.number && this.#byId.has(channel.id)) replace({ ...channel, number })
    }
    this.port.tell('store.saveChannels', { channels: [...changed.values()], removedIds })
    this.#index()
  }

  #index(): void {
    this.broadcast = lineUp([...this.#byId.values()], this.#choices).map((channel) => {
      const [access, isLocked] = [this.#access.get(channel.id), this.#isLocked(channel)]
      return access || isLocked ? { ...channel, access, isLocked } : channel
    })
    this.#arranged = new Map(this.broadcast.map((channel) => [channel.id, channel]))
    const numbers = new Set(this.broadcast.map(({ number }) => number))
    this.supplied.fitAround({ numbers, choices: this.#choices, isLocked: this.#isLocked })
    this.#all = undefined
    this.#byTriplet = groupBy(this.#byId.values(), tripletKey)
    this.emit('changed', null)
  }
}
