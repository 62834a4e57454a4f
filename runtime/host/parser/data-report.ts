// The applications, alerts, cues and carousel files in a report.

import { createHash } from 'node:crypto'
import type { Ait, Application, CableAlert, Cue } from '../../protocol/data.ts'
import type { Emergency, ParserEvent } from '../../protocol/tables.ts'
import { textOf } from './atsc-text.ts'
import { BoundedMap } from './bounded-map.ts'
import { Carousels } from './data-carousel.ts'
import type { Parser } from './parser.ts'
import type { ReportPart } from './report.ts'

/** For each list, as JSON. The newest items are kept. */
const MAX_CHARACTERS = 4 << 20
const HTTP = 3

export interface ReportedApplication extends Omit<Application, 'names' | 'labels'> {
  pid: number
  type: number
  name?: string
  url?: string
}

export type ReportedAlert =
  | (Omit<CableAlert, 'type' | 'nature' | 'text'> & { nature?: string; text?: string })
  | (Emergency & { eventCode: 'EWS' })

export interface DataReport {
  applications: ReportedApplication[]
  alerts: ReportedAlert[]
  cues: Omit<Cue, 'type'>[]
  carousel: { pid: number; path: string; size: number; sha256: string }[]
  /** Carousel modules and entries that were malformed or over a limit. */
  carouselErrors: number
}

export function applicationsOf(ait: Ait): ReportedApplication[] {
  return ait.applications.map(({ names, labels, ...application }) => {
    // An application's own descriptor overrides a common one with the same label (TS 102 809 §5.3.6).
    const offered = [...application.transports, ...ait.transports]
    const transports = labels?.flatMap((wanted) => offered.find(({ label }) => label === wanted) ?? []) ?? offered
    const [http] = transports.find(({ protocol }) => protocol === HTTP)?.urls ?? []
    const url = http && http.base + (application.path ?? http.extensions[0] ?? '')
    return { ...application, pid: ait.pid, type: ait.applicationType, name: textOf(names), url, transports }
  })
}

/** Keeps an item once, however often it is sent, unless `key` says what it replaces. */
function keep<Item>(items: BoundedMap<string, Item>, item: Item, key?: string): void {
  const json = JSON.stringify(item)
  items.set(key ?? json, item, json.length)
}

export class DataReportPart implements ReportPart<DataReport> {
  readonly #applications = new BoundedMap<string, ReportedApplication>(MAX_CHARACTERS)
  readonly #alerts = new BoundedMap<string, ReportedAlert>(MAX_CHARACTERS)
  readonly #cues = new BoundedMap<string, Omit<Cue, 'type'>>(MAX_CHARACTERS)
  readonly #carousels = new Carousels()
  #isIsdb = false

  configure(parser: Parser): void {
    parser.exportsAs<{ readCarousels(): void }>().readCarousels()
  }

  take(event: ParserEvent): void {
    this.#carousels.take(event)
    if (event.type === 'isdb') {
      this.#isIsdb = true
    } else if (this.#isIsdb && (event.type === 'pmt' || event.type === 'nit')) {
      for (const emergency of event.emergencies ?? []) keep(this.#alerts, { ...emergency, eventCode: 'EWS' })
    } else if (event.type === 'ait') {
      for (const found of applicationsOf(event))
        keep(this.#applications, found, `${found.pid}.${found.organisationId}.${found.applicationId}`)
    } else if (event.type === 'cue') {
      const { type: _, ...cue } = event
      keep(this.#cues, cue)
    } else if (event.type === 'cableAlert') {
      const { type: _, nature, text, ...alert } = event
      const key = `${alert.eventId}.${alert.sequenceNumber}`
      keep(this.#alerts, { ...alert, nature: textOf(nature), text: textOf(text) ?? textOf(nature) }, key)
    }
  }

  build(): DataReport {
    const { files, dropped } = this.#carousels.read()
    // Many paths may lead to one file.
    const contents = [...new Set(files.map(({ content }) => content))]
    const hashes = new Map(contents.map((content) => [content, createHash('sha256').update(content).digest('hex')]))
    return {
      applications: this.#applications.values(),
      alerts: this.#alerts.values(),
      cues: this.#cues.values(),
      carousel: files.map(({ content, ...file }) => ({
        ...file,
        size: content.length,
        sha256: hashes.get(content) ?? '',
      })),
      carouselErrors: dropped,
    }
  }
}
