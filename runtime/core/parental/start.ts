import type { Basis } from '../basis.ts'
import type { Screen } from '../viewing/screen.ts'

export function startParental(_basis: Basis, _screen: Screen): void {}
