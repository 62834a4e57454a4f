// The fake module that a board has in a CI slot. docs/boards.md describes its settings.

import * as v from 'valibot'
import { CAM_FAULTS } from '../../protocol/drivers.ts'
import type { DriverLink } from '../drivers/link.ts'
import { oneOf, record, text, whole } from './fields.ts'

const label = v.optional(v.pipe(text, v.regex(/^[ -:<-~]{1,40}$/, 'must be up to 40 ASCII characters, with no ";"')))
const ids = (most: number): v.GenericSchema<number[]> =>
  v.pipe(v.array(whole(0, 0xffff), 'must be a list'), v.maxLength(most, `holds at most ${most} ids`))
const serviceId = v.pipe(
  v.string(),
  v.check((id) => /^\d{1,5}$/.test(id) && Number(id) <= 0xffff, 'must be a service id, from 0 to 65535'),
)
const controlWord = v.pipe(
  text,
  v.transform((hex) => hex.replace(/^0x|\s/gi, '')),
  v.regex(/^([\da-f]{16}){1,2}$/i, 'must be 32 hex digits for DVB-CISSA, or 16 for CSA2'),
)

export const camSchema = record({
  slot: v.optional(whole(0, 3)),
  log: v.optional(text),
  name: label,
  softwareVersion: label,
  region: label,
  pairingState: label,
  pin: v.optional(v.pipe(text, v.regex(/^\d{4,8}$/, 'must be 4 to 8 digits'))),
  caSystemIds: v.optional(ids(16)),
  sessions: v.optional(whole(1, 16)),
  entitlements: v.optional(v.lazy((written) => (written === 'all' ? v.literal('all') : ids(256)))),
  controlWords: v.optional(v.record(serviceId, controlWord, 'must be an object')),
  bufferBytes: v.optional(whole(16, 0xffff)),
  fault: v.optional(oneOf(CAM_FAULTS)),
})

export type Cam = v.InferOutput<typeof camSchema>

/** Checks settings that come from elsewhere than a profile. */
export function parseCam(settings: unknown): Cam {
  const result = v.safeParse(camSchema, settings, { abortEarly: true })
  if (result.success) return result.output
  const [issue] = result.issues
  throw new Error(`In cam, ${v.getDotPath(issue) ?? 'the whole'} ${issue.message}`)
}

export async function insertCam(link: Pick<DriverLink, 'call'>, cam: Cam | undefined): Promise<void> {
  if (!cam) return
  const { slot = 0, log, ...settings } = cam
  if (log) await link.call('cam.log', { slot, path: log })
  await link.call('cam.insert', { slot, ...settings })
}
