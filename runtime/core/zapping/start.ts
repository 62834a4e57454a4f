import type { Basis } from '../basis.ts'
import type { Scanner } from '../channels/scanner.ts'
import type { Vet } from '../viewing/availability.ts'
import type { Screen } from '../viewing/screen.ts'
import { Zapper } from './zapper.ts'

/** A board that would rather save the power gives prediction a priority of 0. */
export function startZapping(basis: Basis, screen: Screen, scanner: Scanner, vet: Vet): void {
  if (basis.boot.sharing.priorities.prediction > 0) new Zapper(basis, screen.session, scanner, vet)
}
