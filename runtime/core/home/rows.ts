// The rules of recommendation rows.

import { NamedError } from '../../protocol/calls.ts'
import type { RecommendationRow, Shelf } from '../../protocol/home.ts'

const MAX_ROWS = 5

interface Ranked {
  id: string
  priority?: number
}

/** By priority. Among equals, those that were there keep their order, and the new ones follow. */
function arrange<Item extends Ranked>(items: Item[], before: Ranked[]): Item[] {
  const places = new Map(before.map(({ id }, place) => [id, place]))
  const placeOf = ({ id }: Ranked): number => places.get(id) ?? before.length
  return items.toSorted((a, b) => (b.priority ?? 0) - (a.priority ?? 0) || placeOf(a) - placeOf(b))
}

export function removeRow(shelf: Shelf, id: string): Shelf {
  return { ...shelf, rows: shelf.rows.filter((row) => row.id !== id) }
}

export function setRow(shelf: Shelf, row: RecommendationRow): Shelf {
  const others = removeRow(shelf, row.id).rows
  if (others.length >= MAX_ROWS) throw new NamedError('QuotaExceededError', `An app may have ${MAX_ROWS} rows`)
  const spent = new Set(shelf.spent)
  const fresh = row.cards.filter(({ id }) => !spent.has(id))
  const cards = arrange(fresh, shelf.rows.find(({ id }) => id === row.id)?.cards ?? [])
  return { ...shelf, rows: arrange([...others, { ...row, cards }], shelf.rows) }
}
