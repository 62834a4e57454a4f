import type { Neighbour } from '../../protocol/multiplex.ts'
import type { Bat, NetworkEntry, Nit } from '../../protocol/tables.ts'
import { Table } from './table.ts'

const MAX_BOUQUETS = 64
const MAX_NEIGHBOURS = 1024

function entriesOf(sections: (Nit | Bat)[], transportStreamId?: number, originalNetworkId?: number): NetworkEntry[] {
  return sections
    .flatMap(({ multiplexes }) => multiplexes)
    .filter((entry) => entry.transportStreamId === transportStreamId)
    .filter((entry) => originalNetworkId === undefined || entry.originalNetworkId === originalNetworkId)
}

/** What the NIT and the BATs say. */
export class NetworkTables {
  readonly nit = new Table<Nit>()
  readonly #bats = new Map<number, Table<Bat>>()

  takeBat(bat: Bat): void {
    const table = this.#bats.get(bat.bouquetId) ?? new Table()
    table.add(bat, bat.bouquetId)
    if (this.#bats.size < MAX_BOUQUETS) this.#bats.set(bat.bouquetId, table)
  }

  entries(transportStreamId?: number, originalNetworkId?: number): NetworkEntry[] {
    return entriesOf(this.nit.sections, transportStreamId, originalNetworkId)
  }

  /** Each with its entries for one multiplex, in the order of their ids. */
  bouquets(transportStreamId?: number, originalNetworkId?: number): { name?: string; entries: NetworkEntry[] }[] {
    return [...this.#bats]
      .sort(([a], [b]) => a - b)
      .map(([, { sections }]) => ({
        name: sections.find(({ name }) => name)?.name,
        entries: entriesOf(sections, transportStreamId, originalNetworkId),
      }))
  }

  get neighbours(): Neighbour[] {
    const neighbours = new Map<string, Neighbour>()
    for (const { transportStreamId, deliveries = [] } of this.nit.sections.flatMap(({ multiplexes }) => multiplexes)) {
      for (const { orbitalTenths, ...tuning } of deliveries) {
        if (neighbours.size === MAX_NEIGHBOURS) break
        const position = orbitalTenths === undefined ? {} : { orbitalPosition: orbitalTenths / 10 }
        neighbours.set(`${transportStreamId}.${tuning.frequencyHz}`, { ...tuning, ...position, transportStreamId })
      }
    }
    return [...neighbours.values()]
  }
}
