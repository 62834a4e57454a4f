import type { Claim, Ranking } from './claim.ts'

export interface Grant {
  /** Which of the pool's units it is, from 0. */
  unit: number
  release(): void
}

/** A counted resource, each unit of which has one holder: the decoders, or what a CI module can descramble at once. */
export class Pool {
  readonly #claims = new Map<Grant, Claim>()

  constructor(
    private capacity: number,
    private readonly rank: Ranking,
    private readonly changed: () => void,
  ) {}

  /** The units that such a claim could have: the free ones in order, then those of the lowest holders. */
  within(claim: Omit<Claim, 'onLost'>): number[] {
    const held = [...this.#claims.keys()].map(({ unit }) => unit)
    const free = [...Array(this.capacity).keys()].filter((unit) => !held.includes(unit))
    const weaker = this.#weakestFirst().filter(([, holder]) => this.rank(holder) < this.rank(claim))
    return [...free.slice(0, this.capacity - held.length), ...weaker.map(([{ unit }]) => unit)]
  }

  /** It takes the `preferred` unit if it may, even while another is free. */
  acquire(claim: Claim, preferred?: number): Grant | undefined {
    const units = this.within(claim)
    const unit = units.find((other) => other === preferred) ?? units[0]
    if (unit === undefined) return undefined
    const losers = [...this.#claims].filter(([grant]) => grant.unit === unit)
    const grant: Grant = {
      unit,
      release: () => {
        if (this.#claims.delete(grant)) this.changed()
      },
    }
    this.#claims.set(grant, claim)
    this.#evict(losers)
    return grant
  }

  /** The lowest holders lose what no longer fits. */
  setCapacity(capacity: number): void {
    this.capacity = capacity
    this.#evict(this.#weakestFirst().slice(0, Math.max(0, this.#claims.size - capacity)))
  }

  /** Among equals, the newest. */
  #weakestFirst(): [Grant, Claim][] {
    return [...this.#claims].reverse().sort(([, a], [, b]) => this.rank(a) - this.rank(b))
  }

  #evict(losers: [Grant, Claim][]): void {
    for (const [grant] of losers) this.#claims.delete(grant)
    for (const [, claim] of losers) claim.onLost()
    this.changed()
  }
}
