// Checks what a sender asks. Fields that are not named here pass through, for the app and for other senders.

import { REPEAT_MODES, type MediaRequest, type MediaRequestType } from '../../protocol/cast-media.ts'
import { CastError, invalid } from './errors.ts'
import { LIMITS } from './limits.ts'

type Check = (value: unknown, path: string) => void

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value)

const is =
  (what: string, test: (value: unknown) => boolean): Check =>
  (value, path) => {
    if (!test(value)) throw invalid(`${path} must be ${what}`)
  }

const between = (least: number, most: number): Check =>
  is(`a number from ${least} to ${most}`, (value) => typeof value === 'number' && value >= least && value <= most)
const oneOf = (...choices: readonly unknown[]): Check =>
  is(`one of ${choices.join(', ')}`, (value) => choices.includes(value))

const listOf =
  (each: Check, most: number = LIMITS.queueItems): Check =>
  (value, path) => {
    if (!Array.isArray(value) || value.length > most) throw invalid(`${path} must be a list of at most ${most}`)
    value.forEach((entry, index) => each(entry, `${path}[${index}]`))
  }

/** Senders write null for what they leave out, so an optional field that is null is removed. */
function record(optional: Record<string, Check>, required: Record<string, Check> = {}): Check {
  const fields = Object.entries({ ...optional, ...required })
  return (value, path) => {
    if (!isRecord(value)) throw invalid(`${path} must be an object`)
    for (const [name, check] of fields) {
      if (value[name] === null) delete value[name]
      if (value[name] !== undefined || name in required) check(value[name], `${path}.${name}`)
    }
  }
}

const text = is('text', (value) => typeof value === 'string')
const flag = is('true or false', (value) => typeof value === 'boolean')
const whole = is('a whole number', Number.isSafeInteger)
const count = is('a whole number, 0 or more', (value) => Number.isSafeInteger(value) && Number(value) >= 0)
const seconds = between(-LIMITS.seconds, LIMITS.seconds)
const rate = between(-64, 64)
const ids = listOf(whole)
const trackIds = listOf(whole, 64)
const repeatMode = oneOf(...REPEAT_MODES)
const nothing = record({})

const media = record({
  contentId: text,
  contentUrl: text,
  entity: text,
  contentType: text,
  streamType: text,
  duration: seconds,
  textTrackStyle: nothing,
  metadata: record({
    metadataType: whole,
    title: text,
    subtitle: text,
    seriesTitle: text,
    artist: text,
    albumName: text,
    images: listOf(record({}, { url: text })),
  }),
  tracks: listOf(
    record(
      { trackContentId: text, trackContentType: text, name: text, language: text },
      { trackId: whole, type: oneOf('TEXT', 'AUDIO', 'VIDEO') },
    ),
    64,
  ),
  breaks: listOf(
    record({ isWatched: flag, isEmbedded: flag }, { id: text, position: seconds, breakClipIds: listOf(text, 64) }),
    64,
  ),
  breakClips: listOf(
    record({ contentId: text, contentUrl: text, title: text, duration: seconds, whenSkippable: seconds }, { id: text }),
  ),
})

const ITEM = {
  autoplay: flag,
  startTime: seconds,
  playbackDuration: seconds,
  preloadTime: seconds,
  activeTrackIds: trackIds,
}
const items = listOf(record(ITEM, { media }))
const MOVE = { currentItemId: whole, currentTime: seconds }

const load = record({
  media,
  queueData: record({ name: text, items, startIndex: count, startTime: seconds, repeatMode }),
  autoplay: flag,
  currentTime: seconds,
  playbackRate: rate,
  activeTrackIds: trackIds,
  repeatMode,
  credentials: text,
  credentialsType: text,
})

const CHECKS: Record<MediaRequestType, Check> = {
  GET_STATUS: nothing,
  LOAD: load,
  PLAY: nothing,
  PAUSE: nothing,
  STOP: nothing,
  SEEK: record({ currentTime: seconds, relativeTime: seconds, resumeState: oneOf('PLAYBACK_START', 'PLAYBACK_PAUSE') }),
  SET_PLAYBACK_RATE: record({ playbackRate: rate, relativePlaybackRate: rate }),
  SET_VOLUME: record({}, { volume: record({ level: between(0, 1), muted: flag }) }),
  EDIT_TRACKS_INFO: record({ activeTrackIds: trackIds, language: text, textTrackStyle: nothing }),
  SKIP_AD: nothing,
  USER_ACTION: record({}, { userAction: text }),
  QUEUE_LOAD: record({ startIndex: count, currentTime: seconds, repeatMode }, { items }),
  QUEUE_INSERT: record({ ...MOVE, insertBefore: whole, currentItemIndex: count }, { items }),
  QUEUE_REMOVE: record(MOVE, { itemIds: ids }),
  QUEUE_REORDER: record({ ...MOVE, insertBefore: whole }, { itemIds: ids }),
  QUEUE_UPDATE: record({
    ...MOVE,
    items: listOf(record({ ...ITEM, media }, { itemId: whole })),
    jump: whole,
    repeatMode,
    shuffle: flag,
  }),
  QUEUE_NEXT: nothing,
  QUEUE_PREV: nothing,
  QUEUE_SHUFFLE: nothing,
  QUEUE_GET_ITEM_IDS: nothing,
  QUEUE_GET_ITEMS: record({}, { itemIds: ids }),
  QUEUE_GET_ITEM_RANGE: record({ prevCount: count, nextCount: count }, { itemId: whole }),
  STORE_SESSION: nothing,
  RESUME_SESSION: record({}, { sessionState: record({}, { loadRequestData: load }) }),
}

export const isRequestType = (type: unknown): type is MediaRequestType =>
  typeof type === 'string' && Object.hasOwn(CHECKS, type)

function checkNesting(value: unknown, depth: number): void {
  if (typeof value !== 'object' || !value) return
  if (depth > LIMITS.nesting) throw invalid(`A request may be nested ${LIMITS.nesting} deep`)
  for (const inner of Object.values(value)) checkNesting(inner, depth + 1)
}

export function checkRequest(value: unknown): MediaRequest {
  if (!isRecord(value)) throw new CastError('INVALID_COMMAND', 'A request must be a JSON object')
  checkNesting(value, 1)
  if (!isRequestType(value.type))
    throw new CastError('INVALID_COMMAND', `There is no request of type ${JSON.stringify(value.type)}`)
  CHECKS[value.type](value, value.type)
  return value as MediaRequest
}
