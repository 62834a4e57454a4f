// SCTE 35 sections as cues. Each is sent several times, and may be amended or called off before its time.

import type { SpliceCue } from '../../protocol/cues.ts'
import type { Cue, Segment } from '../../protocol/data.ts'
import { TICKS_PER_MS } from './picture-time.ts'
import type { Schedule } from './schedule.ts'

/** Segmentation types: a break, advertisements, placement opportunities and blocks. Each one's end is the next. */
const BREAK_STARTS = [0x22, 0x30, 0x32, 0x34, 0x36, 0x44, 0x46]
/** A cue for now has no time to tell it from its repeats, but for a silence this long. */
const REPEAT_MS = 10_000
const MAX_REMEMBERED = 256

function durationOf({ durationTicks }: Cue | Segment): number | undefined {
  return durationTicks === undefined ? undefined : Math.round(durationTicks / TICKS_PER_MS)
}

function edgeOf({ segmentationType = 0 }: Segment): SpliceCue['edge'] {
  if (BREAK_STARTS.includes(segmentationType)) return 'start'
  return BREAK_STARTS.includes(segmentationType - 1) ? 'end' : undefined
}

export class Splices {
  /** The oldest first. */
  readonly #heard = new Map<string, { content: string; atMs: number }>()

  constructor(private readonly schedule: Schedule) {}

  take(section: Cue, nowMs: number): void {
    const { pid, command, pts, segments } = section
    const common = { type: 'splice', pid, command, pts } as const
    const event = (eventId?: number): string => `${pid}/${command}/${eventId}/`
    if (command === 'splice_insert') {
      const { eventId, returnsByItself } = section
      if (section.isCancelled) return this.#cancel(event(eventId))
      const edge = section.isOutOfNetwork ? 'start' : 'end'
      const durationMs = durationOf(section)
      return this.#add(
        event(eventId) + edge,
        { ...common, eventId, edge, durationMs, returnsByItself, segments },
        nowMs,
      )
    }
    if (!segments.length) this.#add(`${event()}${pts}`, { ...common, segments }, nowMs)
    for (const segment of segments) {
      const { eventId, segmentationType } = segment
      const cue = { ...common, eventId, edge: edgeOf(segment), durationMs: durationOf(segment), segments: [segment] }
      if (segment.isCancelled) this.#cancel(event(eventId))
      else this.#add(`${event(eventId)}${segmentationType}`, cue, nowMs)
    }
  }

  #add(key: string, cue: SpliceCue, nowMs: number): void {
    const content = JSON.stringify(cue)
    const before = this.#heard.get(key)
    this.#heard.delete(key)
    this.#heard.set(key, { content, atMs: nowMs })
    const [oldest] = this.#heard.keys()
    if (oldest && this.#heard.size > MAX_REMEMBERED) this.#heard.delete(oldest)
    const isRepeat = before?.content === content && (cue.pts !== undefined || nowMs - before.atMs < REPEAT_MS)
    if (!isRepeat) this.schedule.add(key, cue)
  }

  #cancel(event: string): void {
    for (const key of this.#heard.keys()) if (key.startsWith(event)) this.#heard.delete(key)
    this.schedule.cancel((key) => key.startsWith(event))
  }
}
