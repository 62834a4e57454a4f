import { Emitter } from '../../protocol/calls.ts'
import type { Channel } from '../../protocol/channels.ts'
import { INPUT_NETWORK_ID } from '../../protocol/inputs.ts'
import type { ChannelLock, ParentalSettings, RatingLimits } from '../../protocol/parental.ts'
import type { Basis } from '../basis.ts'
import { groupBy, tripletKey } from '../channels/identity.ts'

type Stored = Required<ParentalSettings>['parental']

const FACTORY: Stored = { isControlled: false, limits: {}, locks: [] }

function lockOn({ id, name, originalNetworkId, transportStreamId, serviceId }: Channel): ChannelLock {
  return { id, name, originalNetworkId, transportStreamId, serviceId }
}

/** What the parents have chosen. */
export class Rules extends Emitter<{ changed: null }> {
  /** By service id, which is all that a channel keeps wherever it moves. */
  #locks = new Map<string, ChannelLock[]>()
  /** Those on inputs' channels, by id and by name. */
  #supplied = { byId: new Map<string, ChannelLock[]>(), byName: new Map<string, ChannelLock[]>() }

  constructor(private readonly basis: Pick<Basis, 'settings' | 'channels'>) {
    super()
    this.#index()
  }

  get isControlled(): boolean {
    return this.#stored.isControlled
  }

  get limits(): RatingLimits {
    return this.#stored.limits
  }

  get hasLocks(): boolean {
    return this.#locks.size > 0
  }

  isLocked(channel: Channel): boolean {
    return this.hasLocks && this.#locksOn(channel).length > 0
  }

  /** By the id and the name that were kept, where the channel is gone. */
  wasLocked({ id, name }: Pick<Channel, 'id' | 'name'>): boolean {
    const channel = this.basis.channels.find(id)
    return channel ? this.isLocked(channel) : this.#stored.locks.some((lock) => lock.id === id || lock.name === name)
  }

  setLock(channel: Channel, isLocked: boolean): void {
    const former = this.#locksOn(channel)
    const others = this.#stored.locks.filter((lock) => !former.includes(lock))
    this.change({ locks: isLocked ? [...others, lockOn(channel)] : others })
  }

  change(changes: Partial<Stored>): void {
    this.basis.settings.set('parental', { ...this.#stored, ...changes })
    this.#index()
    this.emit('changed', null)
  }

  get #stored(): Stored {
    return this.basis.settings.get('parental') ?? FACTORY
  }

  #index(): void {
    this.#locks = groupBy(this.#stored.locks, ({ serviceId }) => `${serviceId}`)
    const supplied = this.#stored.locks.filter(({ originalNetworkId }) => originalNetworkId === INPUT_NETWORK_ID)
    this.#supplied = { byId: groupBy(supplied, ({ id }) => id), byName: groupBy(supplied, ({ name }) => name) }
  }

  /**
   * A service may come back under another id: from another source, or reached by frequency. Listed channels that
   * share their ids are told apart by name; one that no scan has numbered may lack both its name and its network.
   */
  #locksOn(channel: Channel): ChannelLock[] {
    const { channels } = this.basis
    // An app may write a channel again under another key, or another name.
    if (channel.input) {
      const { byId, byName } = this.#supplied
      return [...(byId.get(channel.id) ?? []), ...(byName.get(channel.name) ?? [])]
    }
    const isSame = (locked: ChannelLock): boolean =>
      channel.number
        ? tripletKey(locked) === tripletKey(channel) && locked.name === channel.name
        : locked.transportStreamId === channel.transportStreamId
    return (this.#locks.get(`${channel.serviceId}`) ?? []).filter(
      (lock) => lock.id === channel.id || isSame(channels.find(lock.id) ?? lock),
    )
  }
}
