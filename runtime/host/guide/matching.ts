// Which stored programme an event from the air is, and how it makes room for itself.

import { MAX_OPEN_MS } from '../../protocol/guide.ts'
import type { GuideEvent } from '../../protocol/tables.ts'

/** How far a programme may move and still be known by its title alone. */
const NEARBY_MS = 2 * 3_600_000

export interface Slot {
  startMs: number
  endMs: number
}

/** A stored programme: its place in the guide, and the event as it was signalled. */
export interface Placed extends Slot {
  id: number
  event: GuideEvent
}

export function slotOf({ startMs, durationMs, hasOpenEnd }: GuideEvent): Slot {
  return { startMs, endMs: startMs + (hasOpenEnd ? MAX_OPEN_MS : durationMs) }
}

/** An open end claims no more than the first instant. */
export function claimOf(event: GuideEvent): Slot {
  return event.hasOpenEnd ? { startMs: event.startMs, endMs: event.startMs + 1 } : slotOf(event)
}

function isMostlyIn(inner: Slot, outer: Slot): boolean {
  const middleMs = (inner.startMs + inner.endMs) / 2
  return middleMs >= outer.startMs && middleMs < outer.endMs
}

function isSameTitle(a: GuideEvent, b: GuideEvent): boolean {
  return Boolean(a.title) && a.title === b.title
}

/** Of the programmes with the event's id. With another title, time and length, the id has been used again. */
export function sameById(event: GuideEvent, namesakes: Placed[]): Placed | undefined {
  const { startMs, endMs } = claimOf(event)
  const overlaps = (other: Slot): boolean => other.startMs < endMs && other.endMs > startMs
  const isAlike = (other: Placed): boolean =>
    !event.title || isSameTitle(event, other.event) || event.durationMs === other.event.durationMs
  return namesakes.find(overlaps) ?? namesakes.find(isAlike)
}

/** Of the programmes that a section covering `span` no longer lists, the one that has come back under a new id. */
export function sameByTitle(event: GuideEvent, span: Slot, unlisted: Placed[]): Placed | undefined {
  const distanceMs = (other: Placed): number => Math.abs(other.event.startMs - event.startMs)
  const differs = (other: Placed): number => Number(other.event.summary !== event.summary)
  return unlisted
    .filter((other) => isSameTitle(event, other.event) && distanceMs(other) <= NEARBY_MS)
    .filter((other) => isMostlyIn(other, span) || (!other.event.hasOpenEnd && isMostlyIn(claimOf(event), other)))
    .sort((a, b) => differs(a) - differs(b) || distanceMs(a) - distanceMs(b))[0]
}

/** Tables tell different parts of one programme, so what the newer one leaves out is kept. */
export function merged(older: GuideEvent, newer: GuideEvent): GuideEvent {
  if (newer.title && older.title && newer.title !== older.title) return newer
  return { ...older, hasOpenEnd: undefined, runningStatus: undefined, ...newer }
}

/** What is left of an overlapped programme, which may be nothing. */
export function trimmed(neighbour: Placed, event: GuideEvent): Slot {
  const claim = claimOf(event)
  const { startMs, endMs } = neighbour
  const isDouble = isSameTitle(event, neighbour.event) && !neighbour.event.hasOpenEnd && isMostlyIn(neighbour, claim)
  if (!isDouble && startMs < claim.startMs) return { startMs, endMs: claim.startMs }
  if (!isDouble && endMs > claim.endMs && !event.hasOpenEnd && !neighbour.event.hasOpenEnd)
    return { startMs: claim.endMs, endMs }
  return { startMs, endMs: startMs }
}
