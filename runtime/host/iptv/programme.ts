// An XMLTV <programme> as an event of the guide.

import { isWebAddress } from '../../protocol/iptv.ts'
import type { GuideEvent, Rating } from '../../protocol/tables.ts'
import type { XmlElement } from './xml.ts'
import { parseTime } from './xmltv-time.ts'

const MAX_TITLE_CHARS = 256
const MAX_TEXT_CHARS = 4096
const MAX_LISTED = 8
const MINUTE_MS = 60_000
const UNIT_MS: Record<string, number> = { seconds: 1000, minutes: MINUTE_MS, hours: 60 * MINUTE_MS }
const MAX_DURATION_MS = 31 * 24 * 60 * MINUTE_MS
/** The rating region that CEA-766 defines. */
const US_REGION = '1'
/** The youngest viewer that each American rating is meant for, so that a limit by age binds them too. */
const US_AGES = new Map(
  Object.entries({
    ...{ 'TV-Y': 0, 'TV-Y7': 7, 'TV-G': 0, 'TV-PG': 10, 'TV-14': 14, 'TV-MA': 17 },
    ...{ G: 0, PG: 10, 'PG-13': 13, R: 17, 'NC-17': 18, X: 18 },
  }),
)

export const named = ({ children }: XmlElement, name: string): XmlElement[] =>
  children.filter((child) => child.name === name)

export function lineOf(element: XmlElement | undefined): string | undefined {
  return (
    element?.text
      .replace(/[\s\p{Cc}]+/gu, ' ')
      .trim()
      .slice(0, MAX_TITLE_CHARS) || undefined
  )
}

function ratingOf(element: XmlElement): Rating[] {
  const label = lineOf(named(element, 'value')[0] ?? element)
  if (!label) return []
  const system = element.attributes.get('system') ?? ''
  const american = label.toUpperCase().replace(/^(TV|PG|NC)[ -]?(?=\w)/, '$1-')
  if (US_AGES.has(american)) return [{ region: US_REGION, label, age: US_AGES.get(american), values: { 0: american } }]
  const age = Number(/\d+/.exec(label)?.[0])
  return [{ region: system.slice(0, 32), label, ...(age <= 21 && { age }) }]
}

function timeOf(programme: XmlElement, attribute: string): number | undefined {
  const text = programme.attributes.get(attribute)
  const timeMs = text ? parseTime(text) : undefined
  if (text && timeMs === undefined)
    throw new RangeError(`the ${attribute} "${text.slice(0, 40)}" is not a time such as 20250131203000 +0100`)
  return timeMs
}

function lengthOf(programme: XmlElement): number {
  const [length] = named(programme, 'length')
  return Math.round(Number(length?.text) * Number(UNIT_MS[length?.attributes.get('units') ?? ''])) || 0
}

/** Throws a RangeError that says what is wrong with it. */
export function eventOf(programme: XmlElement): GuideEvent {
  const startMs = timeOf(programme, 'start')
  if (startMs === undefined) throw new RangeError('the programme has no start')
  const stopMs = timeOf(programme, 'stop')
  const durationMs = stopMs === undefined ? lengthOf(programme) : stopMs - startMs
  if (durationMs < 0) throw new RangeError('the programme stops before it starts')
  if (durationMs > MAX_DURATION_MS) throw new RangeError('the programme lasts over a month')
  const title = named(programme, 'title').find(lineOf)
  if (!title) throw new RangeError('the programme has no title')

  const genres = named(programme, 'category').flatMap((category) => lineOf(category) ?? [])
  const ratings = named(programme, 'rating').flatMap(ratingOf)
  const poster = named(programme, 'icon')[0]?.attributes.get('src') ?? ''
  return {
    // XMLTV has no ids. This one is the same at every refresh, and comes round again after 45 days.
    eventId: Math.floor(startMs / MINUTE_MS) & 0xffff,
    startMs,
    durationMs,
    hasOpenEnd: durationMs ? undefined : true,
    language: title.attributes.get('lang')?.slice(0, 16),
    title: lineOf(title),
    summary: lineOf(named(programme, 'sub-title')[0]),
    description: named(programme, 'desc')[0]?.text.trim().slice(0, MAX_TEXT_CHARS) || undefined,
    genres: genres.length ? genres.slice(0, MAX_LISTED) : undefined,
    ratings: ratings.length ? ratings.slice(0, MAX_LISTED) : undefined,
    poster: isWebAddress(poster) && poster.length <= MAX_TEXT_CHARS ? poster : undefined,
  }
}
