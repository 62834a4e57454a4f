import type { Channel } from '../../protocol/channels.ts'
import type { Tuning } from '../../protocol/drivers.ts'
import type { Basis } from '../basis.ts'
import type { Scanner } from '../channels/scanner.ts'
import { isSameTuning } from '../resources/receiver.ts'
import type { Vet } from '../viewing/availability.ts'
import type { Session } from '../viewing/session.ts'
import { extend, predict, type Trail } from './prediction.ts'
import { Standby } from './standby.ts'

/** The new picture goes first, and a burst of news makes one plan. */
const DEFER_MS = 50

/** Holds the likeliest next channels ready, as far as there are tuners that nobody else wants. */
export class Zapper {
  /** By channel id. */
  readonly #standbys = new Map<string, Standby>()
  #trail: Trail | undefined
  #hasMoved = false
  #isPlanDue = false

  constructor(
    private readonly basis: Pick<Basis, 'port' | 'arbiter' | 'channels'>,
    private readonly session: Session,
    private readonly scanner: Scanner,
    private readonly vet: Vet,
  ) {
    session.on('changed', () => this.#followViewer())
    scanner.on('scan', () => this.#planSoon())
    basis.channels.on('changed', () => this.#planSoon())
    basis.arbiter.on('changed', () => this.#planSoon())
    this.#followViewer()
  }

  #followViewer(): void {
    const id = this.session.channel?.id
    if (this.session.item || (id === undefined && this.#standbys.size > 0)) this.#planSoon()
    if (id === undefined || id === this.#trail?.currentId) return
    const { channels } = this.basis
    this.#trail = extend(this.#trail, channels.all, id, (other) => channels.find(other))
    this.#hasMoved = true
    this.#planSoon()
  }

  #planSoon(): void {
    if (this.#isPlanDue) return
    this.#isPlanDue = true
    this.basis.port.after(DEFER_MS, () => {
      this.#isPlanDue = false
      this.#plan()
    })
  }

  #plan(): void {
    const wanted = this.#wanted()
    for (const [id, { lease }] of this.#standbys) {
      const tuning = wanted.find(({ channel }) => channel.id === id)?.tuning
      if (!tuning || !isSameTuning(tuning, lease.receiver.tuning)) this.#drop(id)
    }
    for (const [rank, { channel, tuning }] of wanted.entries()) {
      // Only a move changes the ranks, and with them who should have a tuner.
      const rivals = this.#hasMoved ? wanted.slice(rank + 1).filter((other) => !this.#isWatched(other.tuning)) : []
      while (!this.#hold(channel, tuning)) {
        const rival = rivals.pop()
        if (!rival) break
        this.#drop(rival.channel.id)
      }
    }
    this.#hasMoved = false
  }

  #wanted(): { channel: Channel; tuning: Tuning }[] {
    const { channels } = this.basis
    const { channel: watched, item } = this.session
    if (!this.#trail || !(watched ?? item) || this.scanner.isBusy) return []
    // Behind a recording, the last channel is where the viewer returns, and where emergency alerts are heard.
    const likeliest = item
      ? [channels.find(this.#trail.currentId)]
      : predict(this.#trail, channels.all, (id) => channels.find(id))
    return likeliest.flatMap((channel) => {
      const tuning = channel?.receptions[0]
      return channel && tuning ? { channel, tuning } : []
    })
  }

  #isWatched(tuning: Tuning): boolean {
    const watched = this.session.view.tuning
    return watched !== null && isSameTuning(watched, tuning)
  }

  #hold(channel: Channel, tuning: Tuning): boolean {
    if (this.#standbys.has(channel.id)) return true
    const lease = this.basis.arbiter.acquire(tuning, { use: 'prediction', onLost: () => this.#drop(channel.id) })
    if (lease) this.#standbys.set(channel.id, new Standby(this.basis.port, channel, lease, this.vet))
    return lease !== undefined
  }

  #drop(id: string): void {
    const standby = this.#standbys.get(id)
    this.#standbys.delete(id)
    standby?.stop()
  }
}
