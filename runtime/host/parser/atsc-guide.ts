import type { AtscEit, AtscGuideEvent, Ett, MultipleString, Stt } from '../../protocol/atsc.ts'
import type { Eit, GuideEvent, ParserEvent } from '../../protocol/tables.ts'
import { AtscChannels } from './atsc-channels.ts'
import { RatingRegions } from './atsc-ratings.ts'
import { textOf } from './atsc-text.ts'
import { BoundedMap } from './bounded-map.ts'

const GPS_EPOCH_MS = Date.UTC(1980, 0, 6)
const MAX_SOURCES = 64
/** For each source's events, and again for its texts, as JSON. Sixteen days of half-hour programmes fit. */
const MAX_CHARACTERS = 256 << 10

/** The guide of one virtual channel. */
class Source {
  readonly sections = new BoundedMap<string, AtscEit>(MAX_CHARACTERS)
  readonly texts = new BoundedMap<number, MultipleString>(MAX_CHARACTERS)
  /** The present and following events as last told. */
  told = ''
  readonly id: number

  constructor(id: number) {
    this.id = id
  }
}

const endOf = (event: AtscGuideEvent): number => event.startGpsSeconds + event.durationSeconds

/** Every station sends its own count of leap seconds, and stamps its events by that count, right or wrong. */
const utcMs = (gpsSeconds: number, stt: Stt): number => GPS_EPOCH_MS + (gpsSeconds - stt.gpsUtcOffsetSeconds) * 1000

/**
 * Turns one stream's ATSC tables into `eit` and `time` events. An event needs the VCT for its service and the STT for
 * its start, and the parser tells of each section once, so sections are kept and told again as the rest arrives.
 */
export class AtscGuide {
  readonly #channels = new AtscChannels()
  readonly #regions = new RatingRegions()
  readonly #sources = new BoundedMap<number, Source>(MAX_SOURCES)
  #serviceIds = new Map<number, number>()
  #stt: Stt | undefined

  /** The events, each followed by those that it gives rise to. */
  translate(events: ParserEvent[]): ParserEvent[] {
    const translated: ParserEvent[] = []
    for (const event of events) {
      translated.push(event)
      for (const derived of this.#take(event) ?? []) translated.push(derived)
    }
    return translated
  }

  #take(event: ParserEvent): ParserEvent[] | undefined {
    switch (event.type) {
      case 'tvct':
      case 'cvct':
        this.#channels.take(event)
        this.#serviceIds = new Map(this.#channels.channels.map(({ sourceId, serviceId }) => [sourceId, serviceId]))
        return this.#tellAll()
      case 'rrt':
        this.#regions.take(event)
        return this.#tellAll()
      case 'stt':
        return this.#takeStt(event)
      case 'atscEit':
        return this.#takeEit(event)
      case 'ett':
        return this.#takeEtt(event)
      default:
        return undefined
    }
  }

  #takeStt(stt: Stt): ParserEvent[] {
    const movesEvents = stt.gpsUtcOffsetSeconds !== this.#stt?.gpsUtcOffsetSeconds
    this.#stt = stt
    const guide = movesEvents ? this.#tellAll() : this.#sources.values().flatMap((source) => this.#tell(source, []))
    return [{ type: 'time', utcMs: utcMs(stt.gpsSeconds, stt) }, ...guide]
  }

  #takeEit(eit: AtscEit): Eit[] {
    const source = this.#source(eit.sourceId)
    const key = `${eit.pid}.${eit.section}`
    // Event ids are used again, and a new event must not inherit the text of one that is over.
    for (const old of source.sections.get(key)?.events ?? []) {
      const isOver = this.#stt && endOf(old) <= this.#stt.gpsSeconds
      if (isOver && !eit.events.some(({ eventId }) => eventId === old.eventId)) source.texts.delete(old.eventId)
    }
    for (const { pid, section } of source.sections.values())
      if (pid === eit.pid && section > eit.lastSection) source.sections.delete(`${pid}.${section}`)
    source.sections.set(key, eit, JSON.stringify(eit).length)
    return this.#tell(source, [eit])
  }

  #takeEtt({ sourceId, eventId, text }: Ett): Eit[] {
    if (eventId === undefined) return []
    const source = this.#source(sourceId)
    const json = JSON.stringify(text)
    if (json === JSON.stringify(source.texts.get(eventId))) return []
    source.texts.set(eventId, text, json.length)
    const sections = source.sections.values().filter(({ events }) => events.some((event) => event.eventId === eventId))
    return this.#tell(source, sections)
  }

  #source(id: number): Source {
    const source = this.#sources.get(id) ?? new Source(id)
    this.#sources.set(id, source)
    return source
  }

  #tellAll(): Eit[] {
    return this.#sources.values().flatMap((source) => this.#tell(source, source.sections.values()))
  }

  /** These sections as schedule, and the present and following events if they have changed. */
  #tell(source: Source, sections: AtscEit[]): Eit[] {
    const stt = this.#stt
    const serviceId = this.#serviceIds.get(source.id)
    const { transportStreamId } = this.#channels
    if (!stt || serviceId === undefined || transportStreamId === undefined) return []
    const service = { type: 'eit', actual: true, originalNetworkId: 0, transportStreamId, serviceId } as const
    const describe = (event: AtscGuideEvent): GuideEvent => this.#describe(event, source, stt)
    const schedule = sections.map(({ version, section, lastSection, events }): Eit => {
      return { ...service, isSchedule: true, version, section, lastSection, events: events.map(describe) }
    })
    const nowAndNext = presentAndFollowing(source, stt.gpsSeconds).map((events, section): Eit => {
      return { ...service, version: 0, section, lastSection: 1, events: events.map(describe) }
    })
    const told = JSON.stringify(nowAndNext)
    if (told === source.told || !source.sections.values().length) return schedule
    source.told = told
    return [...schedule, ...nowAndNext]
  }

  #describe(event: AtscGuideEvent, source: Source, stt: Stt): GuideEvent {
    const language = event.title.find(({ text }) => text.trim())?.language
    return {
      eventId: event.eventId,
      startMs: utcMs(event.startGpsSeconds, stt),
      durationMs: event.durationSeconds * 1000,
      language,
      title: textOf(event.title),
      summary: textOf(source.texts.get(event.eventId), language),
      ratings: event.advisories?.map((advisory) => this.#regions.rate(advisory)),
      components: event.subtitles?.map((captions) => ({ kind: 'subtitle', language: captions.language })),
    }
  }
}

/** Two lists of at most one event. */
function presentAndFollowing(source: Source, nowGpsSeconds: number): AtscGuideEvent[][] {
  const events = source.sections
    .values()
    .flatMap((section) => section.events)
    .filter((event) => endOf(event) > nowGpsSeconds)
    .sort((a, b) => a.startGpsSeconds - b.startGpsSeconds)
  return [
    events.filter((event) => event.startGpsSeconds <= nowGpsSeconds).slice(-1),
    events.filter((event) => event.startGpsSeconds > nowGpsSeconds).slice(0, 1),
  ]
}
