// DSM-CC stream events as cues: those for now, and those scheduled by normal play time (ETSI TS 102 809 annex B).

import type { NptReference, StreamEvents } from '../../protocol/data.ts'
import { ticksBetween, wrap } from './picture-time.ts'
import type { Schedule } from './schedule.ts'

/** In the top two bits of the table_id_extension. */
const SCHEDULED = 0b10
const MAX_REMEMBERED = 256

type Scheduled = StreamEvents['events'][number] & { pid: number }

function forgetOldest(map: Map<string, unknown>): void {
  const [oldest] = map.keys()
  if (oldest && map.size > MAX_REMEMBERED) map.delete(oldest)
}

export class StreamEventCues {
  /** The parser drops repeats too, but a new one, as after a restart of the drivers, does not know them. */
  readonly #sections = new Map<string, string>()
  /** Null once it has been sent. */
  readonly #scheduled = new Map<string, Scheduled | null>()
  readonly #references = new Map<number, NptReference>()

  constructor(private readonly schedule: Schedule) {}

  take(section: StreamEvents): void {
    const { pid, extension, events, references } = section
    const name = `${pid}/${extension}/${section.section}`
    const content = JSON.stringify(section)
    if (this.#sections.get(name) === content) return
    this.#sections.set(name, content)
    forgetOldest(this.#sections)
    const reference = references.findLast(({ isPostDiscontinuity }) => !isPostDiscontinuity)
    if (reference) this.#references.set(pid, reference)
    const isScheduled = extension >> 14 === SCHEDULED
    for (const event of events) {
      const { eventId, nptTicks, data } = event
      const key = `${pid}/stream-event/${eventId}/${nptTicks}`
      if (!isScheduled) this.schedule.add(`${key}/now`, { type: 'stream-event', pid, eventId, data })
      else if (this.#scheduled.get(key) !== null) this.#scheduled.set(key, { ...event, pid })
      forgetOldest(this.#scheduled)
    }
    if (reference || isScheduled) this.#time(pid)
  }

  /** A later reference, or the same event in a new version of its section, will not send it again. */
  noteSent(key: string): void {
    if (this.#scheduled.has(key)) this.#scheduled.set(key, null)
  }

  #time(pid: number): void {
    const reference = this.#references.get(pid)
    if (!reference) return
    const { stcTicks, nptTicks, numerator, denominator } = reference
    for (const [key, event] of this.#scheduled) {
      if (event?.pid !== pid) continue
      // Normal play time stands still, as it does during a break.
      if (numerator <= 0 || !denominator) {
        this.schedule.cancel((other) => other === key)
        continue
      }
      const pts = wrap(stcTicks + (ticksBetween(nptTicks, event.nptTicks) * denominator) / numerator)
      this.schedule.add(key, { type: 'stream-event', pid, eventId: event.eventId, data: event.data, pts })
    }
  }
}
