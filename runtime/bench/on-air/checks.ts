// Checks what a test says of a multiplex, and fills in the defaults.

import * as v from 'valibot'
import { DAY_MS } from '../generator/fields.ts'

/** The last day that a Modified Julian Date of 16 bits can tell (EN 300 468 annex C). */
const LAST_DAY_MS = Date.UTC(2038, 3, 22)

function whole(min: number, max: number): v.GenericSchema<number> {
  const message = `must be a whole number from ${min} to ${max}`
  return v.pipe(v.number(message), v.integer(message), v.minValue(min, message), v.maxValue(max, message))
}

function text(maxBytes: number): v.GenericSchema<string> {
  const message = `must be a string of up to ${maxBytes} bytes`
  return v.pipe(v.string(message), v.maxBytes(maxBytes, message))
}

function list<In, Out>(item: v.GenericSchema<In, Out>, min: number, max: number): v.GenericSchema<In[], Out[]> {
  const message = `must be a list of ${min} to ${max}`
  return v.pipe(v.array(item, message), v.minLength(min, message), v.maxLength(max, message))
}

function oneOf<const Name extends string>(...names: Name[]): v.GenericSchema<Name> {
  return v.picklist(names, `must be ${names.join(', or ')}`)
}

function latin1(maxBytes: number): v.GenericSchema<string> {
  return v.pipe(text(maxBytes), v.regex(/^[ -~\xa0-\xff]*$/, 'must be in Latin-1'))
}

function record<Entries extends v.ObjectEntries>(
  entries: Entries,
): v.StrictObjectSchema<Entries, v.ErrorMessage<v.StrictObjectIssue>> {
  return v.strictObject(entries, ({ expected }) =>
    expected === 'never' ? 'is not an option' : expected === 'Object' ? 'must be an object' : 'is missing',
  )
}

const AUDIO = record({
  codec: v.optional(oneOf('aac', 'latm', 'mp2', 'ac3', 'eac3'), 'aac'),
  language: v.optional(v.pipe(text(3), v.regex(/^[a-z]{3}$/, 'must be three small letters')), 'eng'),
})

const PROGRAMME = record({
  title: text(80),
  summary: v.optional(text(160)),
  startMs: v.optional(whole(0, LAST_DAY_MS)),
  durationMs: whole(1000, DAY_MS),
  minAge: v.optional(whole(4, 18)),
})

const SERVICE = record({
  number: whole(1, 999),
  name: text(40),
  video: v.optional(v.nullable(oneOf('h264', 'hevc', 'mpeg2')), 'h264'),
  audio: v.optional(list(AUDIO, 0, 8), [{}]),
  isScrambled: v.optional(v.boolean('must be true or false'), false),
  programmes: v.optional(list(PROGRAMME, 0, 200), []),
})

const MULTIPLEX = record({ transportStreamId: v.optional(whole(0, 0xffff)), services: list(SERVICE, 1, 16) })

const ALERT = record({
  title: latin1(200),
  text: latin1(255),
  priority: v.optional(whole(0, 15), 11),
  durationMs: v.optional(whole(1000, 120_000)),
})

function check<Schema extends v.GenericSchema>(schema: Schema, name: string, input: unknown): v.InferOutput<Schema> {
  const result = v.safeParse(schema, input)
  if (result.success) return result.output
  const [issue] = result.issues
  throw new TypeError(`${[name, ...(issue.path ?? []).map(({ key }) => String(key))].join('.')} ${issue.message}`)
}

export type CheckedService = v.InferOutput<typeof SERVICE>

export const checkMultiplex = (input: unknown): v.InferOutput<typeof MULTIPLEX> => check(MULTIPLEX, 'multiplex', input)
export const checkService = (input: unknown): CheckedService => check(SERVICE, 'service', input)
export const checkAlert = (input: unknown): v.InferOutput<typeof ALERT> => check(ALERT, 'alert', input)
