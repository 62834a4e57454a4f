import { SAME_ID_WITHIN_MS, type NowNext } from '../../protocol/guide.ts'
import type { GuideEvent, Rating } from '../../protocol/tables.ts'
import { setAttributes } from './attributes.ts'
import type { TVChannel } from './channel.ts'

/** How many of the programmes last read keep their identity. */
const MAX_REMEMBERED = 4000

function labelOf({ label, age, values = {} }: Rating): string {
  return label ?? age?.toString() ?? Object.values(values).join(' ')
}

export class TVProgram {
  declare readonly channel: TVChannel
  declare readonly eventId: string
  declare readonly title: string
  /** In milliseconds since the epoch. */
  declare readonly startTime: number
  /** In milliseconds. */
  declare readonly duration: number
  /** Yagi's own: the broadcaster has not said when it ends. */
  declare readonly hasOpenEnd: boolean
  declare readonly description: string | null
  declare readonly shortDescription: string | null
  declare readonly longDescription: string | null
  /** As it is shown, such as '12' or 'TV-14'. */
  declare readonly rating: string | null
  /** The minimum age, where the rating is one. */
  declare readonly parentalRating: number | null
  declare readonly seriesId: string | null
  /** Yagi's own: the URL of a picture, which only an input gives. */
  declare readonly poster?: string
  #genres: string[] = []
  #components: GuideEvent['components']

  /** @internal */
  static update(program: TVProgram, channel: TVChannel, event: GuideEvent): TVProgram {
    const { summary, description, items = [], ratings = [] } = event
    const long = [description, ...items.map(({ name, text }) => (name ? `${name}: ${text}` : text))]
      .filter(Boolean)
      .join('\n')
    program.#genres = event.genres ?? []
    program.#components = event.components
    return setAttributes(program, {
      channel,
      eventId: String(event.eventId),
      title: event.title ?? '',
      startTime: event.startMs,
      duration: event.durationMs,
      hasOpenEnd: event.hasOpenEnd ?? false,
      description: summary || long || null,
      shortDescription: summary || null,
      longDescription: long || null,
      rating: ratings.map(labelOf).find(Boolean) ?? null,
      parentalRating: ratings.find(({ age }) => age !== undefined)?.age ?? null,
      seriesId: event.seriesId ?? null,
      ...((event.poster ?? program.poster) && { poster: event.poster }),
    })
  }

  getGenres(): string[] {
    return [...this.#genres]
  }

  /** ISO 639-2. */
  getAudioLanguages(): string[] {
    return this.#languagesOf('audio')
  }

  /** ISO 639-2. */
  getSubtitleLanguages(): string[] {
    return this.#languagesOf('subtitle')
  }

  #languagesOf(wanted: 'audio' | 'subtitle'): string[] {
    return [...new Set(this.#components?.flatMap(({ kind, language }) => (kind === wanted && language) || []))]
  }
}

/** The one read longest ago comes first. */
const remembered = new Map<string, TVProgram>()

export function programOf(channel: TVChannel, event: GuideEvent): TVProgram {
  const key = `${channel.source.tuner?.id} ${channel.id} ${event.eventId}`
  const known = remembered.get(key)
  const isSame =
    known &&
    Math.abs(known.startTime - event.startMs) <= SAME_ID_WITHIN_MS &&
    (known.startTime === event.startMs || known.title === (event.title ?? ''))
  const program = isSame ? known : new TVProgram()
  remembered.delete(key)
  remembered.set(key, program)
  if (remembered.size > MAX_REMEMBERED) remembered.delete(remembered.keys().next().value ?? key)
  return TVProgram.update(program, channel, event)
}

export function programsOf(channel: TVChannel, { now, next }: NowNext): TVProgram[] {
  return [now, next].flatMap((event) => (event ? programOf(channel, event) : []))
}
