// Telling programmes apart: the same showing at another time, and another showing of the same episode.

import { SAME_ID_WITHIN_MS } from '../../protocol/guide.ts'
import type { Recording } from '../../protocol/recordings.ts'
import type { GuideEvent } from '../../protocol/tables.ts'

/** How long something with no known end is recorded for. */
export const OPEN_ENDED_MS = 3 * 3_600_000

type Listed = NonNullable<Recording['event']>

export function plain(text = ''): string {
  return text.normalize('NFKC').trim().replace(/\s+/g, ' ').toLowerCase()
}

export function timesOf({ startMs, durationMs, hasOpenEnd }: GuideEvent): Pick<Recording, 'startMs' | 'endMs'> {
  return { startMs, endMs: startMs + (hasOpenEnd ? Math.min(durationMs || Infinity, OPEN_ENDED_MS) : durationMs) }
}

/** By the guide's id, the broadcaster's, or else the title, where it has moved by less than half its length. */
export function findShowing<Event extends Listed>(wanted: Listed, among: Event[]): Event | undefined {
  const distanceMs = (other: Event): number => (other.hasUnknownStart ? 0 : Math.abs(other.startMs - wanted.startMs))
  const hasTitle = (other: Event): boolean => Boolean(wanted.title) && plain(other.title) === plain(wanted.title)
  const hasEventId = (other: Event): boolean =>
    other.eventId === wanted.eventId &&
    distanceMs(other) < SAME_ID_WITHIN_MS &&
    (hasTitle(other) || !other.title || distanceMs(other) < wanted.durationMs)
  return (
    among.find(({ id }) => id !== undefined && id === wanted.id) ??
    among.find(hasEventId) ??
    among.find((other) => hasTitle(other) && !other.hasUnknownStart && distanceMs(other) < wanted.durationMs / 2)
  )
}

/** What all showings of an episode have in common. Undefined where only the title is known, which tells nothing. */
export function episodeOf({ programmeId, title, summary, description }: GuideEvent): string | undefined {
  if (programmeId) return programmeId
  return plain(summary) || plain(description) ? [title, summary, description].map(plain).join('\n') : undefined
}
