import { SAME_ID_WITHIN_MS } from '../../protocol/guide.ts'
import type { GuideEvent, Rating } from '../../protocol/tables.ts'
import type { TVChannel } from './channel.ts'

/** How many of the programmes last read keep their identity. */
const MAX_REMEMBERED = 4000

function labelOf({ label, age, values = {} }: Rating): string {
  return label ?? age?.toString() ?? Object.values(values).join(' ')
}

export class TVProgram {
  title = ''
  /** In milliseconds since the epoch. */
  startTime = 0
  /** In milliseconds. */
  duration = 0
  /** Yagi's own: the broadcaster has not said when it ends. */
  hasOpenEnd = false
  description: string | null = null
  shortDescription: string | null = null
  longDescription: string | null = null
  /** As it is shown, such as '12' or 'TV-14'. */
  rating: string | null = null
  /** The minimum age, where the rating is one. */
  parentalRating: number | null = null
  seriesId: string | null = null
  #genres: string[] = []
  #components: GuideEvent['components']

  constructor(
    readonly channel: TVChannel,
    readonly eventId: string,
  ) {}

  /** @internal */
  static update(program: TVProgram, event: GuideEvent): TVProgram {
    const { summary, description, items = [], ratings = [] } = event
    const long = [description, ...items.map(({ name, text }) => (name ? `${name}: ${text}` : text))]
      .filter(Boolean)
      .join('\n')
    program.title = event.title ?? ''
    program.startTime = event.startMs
    program.duration = event.durationMs
    program.hasOpenEnd = event.hasOpenEnd ?? false
    program.description = summary || long || null
    program.shortDescription = summary || null
    program.longDescription = long || null
    program.rating = ratings.map(labelOf).find(Boolean) ?? null
    program.parentalRating = ratings.find(({ age }) => age !== undefined)?.age ?? null
    program.seriesId = event.seriesId ?? null
    program.#genres = event.genres ?? []
    program.#components = event.components
    return program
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
  const key = `${channel.id} ${event.eventId}`
  const known = remembered.get(key)
  const isSame =
    known &&
    Math.abs(known.startTime - event.startMs) <= SAME_ID_WITHIN_MS &&
    (known.startTime === event.startMs || known.title === (event.title ?? ''))
  const program = isSame ? known : new TVProgram(channel, String(event.eventId))
  remembered.delete(key)
  remembered.set(key, program)
  if (remembered.size > MAX_REMEMBERED) remembered.delete(remembered.keys().next().value ?? key)
  return TVProgram.update(program, event)
}
