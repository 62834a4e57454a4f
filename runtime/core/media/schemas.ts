// The shapes and limits of what an app asks of a player.

import * as v from 'valibot'

const MAX_URL_LENGTH = 8192
const MAX_HEADERS = 32
const MAX_SUBTITLES = 64
const MAX_POSITION_MS = 366 * 24 * 3_600_000

const text = (maxLength: number): v.GenericSchema<string> => v.pipe(v.string(), v.maxLength(maxLength))
const url = v.pipe(text(MAX_URL_LENGTH), v.trim(), v.nonEmpty('must not be empty'))

export const player = v.pipe(v.number(), v.safeInteger())
export const volume = v.pipe(v.number(), v.minValue(0), v.maxValue(1))
export const positionMs = v.pipe(v.number(), v.toMinValue<number, number>(0), v.maxValue(MAX_POSITION_MS))

export const SOURCE_FIELDS = {
  url,
  headers: v.optional(v.pipe(v.array(v.tuple([text(255), text(MAX_URL_LENGTH)])), v.maxLength(MAX_HEADERS))),
  subtitles: v.optional(
    v.pipe(
      v.array(v.object({ url, language: v.optional(text(35)), label: v.optional(text(255)) })),
      v.maxLength(MAX_SUBTITLES),
    ),
  ),
}
