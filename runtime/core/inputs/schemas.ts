import * as v from 'valibot'
import { INPUT_RECORDING_FAULTS, MAX_RECORDINGS_AT_ONCE } from '../../protocol/input-recording.ts'
import { INPUT_LIMITS, INPUT_REQUESTS, INPUT_UNAVAILABLE } from '../../protocol/inputs.ts'
import { whole } from '../clients/schemas.ts'
import { US_RATINGS } from '../parental/ratings.ts'

const MIN_SYNC_MS = 15 * 60_000
const MAX_URL_LENGTH = 8192
const MAX_DATA_LENGTH = 65_536
const END_OF_TIME_MS = 8.64e15
/** Whatever an input asks for, these keep their meaning, so that the viewer can always leave. */
const RESERVED_KEYS = /^(Channel|AudioVolume|GoHome$|Guide$|Power|MediaLast$)/

const text = (length: number): v.GenericSchema<string> => v.pipe(v.string(), v.maxLength(length))
const name = v.pipe(v.string(), v.trim(), v.nonEmpty('must not be empty'), v.maxLength(256))
const url = v.pipe(
  v.string(),
  v.trim(),
  v.maxLength(MAX_URL_LENGTH),
  v.regex(/^(https?|udp|rtp):\/\//i, 'must be an http, https, udp or rtp URL'),
)
const image = v.pipe(
  v.string(),
  v.trim(),
  v.maxLength(MAX_URL_LENGTH),
  v.regex(/^(https?:\/\/|data:image\/)/i, 'must be an http, https or data URL'),
)
const headers = v.optional(v.pipe(v.record(text(128), text(4096)), v.maxEntries(16)))
const rating = v.union(
  [whole(0, 99), v.pipe(v.string(), v.trim(), v.toUpperCase(), v.picklist(US_RATINGS))],
  "must be an age, or a US rating such as 'TV-14'",
)
const time = v.pipe(v.number(), v.minValue(0), v.maxValue(END_OF_TIME_MS), v.transform(Math.round))
const fraction = v.pipe(v.number(), v.minValue(0), v.maxValue(1))
const list = <Item>(item: v.GenericSchema<unknown, Item>, length: number): v.GenericSchema<unknown, Item[]> =>
  v.pipe(v.array(item), v.maxLength(length))
const hasOwnIds = (items: { id: string }[]): boolean => new Set(items.map(({ id }) => id)).size === items.length

export const key = v.pipe(v.string(), v.nonEmpty('must not be empty'), v.maxLength(512))
export const keys = list(key, INPUT_LIMITS.channelsInBatch)
export const session = v.number()
export const label = text(256)
export const failure = v.optional(
  v.pipe(
    v.string(),
    v.transform((cause) => cause.slice(0, 1000)),
  ),
)
export const data = v.optional(
  v.pipe(
    v.unknown(),
    v.check(
      (value) => JSON.stringify(value).length <= MAX_DATA_LENGTH,
      `must be at most ${MAX_DATA_LENGTH} characters`,
    ),
  ),
)

export const declaration = v.object({
  name: v.optional(name),
  hasSessions: v.boolean(),
  needsSetUp: v.boolean(),
  syncEveryMs: v.optional(v.pipe(v.number(), v.minValue(MIN_SYNC_MS, 'must be at least 15 minutes'))),
  hasRecordingSessions: v.optional(v.boolean()),
  maxRecordings: v.optional(whole(0, MAX_RECORDINGS_AT_ONCE)),
})

export const channels = list(
  v.object({
    key,
    name,
    number: v.optional(
      v.pipe(v.string(), v.trim(), v.regex(/^[1-9]\d{0,4}(\.[1-9]\d{0,2})?$/, 'must be such as 7 or 10.1')),
    ),
    kind: v.optional(v.picklist(['tv', 'radio'])),
    url: v.optional(url),
    headers,
    logo: v.optional(image),
    group: v.optional(label),
    rating: v.optional(rating),
    data: v.optional(text(4096)),
  }),
  INPUT_LIMITS.channelsInBatch,
)

export const programmes = list(
  v.pipe(
    v.object({
      channel: key,
      title: v.pipe(v.string(), v.maxLength(1024)),
      startMs: time,
      endMs: time,
      description: v.optional(text(16_384)),
      genres: v.optional(list(label, 16)),
      rating: v.optional(rating),
      poster: v.optional(image),
      seriesId: v.optional(label),
    }),
    v.check(({ startMs, endMs }) => endMs > startMs, 'must end after it starts'),
  ),
  INPUT_LIMITS.programmesInBatch,
)

export const picture = v.variant('type', [
  v.object({ type: v.literal('url'), url, headers, positionMs: v.optional(time) }),
  v.object({ type: v.literal('drawn') }),
  v.object({ type: v.literal('passthrough'), port: label }),
])

const choice = { id: label, language: v.optional(text(16)), isSelected: v.boolean() }
const track = v.object({
  ...choice,
  kind: v.picklist(['video', 'audio', 'subtitle']),
  purpose: v.optional(v.picklist(['audio-description', 'hard-of-hearing'])),
})

export const report = v.object({
  session,
  unavailable: v.nullish(v.picklist(INPUT_UNAVAILABLE)),
  isFrozen: v.optional(v.boolean()),
  tracks: v.nullish(
    v.pipe(
      list(track, 128),
      v.check((tracks) => hasOwnIds(tracks), 'must each have an id of their own'),
    ),
  ),
  audioPresentations: v.optional(list(v.object({ ...choice, label: v.optional(label) }), 64)),
  signalStrength: v.optional(whole(0, 100)),
  rating: v.nullish(rating),
  layout: v.nullish(
    v.pipe(
      v.object({ x: fraction, y: fraction, width: fraction, height: fraction }),
      v.check(
        ({ x, y, width, height }) => width > 0 && height > 0 && Math.max(x + width, y + height) <= 1 + 1e-9,
        'must lie within the surface',
      ),
    ),
  ),
  hasOverlay: v.optional(v.boolean()),
  keys: v.optional(
    list(
      v.pipe(
        text(32),
        v.check((wanted) => !RESERVED_KEYS.test(wanted), 'belongs to the TV'),
      ),
      64,
    ),
  ),
  timeShift: v.nullish(v.object({ startMs: time, endMs: time, positionMs: time, speed: v.number() })),
})

export const request = v.object({ session, kind: v.picklist(INPUT_REQUESTS), name: label, data })

export const recordingStream = v.object({ session, url: v.optional(url), headers })
export const recordingRating = v.object({ session, rating })
export const recordingFailure = v.object({
  session,
  fault: v.picklist(INPUT_RECORDING_FAULTS),
  isFinal: v.optional(v.boolean()),
})
