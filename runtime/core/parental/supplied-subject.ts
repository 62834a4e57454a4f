import type { Channel } from '../../protocol/channels.ts'
import type { Rating } from '../../protocol/tables.ts'
import type { Guide } from '../guide/guide.ts'
import type { Port } from '../port.ts'
import type { Supply } from '../viewing/supply.ts'
import { LEAD_MS, REREAD_MS } from './rating-watch.ts'
import type { Rules } from './rules.ts'
import type { Rated, Subject } from './subjects.ts'

/** An input's channel. The guide's rating, the channel's and the session's all count, so none can lower another. */
export class SuppliedSubject implements Subject {
  readonly key: string
  #scheduled: Rating[][] | undefined

  constructor(
    private readonly rules: Rules,
    private readonly sources: { port: Port; guide: Guide },
    private readonly channel: Channel,
    private readonly supply: Supply,
  ) {
    this.key = channel.id
  }

  watch(changed: () => void): () => void {
    const { port, guide } = this.sources
    let isStopped = false
    let cancel: (() => void) | undefined
    const read = async (): Promise<void> => {
      const { events, holdsForMs } = await guide.imminent(this.channel, LEAD_MS, REREAD_MS)
      // Behind live, anything since then may be on the screen.
      const { status, positionMs } = this.supply.deck?.view ?? {}
      const span = { fromMs: positionMs, toMs: guide.clock.nowMs }
      const past = status === 'shifted' ? await guide.events(this.channel, span) : []
      if (isStopped) return
      this.#scheduled = [...past, ...events].map(({ ratings = [] }) => ratings)
      cancel = port.after(status === 'shifted' ? LEAD_MS : holdsForMs, () => port.detach(read()))
      changed()
    }
    const unsubscribe = this.supply.on('moved', () => {
      if (!cancel) return
      cancel()
      cancel = undefined
      port.detach(read())
    })
    port.detach(read())
    return () => {
      isStopped = true
      cancel?.()
      unsubscribe()
    }
  }

  isLocked(): boolean {
    return this.rules.isLocked(this.channel)
  }

  isIdentified(): boolean {
    return true
  }

  ratings(): Rated {
    const { ratings } = this.supply
    const scheduled = (this.#scheduled ?? []).filter(({ length }) => length || !ratings.length)
    return { programmes: [...scheduled, ...ratings.map((rating) => [rating])], isSettled: Boolean(this.#scheduled) }
  }
}
