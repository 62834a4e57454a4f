import type { Conflict } from '../../protocol/recordings.ts'
import type { Basis } from '../basis.ts'
import type { Bookings, Plan } from './bookings.ts'
import type { Workshop } from './job.ts'

/** At a time. Each costs a search of the guide. */
const MAX_CONFLICTS = 20

/** Tells each conflict once, and to each app only as much of it as the app may see. */
export class Conflicts {
  /** When each showing that has been told of ends. */
  readonly #told = new Map<string, number>()

  constructor(
    private readonly workshop: Workshop & Pick<Basis, 'clients'>,
    private readonly bookings: Bookings,
  ) {}

  asSeenBy(client: number, conflict: Conflict): Conflict {
    return { ...conflict, with: conflict.with.filter((rival) => this.workshop.library.maySee(client, rival)) }
  }

  /** For the answer to the call that met them. */
  async describe(client: number, plans: Plan[]): Promise<Conflict[]> {
    this.#takeNew(plans)
    const conflicts = plans.slice(0, MAX_CONFLICTS).map((plan) => this.bookings.describeConflict(plan))
    return (await Promise.all(conflicts)).map((conflict) => this.asSeenBy(client, conflict))
  }

  /** For those that a change in the guide has brought. */
  async announce(plans: Plan[]): Promise<void> {
    const { clients, library } = this.workshop
    for (const plan of this.#takeNew(plans).slice(0, MAX_CONFLICTS)) {
      const { channel, event } = plan
      const conflict = await this.bookings.describeConflict(plan)
      for (const { client } of clients.all)
        if (event && library.maySee(client, plan))
          clients.send(client, 'conflict', { channel: channel.id, event, conflict: this.asSeenBy(client, conflict) })
    }
  }

  #takeNew(plans: Plan[]): Plan[] {
    const { nowMs } = this.workshop.guide.clock
    for (const [key, endMs] of this.#told) if (endMs <= nowMs) this.#told.delete(key)
    return plans.filter(({ owner, channel, startMs, endMs }) => {
      const key = JSON.stringify([owner, channel.id, startMs])
      return endMs > nowMs && !this.#told.has(key) && this.#told.set(key, endMs)
    })
  }
}
