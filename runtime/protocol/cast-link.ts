// The Cast v2 transport, between the core and the host. The host answers heartbeat and deviceauth by itself.

import type { NoParams } from './drivers.ts'

/** Of one encoded CastMessage, either way. */
export const MAX_CAST_FRAME_BYTES = 64 * 1024

export interface CastMessage {
  source: string
  destination: string
  namespace: string
  /** Text, or base64 if `isBinary`. */
  payload: string
  isBinary?: boolean
}

/** What the board's profile and the command line say. */
export interface CastBoot {
  /** `forced` is by `--cast`, which outranks the viewer's setting. The profile's `on` and `off` yield to it. */
  start: 'off' | 'on' | 'forced'
  /** Until the viewer gives the TV another. */
  name?: string
  isAudioOnly: boolean
  /** Others, which are known without being found. */
  receivers?: { name: string; host: string; port: number }[]
}

/** A peer is one TLS connection, in or out. Its number is never used again. */
export interface CastLinkServices {
  /** Listens and announces the TV. A second call only renames it. `deviceId` is a UUID, which lasts. */
  'cast.listen'(params: { name: string }): { port: number; deviceId: string }
  /** Drops every sender. Outgoing connections stay. */
  'cast.stopListening'(params: NoParams): null
  /** Passes over peers that have gone. Fails with a QuotaExceededError if the message does not fit a frame. */
  'cast.send'(params: CastMessage & { peers: number[] }): null
  /** What was sent before is still delivered. */
  'cast.drop'(params: { peer: number }): null
  /** To another receiver. There is no `cast.joined` for it. Fails with a NetworkError or a SecurityError. */
  'cast.connect'(params: { host: string; port: number }): { peer: number }
  /** For the announcement. */
  'cast.setStatus'(params: { text: string; isBusy: boolean }): null
}

export interface CastLinkHostEvents {
  /** A sender has connected. */
  'cast.joined': { peer: number; address: string }
  'cast.received': CastMessage & { peer: number }
  /** Once for every peer, in or out, also after `cast.drop`. */
  'cast.left': { peer: number }
}
