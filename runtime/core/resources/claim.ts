import type { Use } from '../../protocol/resources.ts'

/** Who asks for a resource. */
export interface Claim {
  use: Use
  /** The main picture, which comes before others of the same priority. */
  isMain?: boolean
  /** Called when the resource is taken or unplugged. By then the lease is over. */
  onLost(): void
}

/** A claim takes from those of a lower rank. */
export type Ranking = (claim: Omit<Claim, 'onLost'>) => number
