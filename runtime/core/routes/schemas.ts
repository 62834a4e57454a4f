// The shapes and limits of what apps ask of the router.

import * as v from 'valibot'
import { MAX_CAST_FRAME_BYTES } from '../../protocol/cast-link.ts'
import type { RouteCategory } from '../../protocol/routes.ts'
import { whole } from '../clients/schemas.ts'
import { positionMs, volume } from '../media/schemas.ts'

const MAX_ITEMS = 200
const MAX_CATEGORIES = 16
const MAX_OFFERS = 16
const MAX_URL_LENGTH = 8192
const CATEGORY = /^(live-audio|live-video|remote-playback|[\w-]+(\.[\w-]+)+)$/

const text = v.pipe(v.string(), v.maxLength(255))
const name = v.pipe(text, v.trim(), v.nonEmpty('must not be empty'))
const flag = v.optional(v.boolean())
const url = v.pipe(
  v.string(),
  v.maxLength(MAX_URL_LENGTH),
  v.trim(),
  v.regex(/^https?:\/\//i, 'must be an http(s) URL'),
)
const appId = v.pipe(v.string(), v.regex(/^[\w-]{1,64}$/, 'must be a Cast app id, such as CC1AD845'))
const itemId = whole(0, 2 ** 31)

export const byId = v.object({ id: v.pipe(v.string(), v.maxLength(1024)) })

export const categories = v.pipe(
  v.array(
    v.pipe(
      text,
      v.regex(CATEGORY, "must be 'live-audio', 'live-video', 'remote-playback' or a name like 'org.example.lights'"),
      v.transform((category) => category as RouteCategory),
    ),
  ),
  v.maxLength(MAX_CATEGORIES),
)

const ITEM = {
  url,
  contentType: name,
  title: v.optional(text),
  subtitle: v.optional(text),
  image: v.optional(url),
  isLive: flag,
}
const items = v.pipe(v.array(v.object(ITEM)), v.nonEmpty('must not be empty'), v.maxLength(MAX_ITEMS))

export const command = v.pipe(
  v.variant('type', [
    v.object({
      type: v.literal('load'),
      items,
      index: v.optional(whole(0, MAX_ITEMS)),
      positionMs: v.optional(positionMs),
      autoplay: flag,
      repeat: v.optional(v.picklist(['off', 'all', 'one'])),
      appId: v.optional(appId),
    }),
    v.object({ type: v.literal('enqueue'), items }),
    v.object({ type: v.picklist(['jump', 'remove']), itemId }),
    v.object({ type: v.picklist(['play', 'pause', 'stop', 'next', 'previous']) }),
    v.object({ type: v.literal('seek'), positionMs }),
    v.object({ type: v.literal('setVolume'), volume: v.optional(volume), isMuted: flag }),
  ]),
  v.check((asked) => asked.type !== 'load' || (asked.index ?? 0) < asked.items.length, 'index is past the last item'),
)

export const session = v.object({
  appId,
  sessionState: v.pipe(
    v.looseObject({}),
    v.check((state) => JSON.stringify(state).length <= MAX_CAST_FRAME_BYTES, 'must fit in 64 KiB'),
  ),
})

export const offers = v.pipe(
  v.array(v.object({ id: name, name, categories, description: v.optional(text), hasVideo: flag, isBusy: flag })),
  v.maxLength(MAX_OFFERS),
  v.check((all) => new Set(all.map(({ id }) => id)).size === all.length, 'must not have an id twice'),
)

export const answer = v.object({
  request: v.number(),
  failure: v.optional(
    v.object({
      name: v.string(),
      message: v.pipe(
        v.string(),
        v.transform((message) => message.slice(0, 255)),
      ),
    }),
  ),
})

export const report = v.object({
  route: name,
  status: v.partial(
    v.object({
      state: v.picklist(['idle', 'loading', 'buffering', 'playing', 'paused', 'ended', 'error']),
      positionMs,
      durationMs: v.nullable(positionMs),
      rate: v.pipe(v.number(), v.minValue(-64), v.maxValue(64)),
      queue: v.pipe(v.array(v.object({ ...ITEM, id: itemId })), v.maxLength(MAX_ITEMS)),
      itemId: v.nullable(itemId),
      volume,
      isMuted: v.boolean(),
    }),
  ),
})
