import type { TVProgram } from 'yagi:guide'
import type { Format } from 'yagi:ui'

export const joinFacts = (...facts: unknown[]): string => facts.filter(Boolean).join('  ·  ')

/** `Today 20:15 – 21:00`. An end that is undecided is left out. */
export function whenOf({ startTime, duration, hasOpenEnd }: TVProgram, format: Format): string {
  const start = `${format.day(startTime)} ${format.time(startTime)}`
  return hasOpenEnd ? start : `${start} – ${format.time(startTime + duration)}`
}
