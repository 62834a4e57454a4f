import { NamedError } from '../../protocol/calls.ts'
import type { Channel } from '../../protocol/channels.ts'
import type { GuideEntry } from '../../protocol/guide.ts'
import type { Recording, SeriesRule } from '../../protocol/recordings.ts'
import type { Bookings, Plan } from './bookings.ts'
import type { Workshop } from './job.ts'
import { episodeOf, findShowing, plain, timesOf } from './programmes.ts'

/** Of one app. */
const MAX_RULES = 100
const MAX_SKIPPED = 200
/** A text that more showings than this have in common describes the series, and not an episode. */
const MAX_REPEATS = 3

function belongs(event: GuideEntry, { seriesId, title }: Pick<SeriesRule, 'seriesId' | 'title'>): boolean {
  return seriesId && event.seriesId ? event.seriesId === seriesId : title !== '' && plain(event.title) === plain(title)
}

/** The series rules, and the episodes that they book. */
export class Series {
  constructor(
    private readonly workshop: Workshop,
    private readonly bookings: Bookings,
  ) {}

  /** Asked again, it gives the rule that the app already has. */
  add(owner: string, channel: Channel, event: GuideEntry): SeriesRule {
    const { library } = this.workshop
    const { title = '', seriesId } = event
    if (!plain(title) && !seriesId) throw new NamedError('NotSupportedError', 'The programme has no title or series id')
    const own = library.series.filter((rule) => rule.owner === owner)
    const known = own.find((rule) => rule.channel === channel.id && belongs(event, rule))
    if (known) return known
    if (own.length >= MAX_RULES) throw new NamedError('QuotaExceededError', `An app may have ${MAX_RULES} series`)
    const rule = { id: library.newId(), owner, channel: channel.id, title, seriesId }
    library.addSeries(rule)
    return rule
  }

  /** So that an episode which the viewer has stopped or removed is not booked again. */
  skip({ series, event }: Recording): void {
    const { library } = this.workshop
    const rule = library.series.find(({ id }) => id === series)
    if (!rule || event?.id === undefined || rule.skipped?.includes(event.id)) return
    library.addSeries({ ...rule, skipped: [...(rule.skipped ?? []), event.id].slice(-MAX_SKIPPED) })
  }

  /** Books each episode that is wanted at its first showing with a tuner, and gives the showings of those left out. */
  bookEpisodes(rule: SeriesRule, channel: Channel, events: GuideEntry[]): Plan[] {
    const { library, guide } = this.workshop
    const { bookings } = this
    const { owner } = rule
    const showings = events.filter((event) => belongs(event, rule))
    const counts = new Map<string | undefined, number>()
    for (const episode of showings.map(episodeOf)) counts.set(episode, (counts.get(episode) ?? 0) + 1)
    const own = library.all.filter((entry) => entry.owner === owner)
    const taken = own.flatMap((entry) => (entry.channel.id === channel.id && entry.event) || [])
    // One with a fault lacks something, so its repeat is welcome.
    const had = new Set(own.flatMap(({ event, fault }) => (event && !fault ? episodeOf(event) : [])))
    let refused: Plan[] = []
    for (const event of showings) {
      const plan = { owner, channel, event, series: rule.id, ...timesOf(event) }
      const episode = episodeOf(event)
      const isTelling = episode !== undefined && (event.programmeId ?? (counts.get(episode) ?? 0) <= MAX_REPEATS)
      if (rule.skipped?.includes(event.id)) had.add(episode)
      else if (plan.endMs <= guide.clock.nowMs || (isTelling && had.has(episode)) || findShowing(event, taken)) continue
      else if (!bookings.hasRoom(owner)) break
      else if (bookings.rivalsOf(plan)) refused.push(plan)
      else {
        bookings.add(plan)
        had.add(episode)
        if (isTelling) refused = refused.filter((other) => other.event && episodeOf(other.event) !== episode)
      }
    }
    return refused
  }
}
