// The `cast` part of a board profile. docs/cast-wire.md describes it.

import { isIP } from 'node:net'
import * as v from 'valibot'
import { flag, record, text, whole } from './fields.ts'

export const address = v.pipe(
  text,
  v.check((written) => isIP(written) !== 0, 'must be an IP address, such as 0.0.0.0 for every network'),
)
const port = whole(0, 65_535)
const label = v.pipe(text, v.maxLength(64, 'must be at most 64 characters'))
const receivers = v.pipe(
  v.array(record({ name: label, host: text, port: v.optional(whole(1, 65_535), 8009) }), 'must be a list'),
  v.maxLength(32, 'holds at most 32 receivers'),
)

export const castSchema = v.optional(
  record({
    isOn: v.optional(flag, false),
    name: v.optional(label),
    isAudioOnly: v.optional(flag, false),
    address: v.optional(address, '127.0.0.1'),
    port: v.optional(port),
    dialPort: v.optional(port),
    receivers: v.optional(receivers, []),
    device: v.optional(record({ certificate: text, key: text })),
  }),
  {},
)

export type CastProfile = v.InferOutput<typeof castSchema> & { isForced?: boolean }

export interface CastOptions {
  /** Turns the Cast receiver on, whatever the viewer has set. The address and port are the profile's by default. */
  cast?: boolean | { address?: string; port?: number }
  /** Other Cast receivers that the media router offers without finding them, in place of the profile's. */
  receivers?: { name: string; host: string; port?: number }[]
}

const optionsSchema = v.object({
  cast: v.optional(record({ address: v.optional(address), port: v.optional(port) })),
  receivers: v.optional(receivers),
})

export function withCastOptions(profile: CastProfile, { cast, receivers }: CastOptions): CastProfile {
  const result = v.safeParse(optionsSchema, { cast: cast === true ? {} : cast || undefined, receivers })
  if (!result.success) {
    const [issue] = result.issues
    throw new Error(`The option ${v.getDotPath(issue)} ${issue.message}`)
  }
  const given = result.output
  return {
    ...profile,
    isForced: Boolean(cast),
    address: given.cast?.address ?? profile.address,
    port: given.cast?.port ?? profile.port,
    receivers: given.receivers ?? profile.receivers,
  }
}
