// Playing a URL for an app, and the media session that the remote control and Watch Next follow.

import type { Content } from './home.ts'
import type { SideSubtitles, StreamFailure, StreamTrack } from './streams.ts'
import type { HeaderList } from './web.ts'

export type MediaState = 'idle' | 'loading' | 'buffering' | 'playing' | 'paused' | 'ended' | 'error'

/** What has taken the picture from a player, which keeps its place. */
export type MediaInterruption = 'alert' | 'standby' | 'background' | 'replaced'

export interface MediaTrack extends StreamTrack {
  purpose?: 'audio-description' | 'hard-of-hearing'
}

export interface MediaStatus {
  state: MediaState
  /** Null while it is idle. */
  url: string | null
  /** What has been asked for. A player may buffer either way. */
  isPaused: boolean
  positionMs: number
  /** Null until it is known, and when it is live. */
  durationMs: number | null
  isLive: boolean
  isAudioOnly: boolean
  buffered: { fromMs: number; toMs: number }
  /** Null while it cannot be sought. */
  seekable: { fromMs: number; toMs: number } | null
  rate: number
  /** 0 to 1, as a part of the TV's own volume. */
  volume: number
  isMuted: boolean
  tracks: MediaTrack[]
  error: StreamFailure | null
  interruption: MediaInterruption | null
}

export const IDLE_MEDIA: MediaStatus = {
  state: 'idle',
  url: null,
  isPaused: true,
  positionMs: 0,
  durationMs: null,
  isLive: false,
  isAudioOnly: false,
  buffered: { fromMs: 0, toMs: 0 },
  seekable: null,
  rate: 1,
  volume: 1,
  isMuted: false,
  tracks: [],
  error: null,
  interruption: null,
}

export const MEDIA_ACTIONS = ['play', 'pause', 'stop', 'rewind', 'fastForward'] as const
/** What a key of the remote control asks of a media session. */
export type MediaAction = (typeof MEDIA_ACTIONS)[number]

/** What is playing, for Watch Next. Without a duration, the stream's is taken. */
export interface MediaMetadata extends Content {
  /** Where the end credits start. */
  creditsMs?: number
  /** The episode that takes its place once it is finished. */
  next?: Content
}

export interface MediaLoad {
  url: string
  headers?: HeaderList
  subtitles?: SideSubtitles[]
  positionMs?: number
  autoplay?: boolean
  metadata?: MediaMetadata
}

/** `player` is the app's own number for it. Each call is answered after the `media` event that it causes. */
export interface MediaApi {
  /** Takes the main picture. Answers when the duration and tracks are known. */
  'media.load'(params: MediaLoad & { player: number; volume?: number; isMuted?: boolean }): null
  /** Takes the picture back if it was lost, starts again after the end, and tries again after an error. */
  'media.play'(params: { player: number }): null
  'media.pause'(params: { player: number }): null
  'media.seek'(params: { player: number; positionMs: number }): null
  'media.setRate'(params: { player: number; rate: number }): null
  'media.setVolume'(params: { player: number; volume: number; isMuted: boolean }): null
  'media.selectTrack'(params: { player: number; kind: MediaTrack['kind']; id: string | null }): null
  'media.setMetadata'(params: { player: number; metadata: MediaMetadata | null }): null
  /** Forgets the URL, and gives the picture back to live TV. */
  'media.stop'(params: { player: number }): null
  /** The actions that are sent to the app, in place of being carried out. */
  'media.takeActions'(params: { player: number; actions: MediaAction[] }): null
}

export interface MediaEvents {
  /** At each change, and four times a second while it plays. */
  media: { player: number; status: MediaStatus }
  mediaAction: { player: number; action: MediaAction }
}
