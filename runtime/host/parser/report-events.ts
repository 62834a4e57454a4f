// The guide, as `yagi inspect` lists it.

import type { GuideEvent, ParserEvent, Triplet } from '../../protocol/tables.ts'

/** A week of a large satellite platform is about half of this. */
const MAX_EVENTS = 500_000

export interface ReportedEvent extends Triplet, Omit<GuideEvent, 'startMs' | 'durationMs'> {
  start: string
  /** In seconds. */
  duration: number
}

export interface EventReport {
  events: ReportedEvent[]
  eventCount: number
  /** How many more were sent once the list was full. */
  eventsLeftOut?: number
}

export function isoTime(ms: number): string {
  return new Date(ms).toISOString().replace('.000Z', 'Z')
}

export class EventList {
  readonly #services = new Map<string, { triplet: Triplet; events: Map<number, GuideEvent> }>()
  #count = 0
  #leftOut = 0

  take(section: ParserEvent): void {
    if (section.type !== 'eit') return
    const { originalNetworkId, transportStreamId, serviceId } = section
    const key = `${originalNetworkId}.${transportStreamId}.${serviceId}`
    const service = this.#services.get(key) ?? {
      triplet: { originalNetworkId, transportStreamId, serviceId },
      events: new Map<number, GuideEvent>(),
    }
    for (const event of section.events) this.#add(service.events, event)
    if (service.events.size) this.#services.set(key, service)
  }

  build(): EventReport {
    const events = [...this.#services.values()].flatMap(({ triplet, events }) =>
      [...events.values()]
        .sort((a, b) => a.startMs - b.startMs)
        .map(({ eventId, startMs, durationMs, ...details }) => ({
          ...triplet,
          eventId,
          start: isoTime(startMs),
          duration: durationMs / 1000,
          ...details,
        })),
    )
    return { events, eventCount: this.#count, eventsLeftOut: this.#leftOut || undefined }
  }

  /** Tables may each tell a part of one event, so what a later one leaves unsaid is kept. */
  #add(events: Map<number, GuideEvent>, event: GuideEvent): void {
    const known = events.get(event.eventId)
    if (known) {
      events.set(event.eventId, { ...known, hasOpenEnd: undefined, ...event })
    } else if (this.#count < MAX_EVENTS) {
      events.set(event.eventId, event)
      this.#count++
    } else {
      this.#leftOut++
    }
  }
}
