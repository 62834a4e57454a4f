// What is on when. It depends on the channel and the date alone.

import { DAY_MS } from '../generator/fields.ts'
import type { DemoChannel } from './line-up.ts'
import { SHOWS } from './shows.ts'

const SLOT_MINUTES = 15
const SLOT_MS = SLOT_MINUTES * 60_000
const SLOTS_PER_DAY = DAY_MS / SLOT_MS

export interface Programme {
  /** Counts quarter hours, so it does not come round for nearly two years. */
  eventId: number
  startMs: number
  durationMs: number
  title: string
  summary: string
  genre: number
}

/** A channel's programmes from one UTC midnight to the next. `day` counts from 1970. */
export function programmesOn({ serviceId, theme }: DemoChannel, day: number): Programme[] {
  const shows = SHOWS[theme]
  const programmes: Programme[] = []
  const end = (day + 1) * SLOTS_PER_DAY
  let random = day * 1000 + serviceId
  for (let slot = day * SLOTS_PER_DAY, choice = day + serviceId; slot < end;) {
    random = (Math.imul(random, 1664525) + 1013904223) >>> 0
    // A step shorter than the list never lands on the same show.
    choice += 1 + ((random >>> 16) % (shows.length - 1))
    const [title, minutes, genre, summary] = shows[choice % shows.length] ?? shows[0]
    const slots = Math.min(minutes / SLOT_MINUTES, end - slot)
    programmes.push({
      eventId: slot & 0xffff,
      startMs: slot * SLOT_MS,
      durationMs: slots * SLOT_MS,
      title,
      summary,
      genre,
    })
    slot += slots
  }
  return programmes
}

export function nowAndNext(channel: DemoChannel, nowMs: number): Programme[] {
  const today = Math.floor(nowMs / DAY_MS)
  return [...programmesOn(channel, today), ...programmesOn(channel, today + 1)]
    .filter(({ startMs, durationMs }) => startMs + durationMs > nowMs)
    .slice(0, 2)
}
