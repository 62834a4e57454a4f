import type { Zone } from '../../protocol/guide.ts'
import type { LocalTimeOffset } from '../../protocol/tables.ts'
import { alpha2Of } from './countries.ts'

/** The zone that a TOT gives for the country (EN 300 468 §6.2.20), or the known one if it gives none. */
export function zoneOf(offsets: LocalTimeOffset[], country: string, nowMs: number, known?: Zone): Zone | undefined {
  const told = offsets.find((offset) => alpha2Of(offset.country) === country)
  if (!told) return known
  const { offsetMs, changeAtMs, nextOffsetMs = offsetMs } = told
  const changes =
    changeAtMs === undefined || nextOffsetMs === offsetMs ? [] : [{ atMs: changeAtMs, offsetMs: nextOffsetMs }]
  // A TOT tells only of the next change, but yesterday's programmes still need the last one.
  const past = known?.changes.filter(({ atMs }) => atMs <= nowMs && atMs < (changes[0]?.atMs ?? Infinity)) ?? []
  const last = past.at(-1)
  if (!known || last?.offsetMs !== offsetMs) return { offsetMs, changes }
  return { offsetMs: past.at(-2)?.offsetMs ?? known.offsetMs, changes: [last, ...changes] }
}
