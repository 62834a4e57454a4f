import type { Dish } from '../../protocol/channels.ts'
import type { KnownMultiplex } from '../../protocol/core.ts'
import type { DeliverySystem, Tuning } from '../../protocol/drivers.ts'
import type { Multiplex } from '../../protocol/multiplex.ts'
import { MAX_TUNINGS, isSatellite, tuningKey, tuningOf } from '../../protocol/tuning.ts'
import * as v from 'valibot'
import { TUNING_FIELDS } from '../clients/schemas.ts'

/** However many the networks name, a scan ends. */
const MAX_NEIGHBOURS = 1024
const SAME_POSITION_DEGREES = 0.5
const TUNING = v.object(TUNING_FIELDS)

/** Lists give one carrier with and without its offset, or rounded to a megahertz. */
export function isSameCarrier(a: Tuning, b: Tuning): boolean {
  if (Math.abs(a.frequencyHz - b.frequencyHz) > (isSatellite(a) ? 1_000_000 : 500_000)) return false
  const polarisation = a.polarisation ?? b.polarisation
  const asA = { ...b, frequencyHz: a.frequencyHz, polarisation: b.polarisation ?? polarisation }
  return tuningKey({ ...a, polarisation }) === tuningKey(asA)
}

/** The frequencies that a scan has yet to try. It grows as networks name their other multiplexes. */
export class Itinerary {
  readonly #stops: KnownMultiplex[] = []
  readonly #keys = new Set<string>()
  readonly #locked: Tuning[] = []
  readonly #maxStops: number
  #visited = 0

  constructor(
    private readonly systems: DeliverySystem[],
    private readonly dishes: Dish[],
    tunings: KnownMultiplex[],
    followsNetwork: boolean,
  ) {
    for (const tuning of tunings) if (this.#stops.length < MAX_TUNINGS) this.#add(tuning)
    this.#maxStops = this.#stops.length + (followsNetwork ? MAX_NEIGHBOURS : 0)
  }

  get remaining(): number {
    return this.#stops.length - this.#visited
  }

  next(): KnownMultiplex | undefined {
    while (this.remaining) {
      const stop = this.#stops[this.#visited++]
      if (stop && !this.#locked.some((tuning) => isSameCarrier(tuning, stop))) return stop
    }
    return undefined
  }

  /** What a network says of its frequencies is often wrong, so they are only places to look. */
  lockedAt(tuning: Tuning, { neighbours = [], transportStreamId }: Multiplex): void {
    this.#locked.push(tuning)
    const here =
      this.dishes[tuning.dish ?? 0]?.orbitalPosition ??
      neighbours.find((neighbour) => neighbour.transportStreamId === transportStreamId)?.orbitalPosition
    for (const neighbour of neighbours) {
      if (this.#stops.length >= this.#maxStops) return
      const there = neighbour.orbitalPosition
      const isThere = (position?: number): boolean =>
        Math.abs((position ?? NaN) - (there ?? NaN)) <= SAME_POSITION_DEGREES
      const isHere = here === undefined || there === undefined || isThere(here)
      const dish = isHere ? tuning.dish : this.dishes.findIndex(({ orbitalPosition }) => isThere(orbitalPosition))
      // A satellite that no dish points at fails here, along with impossible parameters.
      const candidate = v.safeParse(TUNING, { ...tuningOf(neighbour), dish })
      if (candidate.success) this.#add(candidate.output)
    }
  }

  #add(tuning: KnownMultiplex): void {
    // The same place may be worth another try with other parameters.
    const key = `${tuningKey(tuning)} ${tuning.symbolRate} ${tuning.modulation}`
    if (!this.systems.includes(tuning.deliverySystem) || this.#keys.has(key)) return
    this.#keys.add(key)
    this.#stops.push(tuning)
  }
}
