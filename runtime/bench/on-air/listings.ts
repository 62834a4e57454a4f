// A built multiplex's programmes, and the EIT that tells of them at a given time.

import { parentalRatingDescriptor, shortEventDescriptor } from '../generator/descriptors.ts'
import { eitPresentFollowing, eitSchedule, type EitEvent } from '../generator/eit.ts'
import type { MultiplexIds } from '../generator/tables.ts'
import type { ProgrammeOptions } from './options.ts'

export interface Programme extends ProgrammeOptions {
  eventId: number
  startMs: number
}

export interface Listing extends MultiplexIds {
  serviceId: number
  /** In order, and without overlap. */
  programmes: Programme[]
}

const endOf = ({ startMs, durationMs }: Programme): number => startMs + durationMs

/** Gives each a start and an id. The EIT counts whole seconds. */
export function placeProgrammes(programmes: ProgrammeOptions[], nowMs: number, firstEventId: number): Programme[] {
  const toSeconds = (timeMs: number): number => timeMs - (timeMs % 1000)
  let endMs: number | undefined
  return programmes.map((programme, index) => {
    const startMs = toSeconds(programme.startMs ?? endMs ?? nowMs)
    if (startMs < (endMs ?? 0)) throw new RangeError(`"${programme.title}" starts before the programme before it ends`)
    const placed = { ...programme, eventId: firstEventId + index, startMs, durationMs: toSeconds(programme.durationMs) }
    endMs = endOf(placed)
    return placed
  })
}

/** Those after it move only as far as they must. */
export function withOverrun(programmes: Programme[], late: Programme, byMs: number): Programme[] {
  let endMs = 0
  return programmes.map((programme) => {
    const durationMs = programme.durationMs + (programme === late ? byMs : 0)
    const moved = { ...programme, startMs: Math.max(programme.startMs, endMs), durationMs }
    endMs = endOf(moved)
    return moved
  })
}

function eventOf({ eventId, startMs, durationMs, title, summary, minAge }: Programme): EitEvent {
  const rating = minAge === undefined ? [] : [parentalRatingDescriptor('GBR', minAge)]
  return { eventId, startMs, durationMs, descriptors: [shortEventDescriptor({ title, summary }), ...rating] }
}

export function guideSections(listings: Listing[], nowMs: number, version: number): Buffer[] {
  return listings.flatMap(({ programmes, ...service }) => {
    const present = programmes.find((programme) => programme.startMs <= nowMs && nowMs < endOf(programme))
    const following = programmes.find(({ startMs }) => startMs > nowMs)
    const table = { ...service, version }
    return [
      ...eitPresentFollowing({
        ...table,
        present: present && eventOf(present),
        following: following && eventOf(following),
      }),
      ...eitSchedule({ ...table, nowMs, events: programmes.map(eventOf) }),
    ]
  })
}

/** When a programme next starts or ends. */
export function nextChangeMs(listings: Listing[], nowMs: number): number {
  const timesMs = listings.flatMap(({ programmes }) => programmes.flatMap((one) => [one.startMs, endOf(one)]))
  return Math.min(...timesMs.filter((timeMs) => timeMs > nowMs))
}
