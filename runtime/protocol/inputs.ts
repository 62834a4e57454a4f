// Inputs: apps that supply channels, and the sessions in which those are watched.

import type { NoParams, PassthroughStatus, Rectangle } from './drivers.ts'
import type { InputRecordingApi, InputRecordingEvents } from './input-recording.ts'
import type { TrackView } from './viewing.ts'

/** The original network id of every input's channels. ETSI TS 101 162 leaves it for private use. */
export const INPUT_NETWORK_ID = 0xfffe
/** The firmware's own input. Its URLs are the viewer's, so they may reach the home network. */
export const BUILT_IN_INPUT = 'iptv'
/** The link that an app is launched with, to be set up. */
export const SET_UP_LINK = 'yagi:set-up'

export const INPUT_LIMITS = { channels: 50_000, channelsInBatch: 1000, programmesInBatch: 2000 }

export function inputChannelId(app: string, key: string): string {
  return `${app}/${key}`
}

/** An age, or a US rating such as 'TV-14', 'TV-14-V' or 'PG-13'. */
export type InputRating = number | string

export interface InputChannel {
  /** The app's own name for it. A channel that is written again under the same key is updated in place. */
  key: string
  name: string
  /** Given if it is free. */
  number?: string
  kind?: 'tv' | 'radio'
  /** The TV plays it by itself, without waiting for the app. */
  url?: string
  headers?: Record<string, string>
  logo?: string
  group?: string
  /** Holds for all that it shows. */
  rating?: InputRating
  /** Whatever the app wants back with the channel. */
  data?: string
}

export interface InputProgramme {
  /** Its channel's key. */
  channel: string
  title: string
  startMs: number
  endMs: number
  description?: string
  genres?: string[]
  rating?: InputRating
  poster?: string
  seriesId?: string
}

export interface InputDeclaration {
  name?: string
  /** It is started for each session. Otherwise only for channels without a URL. */
  hasSessions: boolean
  /** It does not sync until it has said that it is set up. */
  needsSetUp: boolean
  syncEveryMs?: number
  /** It is started for each recording. Otherwise only channels with a URL can be recorded. */
  hasRecordingSessions?: boolean
  /** How many recordings of its channels may run at once. */
  maxRecordings?: number
}

export interface InputView {
  app: string
  name: string
  isSetUp: boolean
  channelCount: number
  /** The id of the one with the lowest number. */
  firstChannel?: string
  /** By the system's clock. */
  syncedAtMs?: number
  /** Why the last sync failed. */
  failure?: string
}

export interface StoredInput extends InputDeclaration, Pick<InputView, 'isSetUp' | 'syncedAtMs' | 'failure'> {
  hosts: string[]
  isFirmware: boolean
}

/** What an input puts on the video plane. With `drawn` that is nothing, and its overlay is the picture. */
export type InputPicture =
  | { type: 'url'; url: string; headers?: Record<string, string>; positionMs?: number }
  | { type: 'drawn' }
  | { type: 'passthrough'; port: string }

export const INPUT_UNAVAILABLE = [
  'tuning',
  'weak-signal',
  'buffering',
  'audio-only',
  'scrambled',
  'off-air',
  'unsupported',
  'not-connected',
  'input-failed',
] as const

export interface AudioPresentation {
  id: string
  label?: string
  language?: string
  isSelected: boolean
}

/** Times are by the TV's clock. */
export interface InputTimeShift {
  startMs: number
  endMs: number
  positionMs: number
  speed: number
}

/** What an input says of a session. Each field holds until it is said again. */
export interface InputReport {
  /** Null leaves it to the picture. */
  unavailable: (typeof INPUT_UNAVAILABLE)[number] | null
  /** The picture holds still, and is not blanked whatever is unavailable. */
  isFrozen: boolean
  /** Null leaves them to the picture. */
  tracks: TrackView[] | null
  audioPresentations: AudioPresentation[]
  /** 0 to 100. */
  signalStrength: number
  /** Of what is on now. It counts beside the channel's and the guide's, never in their place. */
  rating: InputRating | null
  /** Where the video goes within its surface, in fractions of that. */
  layout: Rectangle | null
  hasOverlay: boolean
  /** Those that live TV is to pass on. */
  keys: string[]
  /** Null leaves it to the picture. */
  timeShift: InputTimeShift | null
}

/** What the TV says of a session. */
export interface InputConditions {
  /** In the panel's pixels. Null while it is out of sight. */
  surface: Rectangle | null
  /** 0 to 1. */
  volume: number
  captions: boolean
  /** Parental control's word. Until it is 'allowed', nothing of the input's is seen or heard. */
  content: 'checking' | 'allowed' | 'blocked'
  /** Of the URL that it plays, or the port that it passes through. */
  playback: 'none' | 'buffering' | 'playing' | 'paused' | 'ended' | 'failed'
}

export const INPUT_REQUESTS = ['command', 'broadcastInfo', 'advertisement'] as const

export interface InputRequest {
  kind: (typeof INPUT_REQUESTS)[number]
  name: string
  data?: unknown
}

export type InputOrder =
  | { type: 'tune'; channel: InputChannel; conditions: InputConditions }
  | { type: 'release' }
  | { type: 'conditions'; conditions: InputConditions }
  | { type: 'selectTrack'; track: string | null }
  | { type: 'selectAudioPresentation'; presentation: string }
  | { type: 'setSpeed'; speed: number }
  | { type: 'seek'; positionMs: number }
  | ({ type: 'request'; request: number } & InputRequest)

/** The part of a viewing session's view that only an input's channel has. */
export interface InputSessionView extends Pick<InputReport, 'isFrozen' | 'audioPresentations' | 'keys'> {
  app: string
}

/** Such as a watermark, caption data, or an event of the input's own. */
export interface InputMessage {
  type: string
  data?: unknown
}

/** The calls of an input. Here `session` is the number in an `inputOrder`; one that is over is passed over. */
export interface SupplyApi {
  'inputs.declare'(params: InputDeclaration): InputView
  'inputs.finishSetUp'(params: NoParams): null
  /** Adds them, or updates them in place. */
  'inputs.putChannels'(params: { channels: InputChannel[] }): null
  'inputs.removeChannels'(params: { keys: string[] }): null
  /** A page of the caller's own. */
  'inputs.getChannels'(params: { from: number; count: number }): InputChannel[]
  /** They replace the programmes that they overlap. */
  'inputs.putProgrammes'(params: { programmes: InputProgramme[] }): null
  'inputs.beginSync'(params: NoParams): null
  /** Removes the channels that were not written since `beginSync`. */
  'inputs.pruneChannels'(params: NoParams): null
  'inputs.endSync'(params: { failure?: string }): null
}

export interface InputSessionApi {
  'inputs.listPassthroughs'(params: NoParams): PassthroughStatus[]
  'inputs.show'(params: { session: number; picture: InputPicture }): null
  'inputs.report'(params: { session: number } & Partial<InputReport>): null
  /** Takes the viewer to another of the input's channels. */
  'inputs.retune'(params: { session: number; key: string }): null
  'inputs.sendMessage'(params: { session: number } & InputMessage): null
  'inputs.answer'(params: { session: number; request: number; data?: unknown; failure?: string }): null
}

/** The calls of those who watch. Here `session` is a viewing session. */
export interface InputViewerApi {
  'inputs.list'(params: NoParams): InputView[]
  /** Answers when the sync is over. */
  'inputs.sync'(params: { app: string }): InputView
  'sessions.sendKey'(params: { session: number; key: string; isRepeat: boolean }): null
  'sessions.selectAudioPresentation'(params: { session: number; presentation: string }): null
  'sessions.request'(params: { session: number } & InputRequest): { data?: unknown }
}

export interface InputsApi extends SupplyApi, InputSessionApi, InputViewerApi, InputRecordingApi {}

export interface InputsEvents extends InputRecordingEvents {
  inputSync: null
  inputOrder: { session: number } & InputOrder
  inputMessage: { session: number } & InputMessage
}

export interface InputsSettings {
  /** By app id. */
  inputs?: Record<string, StoredInput>
}
