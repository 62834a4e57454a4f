// The guide as XMLTV. Its DTD fixes the order of the elements.

import type { Eit, GuideEvent, Rating, Triplet } from '../../protocol/tables.ts'
import { listable } from './listable.ts'

export interface XmltvService extends Triplet {
  name?: string
  number?: string
}

type Attributes = Record<string, string | undefined>

/** What XML 1.0 §2.2 allows in no form. */
const FORBIDDEN = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu
const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' }

const escape = (text: string): string => text.replace(FORBIDDEN, '').replace(/[&<>"]/g, (sign) => ENTITIES[sign] ?? '')
const timeOf = (ms: number): string => `${new Date(ms).toISOString().slice(0, 19).replace(/\D/g, '')} +0000`
const idOf = (of: Triplet): string => `${of.serviceId}.${of.transportStreamId}.${of.originalNetworkId}.yagi`

function element(name: string, content: string, attributes: Attributes = {}): string {
  const pairs = Object.entries(attributes).map(([key, value]) => (value ? ` ${key}="${escape(value)}"` : ''))
  return `<${name}${pairs.join('')}>${content}</${name}>`
}

function textElement(name: string, text: string | undefined, attributes?: Attributes): string[] {
  return text ? [element(name, escape(text), attributes)] : []
}

function block(name: string, children: string[], attributes: Attributes): string {
  return `  ${element(name, `${children.map((child) => `\n    ${child}`).join('')}\n  `, attributes)}\n`
}

function ratingElement({ region, age, values = {}, label }: Rating): string[] {
  const value = textElement('value', label ?? age?.toString() ?? Object.values(values).join(' '))
  return value.map((content) => element('rating', content, { system: region }))
}

function programme(channel: string, event: GuideEvent): string {
  const { startMs, durationMs, language: lang, items = [], components = [] } = event
  const paragraphs = new Set([event.summary, event.description, ...items.map(({ name, text }) => `${name}: ${text}`)])
  const children = [
    element('title', escape(event.title ?? ''), { lang }),
    ...textElement('desc', [...paragraphs].filter(Boolean).join('\n'), { lang }),
    ...(event.genres ?? []).flatMap((genre) => textElement('category', genre, { lang: 'en' })),
    ...textElement('episode-num', event.programmeId, { system: 'crid' }),
    ...components
      .filter(({ kind }) => kind === 'subtitle')
      .map(({ language }) => element('subtitles', textElement('language', language).join(''))),
    ...(event.ratings ?? []).flatMap(ratingElement),
  ]
  const stop = event.hasOpenEnd ? undefined : timeOf(startMs + durationMs)
  return block('programme', children, { start: timeOf(startMs), stop, channel })
}

/** Gathers EIT sections, keeping the last word on each event. */
export class XmltvGuide {
  readonly #events = new Map<string, Map<number, GuideEvent>>()

  add(section: Eit): void {
    if (!section.events.length) return
    const events = this.#events.get(idOf(section)) ?? new Map<number, GuideEvent>()
    this.#events.set(idOf(section), events)
    for (const event of listable(section).events) events.set(event.eventId, { ...events.get(event.eventId), ...event })
  }

  /** The document, in pieces. A service that has events but is not among `services` is named by its id. */
  *write(services: XmltvService[]): Generator<string> {
    yield '<?xml version="1.0" encoding="UTF-8"?>\n<!DOCTYPE tv SYSTEM "xmltv.dtd">\n<tv generator-info-name="Yagi">\n'
    const known = new Map(services.map((service) => [idOf(service), service]))
    for (const id of new Set([...known.keys(), ...this.#events.keys()])) {
      const names = [known.get(id)?.name || id, known.get(id)?.number]
      const children = names.flatMap((name) => textElement('display-name', name))
      yield block('channel', children, { id })
    }
    for (const [id, events] of this.#events)
      for (const event of [...events.values()].sort((a, b) => a.startMs - b.startMs)) yield programme(id, event)
    yield '</tv>\n'
  }
}
