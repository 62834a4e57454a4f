import type { Channel } from '../../protocol/channels.ts'
import type { GuideEntry } from '../../protocol/guide.ts'
import type { Recording } from '../../protocol/recordings.ts'
import type { Bookings } from './bookings.ts'
import type { Conflicts } from './conflicts.ts'
import { MAX_OVERRUN_MS, type Workshop } from './job.ts'
import { findShowing, timesOf } from './programmes.ts'
import type { Scheduler } from './scheduler.ts'
import type { Series } from './series.ts'

/** The stored guide does not say when it changes. */
const REREAD_MS = 5 * 60_000

/** Moves bookings with their programmes, and books new episodes as the guide gets them. */
export class GuideWatch {
  constructor(
    private readonly workshop: Workshop,
    private readonly bookings: Bookings,
    private readonly series: Series,
    private readonly scheduler: Scheduler,
    private readonly conflicts: Conflicts,
  ) {
    const { port, guide, channels } = workshop
    guide.on('nowNext', ({ service }) => {
      const followed = this.#followed
      for (const channel of channels.withTriplet(service))
        if (followed.has(channel.id)) port.detach(this.#read(channel))
    })
    guide.clock.on('changed', () => this.#readAll())
    this.#repeat()
  }

  get #followed(): Set<string> {
    const booked = this.bookings.pending.flatMap(({ event, channel }) => (event ? channel.id : []))
    return new Set([...booked, ...this.workshop.library.series.map(({ channel }) => channel)])
  }

  #repeat(): void {
    this.#readAll()
    this.workshop.port.after(REREAD_MS, () => this.#repeat())
  }

  #readAll(): void {
    const { port, channels } = this.workshop
    for (const channel of [...this.#followed].flatMap((id) => channels.lastKnown(id) ?? []))
      port.detach(this.#read(channel))
  }

  async #read(channel: Channel): Promise<void> {
    const { guide, library } = this.workshop
    const events = await guide.events(channel, { fromMs: guide.clock.nowMs - MAX_OVERRUN_MS })
    const clashing = this.bookings.pending
      .flatMap((entry) => (entry.channel.id === channel.id && this.#follow(entry, events)) || [])
      .map((entry) => ({ ...entry, channel }))
      .filter((plan) => this.bookings.rivalsOf(plan))
    const refused = library.series
      .filter((rule) => rule.channel === channel.id)
      .flatMap((rule) => this.series.bookEpisodes(rule, channel, events))
    this.scheduler.review()
    await this.conflicts.announce([...clashing, ...refused])
  }

  /** Gives the entry if it has changed. A programme that has gone from the guide keeps its booking: guides have gaps. */
  #follow({ id, event: before, startMs, endMs, title }: Recording, events: GuideEntry[]): Recording | undefined {
    const event = before && findShowing(before, events)
    if (!event || JSON.stringify(event) === JSON.stringify(before)) return undefined
    const [from, to] = [timesOf(before), timesOf(event)]
    const moved = { startMs: startMs + to.startMs - from.startMs, endMs: endMs + to.endMs - from.endMs }
    return this.workshop.library.update(id, {
      event,
      title: event.title ?? title,
      ...(moved.endMs > moved.startMs ? moved : to),
    })
  }
}
