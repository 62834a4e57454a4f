// What `yagi inspect` tells of a stream.

import type { Multiplex, Service } from '../../protocol/multiplex.ts'
import type { CaSystem, Eit, ParserEvent, Track, Triplet } from '../../protocol/tables.ts'
import type { PidStatistics, Statistics } from '../../protocol/transport.ts'
import { MultiplexTables } from './multiplex-tables.ts'
import type { Parser } from './parser.ts'

/** What gathers some of the report's fields. */
export interface ReportPart<Fields> {
  /** Called once, before any bytes are pushed. */
  configure?(parser: Parser): void
  take(event: ParserEvent): void
  build(): Fields
}

export interface ReportedService extends Omit<Service, 'programme' | 'usesCa'> {
  pcrPid?: number
  caSystemIds: number[]
  /** Seen in its packets. */
  scrambled: boolean
  tracks: Track[]
}

export interface ReportedEvent extends Triplet {
  eventId: number
  start: string
  /** In seconds. */
  duration: number
  title?: string
  summary?: string
}

export interface Report extends Omit<Statistics, 'type'>, Omit<Multiplex, 'services' | 'scrambledPids' | 'awaited'> {
  time?: string
  /** From the CAT. */
  caSystems: CaSystem[]
  pids: Omit<PidStatistics, 'type'>[]
  services: ReportedService[]
  events: ReportedEvent[]
  eventCount: number
}

function isoTime(ms: number): string {
  return new Date(ms).toISOString().replace('.000Z', 'Z')
}

export class ReportBuilder {
  readonly #tables = new MultiplexTables()
  readonly #events = new Map<string, ReportedEvent>()
  readonly #pids = new Map<number, Report['pids'][number]>()
  readonly #catSections: CaSystem[][] = []
  #statistics: Omit<Statistics, 'type'> = { packetSize: 0, packets: 0, errors: {} }
  #timeMs: number | undefined

  take(event: ParserEvent): void {
    this.#tables.take(event)
    if (event.type === 'eit') this.#takeEvents(event)
    else if (event.type === 'time') this.#timeMs = event.utcMs
    else if (event.type === 'cat') this.#catSections[event.section] = event.caSystems
    else if (event.type === 'pidStatistics') this.#pids.set(event.pid, withoutType(event))
    else if (event.type === 'statistics') this.#statistics = withoutType(event)
  }

  build(): Report {
    const { services, scrambledPids: _, awaited: __, ...identity } = this.#tables.describe()
    return {
      ...this.#statistics,
      ...identity,
      time: this.#timeMs === undefined ? undefined : isoTime(this.#timeMs),
      caSystems: this.#catSections.flat(),
      pids: [...this.#pids.values()],
      services: services.map((service) => this.#reportService(service)),
      events: [...this.#events.values()],
      eventCount: this.#events.size,
    }
  }

  #reportService({ programme, usesCa: _, ...service }: Service): ReportedService {
    const described = programme ?? { caSystemIds: [], tracks: [] }
    return { ...service, ...described, scrambled: described.tracks.some(({ pid }) => this.#pids.get(pid)?.scrambled) }
  }

  #takeEvents({ originalNetworkId, transportStreamId, serviceId, events }: Eit): void {
    for (const { eventId, startMs, durationMs, title, summary } of events) {
      const event = {
        originalNetworkId,
        transportStreamId,
        serviceId,
        eventId,
        start: isoTime(startMs),
        duration: durationMs / 1000,
        title,
        summary,
      }
      this.#events.set(`${originalNetworkId}.${transportStreamId}.${serviceId}.${eventId}`, event)
    }
  }
}

function withoutType<Event extends { type: string }>({ type: _, ...fields }: Event): Omit<Event, 'type'> {
  return fields
}
