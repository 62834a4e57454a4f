// The file beside a recording that says what it is, so that a disk can move to another TV.

import { open, readFile, rename, rm, stat } from 'node:fs/promises'
import { dirname } from 'node:path'
import * as v from 'valibot'
import { DISK_FAULTS } from '../../protocol/drivers.ts'
import type { Recording } from '../../protocol/recordings.ts'
import { decodeText } from '../files.ts'

const MAX_DETAILS_BYTES = 256 * 1024
const FAULTS = [...DISK_FAULTS, 'no-signal', 'no-tuner', 'scrambled', 'interrupted', 'missed', 'input-failed'] as const

const amount = v.pipe(v.number(), v.minValue(0), v.maxValue(Number.MAX_SAFE_INTEGER))
const words = v.optional(v.string())
const ratings = v.array(
  v.object({
    region: v.string(),
    age: v.optional(amount),
    values: v.optional(v.record(v.string(), v.string())),
    label: words,
  }),
)
// What only the TV that recorded it can make sense of, such as its rule and its guide entry's id, is dropped.
const schema = v.object({
  owner: v.string(),
  channel: v.object({ id: v.string(), name: v.string(), number: v.string() }),
  title: v.string(),
  description: v.string(),
  event: v.optional(
    v.object({
      eventId: amount,
      startMs: amount,
      durationMs: amount,
      language: words,
      title: words,
      summary: words,
      description: words,
      genres: v.optional(v.array(v.string())),
      ratings: v.optional(ratings),
      seriesId: words,
    }),
  ),
  ratings,
  startMs: amount,
  endMs: amount,
  paddingBeforeMs: amount,
  paddingAfterMs: amount,
  state: v.string(),
  fault: v.fallback(v.optional(v.picklist(FAULTS)), undefined),
  sizeBytes: amount,
  durationMs: amount,
  resumeMs: amount,
  isWatched: v.boolean(),
  isProtected: v.boolean(),
})

export const draftOf = (path: string): string => `${path}.new`

async function sync(path: string, text?: string): Promise<void> {
  const file = await open(path, text === undefined ? 'r' : 'wx')
  try {
    if (text !== undefined) await file.writeFile(text)
    await file.sync()
  } finally {
    await file.close()
  }
}

async function readText(path: string): Promise<string> {
  if ((await stat(path)).size > MAX_DETAILS_BYTES)
    throw new Error(`it is over the limit of ${MAX_DETAILS_BYTES / 1024} KB`)
  return decodeText(await readFile(path))
}

/** After a power cut the file is the old one or the new one, whole. */
export async function writeDetails(path: string, recording: Recording): Promise<void> {
  const text = `${JSON.stringify(recording, null, 2)}\n`
  if (text === (await readText(path).catch(() => ''))) return
  await rm(draftOf(path), { force: true })
  await sync(draftOf(path), text)
  await rename(draftOf(path), path)
  await sync(dirname(path))
}

/** As a stopped recording that has yet to get an id. Rejects with the cause if the file is no such thing. */
export async function readDetails(path: string): Promise<Recording> {
  const result = v.safeParse(schema, JSON.parse(await readText(path)), { abortEarly: true })
  if (!result.success) throw new Error(`${v.getDotPath(result.issues[0]) ?? 'the whole'} is missing or wrong`)
  const { state, fault, ...details } = result.output
  return { ...details, id: 0, state: 'stopped', fault: fault ?? (state === 'stopped' ? undefined : 'interrupted') }
}
