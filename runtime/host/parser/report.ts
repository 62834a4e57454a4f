// What `yagi inspect` tells of a stream.

import type { Multiplex, Service } from '../../protocol/multiplex.ts'
import type { CaSystem, ParserEvent, Time, Track } from '../../protocol/tables.ts'
import type { PidStatistics, Statistics } from '../../protocol/transport.ts'
import { SubtitleReport } from '../subtitles/report.ts'
import { DataReportPart, type DataReport } from './data-report.ts'
import { HealthMonitor, type Health } from './health.ts'
import { MultiplexTables } from './multiplex-tables.ts'
import { Parser } from './parser.ts'
import { EventList, isoTime, type EventReport } from './report-events.ts'

/** What gathers some of the report's fields. */
export interface ReportPart<Fields> {
  /** Called once, before any bytes are pushed. */
  configure?(parser: Parser): void
  take(event: ParserEvent): void
  build(): Fields
}

export interface ReportedService extends Omit<Service, 'programme' | 'usesCa' | 'protection'> {
  pcrPid?: number
  caSystemIds: number[]
  /** Seen in its packets. */
  scrambled: boolean
  tracks: Track[]
}

export interface Contents extends Omit<Statistics, 'type'>, Omit<Multiplex, 'services' | 'scrambledPids' | 'awaited'> {
  time?: string
  timeOffsets?: Time['offsets']
  /** From the CAT. */
  caSystems: CaSystem[]
  pids: Omit<PidStatistics, 'type'>[]
  services: ReportedService[]
}

export type Report = Contents & Health & EventReport & DataReport & ReturnType<SubtitleReport['build']>

function withoutType<Event extends { type: string }>({ type: _, ...fields }: Event): Omit<Event, 'type'> {
  return fields
}

class ContentsPart implements ReportPart<Contents> {
  readonly #tables = new MultiplexTables()
  readonly #pids = new Map<number, Contents['pids'][number]>()
  readonly #catSections: CaSystem[][] = []
  #statistics: Omit<Statistics, 'type'> = { packetSize: 0, packets: 0, errors: {} }
  #time: Time | undefined

  take(event: ParserEvent): void {
    this.#tables.take(event)
    if (event.type === 'time') this.#time = { ...this.#time, ...event }
    else if (event.type === 'cat') this.#catSections[event.section] = event.caSystems
    else if (event.type === 'pidStatistics') this.#pids.set(event.pid, withoutType(event))
    else if (event.type === 'statistics') this.#statistics = withoutType(event)
  }

  build(): Contents {
    const { services, scrambledPids: _, awaited: __, ...identity } = this.#tables.describe()
    return {
      ...this.#statistics,
      ...identity,
      time: this.#time && isoTime(this.#time.utcMs),
      timeOffsets: this.#time?.offsets,
      caSystems: this.#catSections.flat(),
      pids: [...this.#pids.values()],
      services: services.map((service) => this.#reportService(service)),
    }
  }

  #reportService({ programme, usesCa: _, protection: __, ...service }: Service): ReportedService {
    const described = programme ?? { caSystemIds: [], tracks: [] }
    return { ...service, ...described, scrambled: described.tracks.some(({ pid }) => this.#pids.get(pid)?.scrambled) }
  }
}

/** Reads all that there is in one stream: push it into `parser`, and then `finish`. */
export class Inspection {
  readonly parser: Parser
  readonly #parts = {
    contents: new ContentsPart(),
    health: new HealthMonitor(),
    events: new EventList(),
    subtitles: new SubtitleReport(),
    data: new DataReportPart(),
  }

  /** `watch` sees every event too. */
  constructor(watch?: (event: ParserEvent) => void) {
    const parts: Omit<ReportPart<unknown>, 'build'>[] = Object.values(this.#parts)
    const take = (event: ParserEvent): void => {
      for (const part of parts) part.take(event)
      watch?.(event)
    }
    this.parser = new Parser((events) => events.forEach(take), { verifyRepeats: true })
    for (const part of parts) part.configure?.(this.parser)
  }

  finish(): Report {
    this.parser.end()
    this.parser.report()
    this.parser.close()
    const { health, events, data, subtitles } = this.#parts
    const contents = this.#parts.contents.build()
    return { ...contents, ...health.build(contents), ...events.build(), ...data.build(), ...subtitles.build() }
  }
}
