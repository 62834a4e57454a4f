// The messages of Cast's media namespace, by the names that they have on the wire. Times are in seconds.

export const REPEAT_MODES = ['REPEAT_OFF', 'REPEAT_ALL', 'REPEAT_SINGLE', 'REPEAT_ALL_AND_SHUFFLE'] as const
export type RepeatMode = (typeof REPEAT_MODES)[number]

/** The bits of `supportedMediaCommands`. */
export const MEDIA_COMMANDS = {
  PAUSE: 1,
  SEEK: 2,
  STREAM_VOLUME: 4,
  STREAM_MUTE: 8,
  QUEUE_NEXT: 64,
  QUEUE_PREV: 128,
  QUEUE_SHUFFLE: 256,
  SKIP_AD: 512,
  QUEUE_REPEAT_ALL: 1024,
  QUEUE_REPEAT_ONE: 2048,
  EDIT_TRACKS: 4096,
  PLAYBACK_RATE: 8192,
  LIKE: 16384,
  DISLIKE: 32768,
  FOLLOW: 65536,
  UNFOLLOW: 131072,
  STREAM_TRANSFER: 262144,
} as const

export interface CastMetadata {
  /** 0 generic, 1 film, 2 episode, 3 music, 4 photo, and 100 or more for an app's own. */
  metadataType?: number
  title?: string
  subtitle?: string
  seriesTitle?: string
  artist?: string
  albumName?: string
  images?: { url: string; width?: number; height?: number }[]
  [other: string]: unknown
}

export interface CastTrack {
  trackId: number
  type: 'TEXT' | 'AUDIO' | 'VIDEO'
  /** For text, the URL of a WebVTT file. */
  trackContentId?: string
  trackContentType?: string
  subtype?: string
  name?: string
  language?: string
}

export interface Break {
  id: string
  /** 0 is before the content, and -1 after it. */
  position: number
  breakClipIds: string[]
  isWatched?: boolean
  /** Its clips are part of the content's own stream, and of its time. */
  isEmbedded?: boolean
}

export interface BreakClip {
  id: string
  contentId?: string
  contentUrl?: string
  title?: string
  duration?: number
  /** Without it the clip cannot be skipped. */
  whenSkippable?: number
}

export interface MediaInformation {
  /** The URL, unless there is a `contentUrl`. */
  contentId?: string
  contentUrl?: string
  /** A name that only the app can resolve. */
  entity?: string
  contentType?: string
  /** `BUFFERED`, `LIVE` or `NONE`. */
  streamType?: string
  duration?: number | null
  metadata?: CastMetadata
  tracks?: CastTrack[]
  textTrackStyle?: object
  breaks?: Break[]
  breakClips?: BreakClip[]
  customData?: unknown
}

export interface QueueItem {
  /** Given by the receiver. */
  itemId?: number
  media: MediaInformation
  autoplay?: boolean
  startTime?: number
  /** How long it is played for, from its start time. */
  playbackDuration?: number
  /** How long before the end of the item ahead of it that it is announced. */
  preloadTime?: number
  activeTrackIds?: number[]
  customData?: unknown
}

export interface QueueData {
  name?: string
  items?: QueueItem[]
  startIndex?: number
  startTime?: number
  repeatMode?: RepeatMode
}

/** It needs `media`, or items in `queueData`. */
export interface LoadRequest {
  media?: MediaInformation
  queueData?: QueueData
  autoplay?: boolean
  currentTime?: number
  playbackRate?: number
  activeTrackIds?: number[]
  repeatMode?: RepeatMode
  credentials?: string
  credentialsType?: string
  customData?: unknown
}

/** What stream transfer carries from one receiver to another. */
export interface SessionState {
  loadRequestData: LoadRequest
  customData?: unknown
}

/** The item to go to after an edit of the queue, and where in it. */
interface QueueMove {
  currentItemId?: number
  currentTime?: number
}

/** The fields of each request, by its `type`. */
export interface MediaRequestFields {
  GET_STATUS: object
  LOAD: LoadRequest
  PLAY: object
  PAUSE: object
  STOP: object
  SEEK: { currentTime?: number; relativeTime?: number; resumeState?: 'PLAYBACK_START' | 'PLAYBACK_PAUSE' }
  SET_PLAYBACK_RATE: { playbackRate?: number; relativePlaybackRate?: number }
  SET_VOLUME: { volume: { level?: number; muted?: boolean } }
  EDIT_TRACKS_INFO: { activeTrackIds?: number[]; language?: string; textTrackStyle?: object }
  SKIP_AD: object
  USER_ACTION: { userAction: string }
  QUEUE_LOAD: { items: QueueItem[]; startIndex?: number; currentTime?: number; repeatMode?: RepeatMode }
  QUEUE_INSERT: QueueMove & { items: QueueItem[]; insertBefore?: number; currentItemIndex?: number }
  QUEUE_REMOVE: QueueMove & { itemIds: number[] }
  QUEUE_REORDER: QueueMove & { itemIds: number[]; insertBefore?: number }
  QUEUE_UPDATE: QueueMove & { items?: Partial<QueueItem>[]; jump?: number; repeatMode?: RepeatMode; shuffle?: boolean }
  QUEUE_NEXT: object
  QUEUE_PREV: object
  QUEUE_SHUFFLE: object
  QUEUE_GET_ITEM_IDS: object
  QUEUE_GET_ITEMS: { itemIds: number[] }
  QUEUE_GET_ITEM_RANGE: { itemId: number; prevCount?: number; nextCount?: number }
  STORE_SESSION: object
  RESUME_SESSION: { sessionState: SessionState }
}

export type MediaRequestType = keyof MediaRequestFields

export type MediaRequest<Type extends MediaRequestType = MediaRequestType> = {
  [Each in Type]: MediaRequestFields[Each] & {
    type: Each
    requestId?: number
    mediaSessionId?: number
    customData?: unknown
  }
}[Type]

/** The answers other than a status or an error. */
export type MediaAnswer =
  | { type: 'SESSION_STATE'; sessionState: SessionState }
  | { type: 'QUEUE_ITEM_IDS'; itemIds: number[] }
  | { type: 'QUEUE_ITEMS'; items: QueueItem[] }

export interface BreakStatus {
  breakId: string
  breakClipId: string
  currentBreakTime: number
  currentBreakClipTime: number
  whenSkippable?: number
}

export type IdleReason = 'FINISHED' | 'CANCELLED' | 'INTERRUPTED' | 'ERROR'

export interface CastMediaStatus {
  mediaSessionId: number
  playerState: 'IDLE' | 'BUFFERING' | 'PLAYING' | 'PAUSED'
  idleReason?: IdleReason
  /** Of the content, so it stands still during a break that is not embedded. */
  currentTime: number
  playbackRate: number
  supportedMediaCommands: number
  volume: { level: number; muted: boolean }
  media: MediaInformation
  activeTrackIds: number[]
  liveSeekableRange?: { start: number; end: number; isMovingWindow: boolean; isLiveDone: boolean }
  breakStatus?: BreakStatus
  /** Of a long queue, only those around the current one. */
  items?: QueueItem[]
  queueData?: QueueData
  currentItemId?: number
  loadingItemId?: number
  preloadedItemId?: number
  repeatMode?: RepeatMode
  customData?: unknown
}

export interface MediaFailure {
  type: 'INVALID_REQUEST' | 'LOAD_FAILED' | 'LOAD_CANCELLED' | 'ERROR'
  reason: string
  detailedErrorCode?: number
  itemId?: number
  /** The cause in words. */
  customData: { message: string }
}
