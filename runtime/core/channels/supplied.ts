import type { Channel, LineUpChoices, Reception } from '../../protocol/channels.ts'
import { INPUT_NETWORK_ID, inputChannelId, type InputChannel } from '../../protocol/inputs.ts'
import type { Triplet } from '../../protocol/tables.ts'
import type { Port } from '../port.ts'
import { inOrderOfNumber } from './numbering.ts'

/** Above what broadcasters give out, so that a scan seldom moves them. */
const FIRST_NUMBER = 1001
const NO_RECEPTIONS: Reception[] = []

/** What the broadcast channels and the viewer have settled, which supplied channels fit around. */
export interface Surroundings {
  numbers: Set<string>
  choices: LineUpChoices
  isLocked(channel: Channel): boolean
}

/** FNV-1a. */
function hash(text: string): number {
  let value = 0x811c9dc5
  for (let at = 0; at < text.length; at++) value = Math.imul(value ^ text.charCodeAt(at), 0x01000193)
  return value
}

const slotOf = ({ transportStreamId, serviceId }: Triplet): number => (transportStreamId << 16) | serviceId

/** The channels that apps supply. There may be tens of thousands, so a batch costs only its own size. */
export class SuppliedChannels {
  readonly #byId = new Map<string, Channel>()
  readonly #byNumber = new Map<string, Channel>()
  readonly #bySlot = new Map<number, Channel>()
  readonly #counts = new Map<string, number>()
  #surroundings: Surroundings = { numbers: new Set(), choices: {}, isLocked: () => false }
  #ordered: Channel[] | undefined
  #nextNumber = FIRST_NUMBER

  constructor(
    private readonly port: Port,
    stored: Channel[],
    private readonly changed: () => void,
  ) {
    for (const channel of stored) {
      channel.receptions = NO_RECEPTIONS
      this.#enter(channel)
    }
  }

  get size(): number {
    return this.#byId.size
  }

  /** As the viewer has arranged them, in order of number. */
  get ordered(): Channel[] {
    return (this.#ordered ??= inOrderOfNumber(Array.from(this.#byId.values(), (channel) => this.#arranged(channel))))
  }

  countOf(app: string): number {
    return this.#counts.get(app) ?? 0
  }

  of(app: string): Channel[] {
    return this.ordered.filter(({ input }) => input?.app === app)
  }

  has(id: string): boolean {
    return this.#byId.has(id)
  }

  find(id: string): Channel | undefined {
    const channel = this.#byId.get(id)
    return channel && this.#arranged(channel)
  }

  withTriplet(triplet: Triplet): Channel[] {
    const channel = triplet.originalNetworkId === INPUT_NETWORK_ID && this.#bySlot.get(slotOf(triplet))
    return channel ? [this.#arranged(channel)] : []
  }

  /** A broadcast channel takes its number from a supplied one. */
  fitAround(surroundings: Surroundings): void {
    const { choices, isLocked } = this.#surroundings
    this.#surroundings = surroundings
    if (choices !== surroundings.choices || isLocked !== surroundings.isLocked) this.#ordered = undefined
    const pins = surroundings.choices.numbers ?? {}
    const displaced = [...surroundings.numbers].flatMap((number) => this.#byNumber.get(number) ?? [])
    const moved = displaced.filter(({ id }) => !pins[id]).map((channel) => ({ ...channel, number: this.#freeNumber() }))
    for (const channel of moved) this.#enter(channel)
    if (moved.length) this.port.tell('store.saveChannels', { channels: moved, removedIds: [] })
  }

  /** Only those that are new or have changed are stored. */
  put(app: string, batch: InputChannel[]): void {
    const channels = batch.flatMap((given) => {
      const { name, number, kind = 'tv', ...input } = given
      const id = inputChannelId(app, input.key)
      const former = this.#byId.get(id)
      const slot = former ? slotOf(former) : this.#freeSlot(id)
      const channel: Channel = {
        id: former?.id ?? id,
        source: 'input',
        number: number && this.#isFree(number) ? number : (former?.number ?? this.#freeNumber()),
        name,
        kind,
        usesCa: false,
        originalNetworkId: INPUT_NETWORK_ID,
        transportStreamId: slot >>> 16,
        serviceId: slot & 0xffff,
        receptions: NO_RECEPTIONS,
        input: { app, ...input },
      }
      const isSame = former?.name === name && former.number === channel.number && former.kind === kind
      if (isSame && JSON.stringify(former.input) === JSON.stringify(channel.input)) return []
      this.#enter(channel)
      return channel
    })
    this.#save(channels, [])
  }

  /** With their programmes. */
  remove(ids: string[]): void {
    const gone = [...new Set(ids)].flatMap((id) => this.#byId.get(id) ?? [])
    if (!gone.length) return
    for (const channel of gone) this.#leave(channel)
    this.#nextNumber = FIRST_NUMBER
    const services = gone.map(({ originalNetworkId, transportStreamId, serviceId }) => ({
      originalNetworkId,
      transportStreamId,
      serviceId,
    }))
    this.port.tell('store.dropListings', { services })
    this.#save(
      [],
      gone.map(({ id }) => id),
    )
  }

  #save(channels: Channel[], removedIds: string[]): void {
    if (!channels.length && !removedIds.length) return
    this.port.tell('store.saveChannels', { channels, removedIds })
    this.changed()
  }

  #arranged(channel: Channel): Channel {
    const { numbers, choices } = this.#surroundings
    const pinned = choices.numbers?.[channel.id]
    const isHidden = choices.hidden?.[channel.id]
    const isLocked = this.#surroundings.isLocked(channel)
    if (!pinned && !isHidden && !isLocked) return channel
    return { ...channel, number: pinned && !numbers.has(pinned) ? pinned : channel.number, isHidden, isLocked }
  }

  #isFree(number: string): boolean {
    return !this.#byNumber.has(number) && !this.#surroundings.numbers.has(number)
  }

  #freeNumber(): string {
    while (!this.#isFree(String(this.#nextNumber))) this.#nextNumber++
    return String(this.#nextNumber++)
  }

  /** From the id, so that a channel that comes back has the triplet that it had. */
  #freeSlot(id: string): number {
    let slot = hash(id)
    while (this.#bySlot.has(slot)) slot = (slot + 1) | 0
    return slot
  }

  #enter(channel: Channel): void {
    const former = this.#byId.get(channel.id)
    if (former) this.#byNumber.delete(former.number)
    else this.#count(channel, 1)
    this.#byId.set(channel.id, channel)
    this.#byNumber.set(channel.number, channel)
    this.#bySlot.set(slotOf(channel), channel)
    this.#ordered = undefined
  }

  #leave(channel: Channel): void {
    this.#count(channel, -1)
    this.#byId.delete(channel.id)
    this.#byNumber.delete(channel.number)
    this.#bySlot.delete(slotOf(channel))
    this.#ordered = undefined
  }

  #count({ input }: Channel, change: number): void {
    if (input) this.#counts.set(input.app, this.countOf(input.app) + change)
  }
}
