// Playing and recording a URL. The host makes a transport stream of it, which a player sends to the decoder.

import type { Programme } from './multiplex.ts'
import type { Tape } from './tapes.ts'
import type { HeaderList } from './web.ts'

/** An app's declared hosts; or, for what the viewer typed, anywhere but the TV's own ports. */
export type StreamAccess = { hosts: string[] } | 'viewer'

export interface StreamSource {
  /** http, https, udp or rtp. */
  url: string
  access: StreamAccess
  headers?: HeaderList
}

/** A WebVTT file beside the stream. */
export interface SideSubtitles {
  url: string
  language?: string
  label?: string
}

/** A choice that the host makes. The tracks within the transport stream are the programme's, and the core's to choose. */
export interface StreamTrack {
  id: string
  kind: 'video' | 'audio' | 'subtitles'
  language?: string
  label?: string
  width?: number
  height?: number
  bitsPerSecond?: number
  isSelected: boolean
}

export interface OpenedStream {
  programme: Programme
  /** Null when it is live, or does not say. */
  durationMs: number | null
  isLive: boolean
  tracks: StreamTrack[]
}

export type StreamFault = 'network' | 'format' | 'forbidden'

/** The name of the error with which a call fails. */
export const STREAM_ERRORS = {
  network: 'NetworkError',
  format: 'NotSupportedError',
  forbidden: 'SecurityError',
} as const satisfies Record<StreamFault, string>

export interface StreamFailure {
  kind: StreamFault
  message: string
}

export interface StreamServices {
  /**
   * As `player.open`, whose numbers it shares: routes then name the player, and nothing is sent until it is moved.
   * Closing it meanwhile fails the call with an AbortError. No stream outlasts the drivers.
   */
  'stream.open'(
    params: StreamSource & { player: number; positionMs?: number; subtitles?: SideSubtitles[] },
  ): OpenedStream
  /** Speed 0 pauses, and any other plays. It goes to the key frame at or before `positionMs`, if given. */
  'stream.move'(params: { player: number; decoder: number; speed: number; positionMs?: number }): null
  /** Null turns subtitles off, and leaves video or audio to the host. */
  'stream.selectTrack'(params: { player: number; kind: StreamTrack['kind']; id: string | null }): StreamTrack[]
  'stream.close'(params: { player: number }): null
  /**
   * As `tape.start`, for a recording: `tape.grew` and `tape.failed` tell of it, and `tape.stop` ends it.
   * It answers when the first packets are written.
   */
  'stream.record'(params: StreamSource & { tape: Tape }): null
}

export interface StreamReport {
  player: number
  /** `ended` and `failed` are sent once; it then holds still until it is moved. */
  state: 'buffering' | 'playing' | 'paused' | 'ended' | 'failed'
  /** From the start of the media; when it is live, from where it was joined. */
  positionMs: number
  /** What can be played without the network. A live stream can be sought only within it. */
  buffered: { fromMs: number; toMs: number }
  /** Given when the PMT changes. The next packets wait a tick, for routes and decoder to follow. */
  programme?: Programme
  failure?: StreamFailure
}

export interface StreamHostEvents {
  /** At each change, and four times a second while it plays. */
  'stream.moved': StreamReport
  /** The source has ended, or has failed for good. The tape still has to be stopped. */
  'stream.recorded': { tape: Tape; failure?: StreamFailure }
}
