import type { CardView } from '../../protocol/ci.ts'
import { intern, setAttributes } from './attributes.ts'

/** A Common Interface slot, and the module in it. */
export class TVCICard {
  /** Yagi's own: its index in `getCICards()`. */
  declare readonly slot: number
  declare readonly state: CardView['state']
  /** The first of `casSystemIds`, or ''. */
  declare readonly casSystemId: string
  /** Yagi's own: a module may serve several systems. */
  declare readonly casSystemIds: readonly string[]
  declare readonly isInUse: boolean
  declare readonly maxSessions: number
  declare readonly systemName: string
  declare readonly softwareVersion: string
  declare readonly region: string
  declare readonly pairingState: string
  declare readonly diagnostics: string
}

const cards = new Map<number, TVCICard>()

export function cardOf({ caSystemIds, ...view }: CardView): TVCICard {
  const card = intern(cards, view.slot, () => new TVCICard())
  const ids = caSystemIds.map(String)
  const casSystemIds = String(ids) === String(card.casSystemIds) ? card.casSystemIds : Object.freeze(ids)
  return setAttributes(card, { ...view, casSystemId: ids[0] ?? '', casSystemIds })
}
