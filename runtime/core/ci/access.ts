import type { Access } from '../../protocol/channels.ts'
import type { Basis } from '../basis.ts'
import { viewOf } from '../channels/channel-list.ts'
import type { Outcome } from './allocation.ts'

/** No scrambled packet has been seen when a tuner has just locked, either. */
const PREVIEW_MS = 1000

/** Keeps the watched channels' `isFree`, `caSystemId` and `slot` true. */
export class ChannelAccess {
  #outcomes: Outcome[] = []
  #marked = new Map<string, Access>()
  /** By channel id: the timer of each that names a CA system and looks clear, or null once it has run. */
  readonly #previews = new Map<string, (() => void) | null>()

  constructor(private readonly basis: Pick<Basis, 'port' | 'channels' | 'clients'>) {}

  take(outcomes: Outcome[]): void {
    const { channels, clients } = this.basis
    const before = this.#outcomes
    this.#outcomes = outcomes
    this.#timePreviews(before)
    const marked = new Map<string, Access>()
    for (const { channel, scrambling } of outcomes) {
      const { state, caSystemId, slot } = scrambling
      const isInUse = slot !== undefined && state === 'descrambled'
      const listed = channels.find(channel.id)
      if (!listed) continue
      const isFree = state === 'clear' && (!listed.usesCa || this.#previews.get(channel.id) === null)
      if (isInUse) marked.set(channel.id, { isFree, caSystemId, slot })
      else if (isFree === listed.usesCa) marked.set(channel.id, { isFree })
    }
    const former = this.#marked
    const changedIds = [...new Set([...former.keys(), ...marked.keys()])].filter(
      (id) => JSON.stringify(former.get(id)) !== JSON.stringify(marked.get(id)),
    )
    if (!changedIds.length) return
    this.#marked = marked
    for (const channel of changedIds.flatMap((id) => channels.find(id) ?? []))
      clients.broadcast('tv', 'channelAccess', viewOf({ ...channel, access: marked.get(channel.id) }))
    channels.markAccess(marked)
  }

  #timePreviews(before: Outcome[]): void {
    const clear = this.#outcomes.filter(({ scrambling, isSignalled }) => scrambling.state === 'clear' && isSignalled)
    const ids = clear.flatMap(({ channel }) => (this.basis.channels.find(channel.id)?.usesCa ? channel.id : []))
    for (const [id, cancel] of this.#previews) {
      if (ids.includes(id)) continue
      cancel?.()
      this.#previews.delete(id)
    }
    for (const id of ids) {
      if (this.#previews.has(id)) continue
      const confirm = (): void => {
        this.#previews.set(id, null)
        this.take(this.#outcomes)
      }
      // With no module at work, only the broadcaster can have cleared it.
      const isCertain = before.some(({ channel, scrambling }) => channel.id === id && scrambling.state === 'no-module')
      this.#previews.set(id, isCertain ? null : this.basis.port.after(PREVIEW_MS, confirm))
    }
  }
}
