// Between the router's words and Cast's. A receiver is not trusted: what is malformed counts as missing.

import * as v from 'valibot'
import type { MediaRequest, QueueItem } from '../../protocol/cast-media.ts'
import type { MediaState } from '../../protocol/media.ts'
import type { RemoteCommand, RemoteItem, RemoteStatus } from '../../protocol/routes.ts'
import type { LoadCommand } from './controller.ts'

function lenient<Output>(
  schema: v.GenericSchema<unknown, Output>,
): v.SchemaWithFallback<v.OptionalSchema<typeof schema, undefined>, undefined> {
  return v.fallback(v.optional(schema), undefined)
}

const text = lenient(v.string())
const number = lenient(v.pipe(v.number(), v.finite()))
const flag = lenient(v.boolean())

const media = v.object({
  contentId: text,
  contentUrl: text,
  contentType: text,
  streamType: text,
  duration: number,
  metadata: lenient(v.object({ title: text, subtitle: text, images: lenient(v.array(v.object({ url: text }))) })),
})
const items = lenient(v.array(v.object({ itemId: number, media: lenient(media) })))

export const REPLY = v.object({
  type: v.string(),
  requestId: number,
  reason: text,
  status: v.optional(v.unknown()),
  sessionState: v.optional(v.unknown()),
})
export type Reply = v.InferOutput<typeof REPLY>

const application = v.object({
  appId: v.string(),
  sessionId: v.string(),
  transportId: v.pipe(v.string(), v.maxLength(255)),
  namespaces: lenient(v.array(v.object({ name: v.string() }))),
})
export type Application = v.InferOutput<typeof application>

export const RECEIVER_STATUS = v.object({
  applications: lenient(v.array(application)),
  volume: lenient(v.object({ level: number, muted: flag })),
})

const mediaStatus = v.object({
  mediaSessionId: v.number(),
  playerState: text,
  idleReason: text,
  currentTime: number,
  playbackRate: number,
  currentItemId: number,
  loadingItemId: number,
  media: lenient(media),
  items,
})
export const MEDIA_STATUSES = v.array(mediaStatus)

export const SESSION_STATE = v.object({
  loadRequestData: v.object({
    media: lenient(media),
    autoplay: flag,
    currentTime: number,
    repeatMode: text,
    queueData: lenient(v.object({ items, startIndex: number, repeatMode: text })),
  }),
})

const REPEATS = { off: 'REPEAT_OFF', all: 'REPEAT_ALL', one: 'REPEAT_SINGLE' } as const
const STATES = new Map<unknown, MediaState>([
  ['PLAYING', 'playing'],
  ['PAUSED', 'paused'],
  ['BUFFERING', 'buffering'],
  ['LOADING', 'loading'],
  ['FINISHED', 'ended'],
  ['ERROR', 'error'],
])

function toQueueItem({ url, contentType, title, subtitle, image, isLive }: RemoteItem): QueueItem {
  const metadata = { metadataType: 0, title, subtitle, images: image ? [{ url: image }] : [] }
  return { media: { contentId: url, contentType, streamType: isLive ? 'LIVE' : 'BUFFERED', metadata }, autoplay: true }
}

function toItem(about: v.InferOutput<typeof media> | undefined): RemoteItem {
  const { title, subtitle, images } = about?.metadata ?? {}
  return {
    url: about?.contentUrl ?? about?.contentId ?? '',
    contentType: about?.contentType ?? '',
    title,
    subtitle,
    image: images?.[0]?.url,
    isLive: about?.streamType === 'LIVE',
  }
}

function toLoad({ items, index = 0, positionMs, autoplay = true, repeat = 'off' }: LoadCommand): MediaRequest {
  const queue = items.map(toQueueItem)
  const currentTime = positionMs === undefined ? undefined : positionMs / 1000
  const queueData = { items: queue, startIndex: index, repeatMode: REPEATS[repeat] }
  return { type: 'LOAD', media: queue[index]?.media, autoplay, currentTime, queueData }
}

export function toRequest(command: Exclude<RemoteCommand, { type: 'setVolume' }>): MediaRequest {
  switch (command.type) {
    case 'load':
      return toLoad(command)
    case 'enqueue':
      return { type: 'QUEUE_INSERT', items: command.items.map(toQueueItem) }
    case 'remove':
      return { type: 'QUEUE_REMOVE', itemIds: [command.itemId] }
    case 'jump':
      return { type: 'QUEUE_UPDATE', currentItemId: command.itemId }
    case 'next':
    case 'previous':
      return { type: 'QUEUE_UPDATE', jump: command.type === 'next' ? 1 : -1 }
    case 'seek':
      return { type: 'SEEK', currentTime: command.positionMs / 1000 }
    case 'play':
      return { type: 'PLAY' }
    case 'pause':
      return { type: 'PAUSE' }
    case 'stop':
      return { type: 'STOP' }
  }
}

/** Receivers leave out the media and the queue while they are unchanged, so those come from `before`. */
export function toStatus(status: v.InferOutput<typeof mediaStatus>, before: RemoteStatus): RemoteStatus {
  const { playerState, idleReason, loadingItemId, currentTime = 0, playbackRate = 1, media: about } = status
  const itemId = status.currentItemId ?? before.itemId ?? 0
  const known = (id: number): RemoteItem | undefined => before.queue.find((item) => item.id === id)
  const listed = status.items?.map(({ itemId: id = 0, media: own }) => {
    const described = own ?? (id === itemId ? about : undefined)
    return { ...(described ? toItem(described) : (known(id) ?? toItem(undefined))), id }
  })
  const idle = loadingItemId === undefined ? (STATES.get(idleReason) ?? 'idle') : 'loading'
  const durationS = about?.duration ?? 0
  return {
    ...before,
    state: STATES.get(playerState) ?? idle,
    positionMs: Math.round(currentTime * 1000),
    durationMs: about ? (durationS > 0 ? Math.round(durationS * 1000) : null) : before.durationMs,
    rate: playbackRate,
    queue: listed ?? (about && !known(itemId) ? [{ ...toItem(about), id: itemId }] : before.queue),
    itemId,
  }
}

/** As much of a stored session as a route that does not speak Cast can use. */
export function loadOf({ loadRequestData: request }: v.InferOutput<typeof SESSION_STATE>): LoadCommand {
  const queue = request.queueData?.items?.length ? request.queueData : undefined
  const mode = queue?.repeatMode ?? request.repeatMode ?? ''
  return {
    type: 'load',
    items: (queue?.items ?? [request]).map((item) => toItem(item.media)),
    index: queue?.startIndex,
    positionMs: Math.round((request.currentTime ?? 0) * 1000),
    autoplay: request.autoplay,
    repeat: mode === REPEATS.one ? 'one' : mode.startsWith(REPEATS.all) ? 'all' : 'off',
  }
}
