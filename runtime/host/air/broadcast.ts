// What is on the fake air.

import type { KnownMultiplex } from '../../protocol/core.ts'
import type { AirSource, Tuning } from '../../protocol/drivers.ts'
import { tuningOf } from '../../protocol/tuning.ts'
import type { Board } from '../board/profile.ts'
import type { DriverLink } from '../drivers/link.ts'

/** The daemon reads a file through once before it answers. */
export const ADD_TIMEOUT_MS = 300_000

export interface Broadcast {
  /** The same for the same multiplexes, from one run to the next. Safe as a folder's name. */
  id: string
  multiplexes: (Tuning & AirSource)[]
  /** Called for each new daemon once the multiplexes are on its air, to insert live tables until the link closes. */
  transmit?(link: DriverLink): Promise<void>
  /** Called when time has been skipped, to insert the live tables anew. */
  refresh?(): void
}

/** FNV-1a, as eight hexadecimal digits. */
export function fingerprint(value: unknown): string {
  let hash = 0x811c9dc5
  for (const byte of Buffer.from(JSON.stringify(value))) hash = Math.imul(hash ^ byte, 0x01000193)
  return (hash >>> 0).toString(16).padStart(8, '0')
}

export function boardBroadcast(board: Board): Broadcast {
  const multiplexes = board.air.map(({ path = '', udp, ...tuning }) => ({ ...tuning, ...(udp ?? { path }) }))
  return { id: `air-${fingerprint(multiplexes)}`, multiplexes }
}

/** `ageMs` keeps files running on from where they were when the drivers are restarted. */
export async function putOnAir(link: DriverLink, broadcast: Broadcast, ageMs: number): Promise<KnownMultiplex[]> {
  const known: KnownMultiplex[] = []
  for (const multiplex of broadcast.multiplexes) {
    const source = 'path' in multiplex ? { ...multiplex, ageMs: (multiplex.ageMs ?? 0) + Math.round(ageMs) } : multiplex
    const { loopMs } = await link.call('air.add', source, ADD_TIMEOUT_MS)
    known.push({ ...tuningOf(multiplex), loopMs: loopMs || undefined })
  }
  await broadcast.transmit?.(link)
  return known
}
