import type { TVProgram } from 'yagi:guide'
import type { Bookings } from './bookings.ts'

/** Each is also the name of its text. */
export type Mark = 'recording' | 'seriesBooked' | 'booked'

export function markOf(bookings: Bookings, program: TVProgram | null): Mark | undefined {
  const recording = program && bookings.of(program)
  if (!recording) return undefined
  if (recording.state === 'recording') return 'recording'
  return recording.seriesRuleId ? 'seriesBooked' : 'booked'
}

export const iconOf = (mark: Mark): 'series' | 'record' => (mark === 'seriesBooked' ? 'series' : 'record')
