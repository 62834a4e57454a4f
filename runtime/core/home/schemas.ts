// The shapes and limits of what apps put on the home screen.

import * as v from 'valibot'
import type { Content } from '../../protocol/home.ts'
import { whole } from '../clients/schemas.ts'

const MAX_CARDS = 50
const MAX_URL_LENGTH = 8192
const DAY_MS = 24 * 3_600_000
const MIN_REFRESH_MS = 15 * 60_000

const text = (maxLength: number): v.GenericSchema<string> => v.pipe(v.string(), v.maxLength(maxLength))
const title = v.pipe(text(255), v.trim(), v.nonEmpty('must not be empty'))
const time = (minMs: number): v.GenericSchema<number> =>
  v.pipe(v.number(), v.minValue(minMs), v.maxValue(7 * DAY_MS), v.transform(Math.round))
const priority = v.optional(whole(0, 100))

export const id = v.pipe(text(255), v.nonEmpty('must not be empty'))

const FIELDS = {
  id,
  title,
  subtitle: v.optional(text(255)),
  description: v.optional(text(1000)),
  image: v.optional(
    v.pipe(text(MAX_URL_LENGTH), v.regex(/^(https?:\/\/|data:image\/)/i, 'must be an http(s) or data: URL')),
  ),
  link: v.optional(text(MAX_URL_LENGTH)),
  durationMs: v.optional(time(1)),
  series: v.optional(v.object({ id, season: whole(0, 9999), episode: whole(0, 99_999) })),
}

const content = v.object(FIELDS)

const NOT_NEXT = 'next must be another episode of the same series'

function follows(now: Content, next: Content | undefined): boolean {
  return !next || (next.id !== now.id && !!next.series && next.series.id === now.series?.id)
}

export const metadata = v.pipe(
  v.object({ ...FIELDS, creditsMs: v.optional(time(1)), next: v.optional(content) }),
  v.check((now) => follows(now, now.next), NOT_NEXT),
)

export const progress = v.pipe(
  v.object({
    content: v.object({ ...FIELDS, durationMs: time(1) }),
    positionMs: time(0),
    creditsMs: v.optional(time(1)),
    next: v.optional(content),
  }),
  v.check((params) => follows(params.content, params.next), NOT_NEXT),
)

export const addition = v.pipe(
  v.object({ kind: v.picklist(['new', 'watchlist']), content }),
  v.check((params) => params.kind !== 'new' || !!params.content.series, 'a new episode needs its series'),
)

export const row = v.object({
  id,
  title,
  priority,
  cards: v.pipe(
    // Counted first, so that a huge list is refused unread.
    v.custom<unknown>((cards) => !Array.isArray(cards) || cards.length <= MAX_CARDS, `a row holds ${MAX_CARDS} cards`),
    v.array(v.object({ ...FIELDS, priority })),
    v.check((cards) => new Set(cards.map((card) => card.id)).size === cards.length, 'two cards have the same id'),
  ),
})

export const schedule = v.object({ everyMs: v.optional(time(MIN_REFRESH_MS)) })
