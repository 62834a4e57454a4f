// Watching a channel: what the core offers its clients, and what it asks of the host.

import type { ChannelSource, ChannelView } from './channels.ts'
import type { Scrambling } from './ci.ts'
import type { DeliverySystem, NoParams, Tuning } from './drivers.ts'
import type { InputsApi, InputSessionView, InputsEvents, InputsSettings } from './inputs.ts'
import type { Use } from './resources.ts'

/** Why there is no picture. */
export type Unavailable =
  | 'tuning'
  | 'weak-signal'
  | 'buffering'
  | 'audio-only'
  | 'scrambled'
  | 'off-air'
  | 'unsupported'
  | 'no-tuner'
  | 'blocked'
  /** An input's server or external box cannot be reached. */
  | 'not-connected'
  /** An input's app has failed, or does not answer. */
  | 'input-failed'

/** Why parental control blocks it. */
export interface Block {
  reason: 'channel' | 'rating' | 'unrated'
  /** The one that is over the limit, such as '16' or 'TV-14-V'. */
  rating?: string
}

export interface TrackView {
  id: string
  kind: 'video' | 'audio' | 'subtitle'
  /** ISO 639-2. */
  language?: string
  purpose?: 'audio-description' | 'hard-of-hearing'
  isSelected: boolean
}

export interface TrackPreferences {
  /** ISO 639-2, best first. */
  audioLanguages: string[]
  subtitleLanguages: string[]
  subtitles: boolean
  audioDescription: boolean
}

export interface SessionView {
  id: number
  channel: ChannelView | null
  unavailable: Unavailable | null
  /** 0 to 100. */
  signalStrength: number
  tracks: TrackView[]
  /** The physical tuner that it is on. */
  tuner: number | null
  /** What it is tuned to, with or without a channel. */
  tuning: Tuning | null
  /** Absent until something is known of it. */
  scrambling?: Scrambling
  /** The id of the one that it shows, in place of a channel. */
  recording?: number
  /** While it is 'blocked'. */
  block?: Block
  /** On a channel that an app supplies. */
  input?: InputSessionView
}

export interface TunerView {
  id: number
  deliverySystems: DeliverySystem[]
}

export interface Sound {
  /** 0 to 100. */
  volume: number
  muted: boolean
}

export interface TunerUse {
  tuner: number
  frequencyHz: number | null
  /** What each of its holders has it for. */
  holders: Use[]
}

export interface ViewingApi extends SessionsApi, InputsApi {}

export interface SessionsApi {
  'sessions.list'(params: NoParams): SessionView[]
  'sessions.tune'(params: { channel: string; session?: number }): SessionView
  /** A further session of the caller's own. Fails with QuotaExceededError when there is no tuner or decoder for it. */
  'sessions.open'(params: { channel: string } | { tuning: Tuning; serviceId?: number }): SessionView
  /** Tunes by frequency, to the service or else the first that has a picture, scanned or not. */
  'sessions.tuneTo'(params: { tuning: Tuning; serviceId?: number; session?: number }): SessionView
  'sessions.countAdditional'(params: { source: ChannelSource; quality: 'sd' | 'hd' | 'uhd' | 'record' }): number
  /** Those that are plugged in. */
  'tuners.list'(params: NoParams): TunerView[]
  /** Of every tuner, plugged in or not. */
  'tuners.uses'(params: NoParams): TunerUse[]
  'sessions.stop'(params: { session: number }): null
  /** Answers at the first picture, or sound for radio; fails with the reason that there is none. */
  'sessions.awaitPicture'(params: { session: number }): null
  /** Lasts until the channel changes. Null turns subtitles off. */
  'sessions.selectTrack'(params: { session: number; track: string | null }): null
  'trackPreferences.get'(params: NoParams): TrackPreferences
  'trackPreferences.set'(params: Partial<TrackPreferences>): TrackPreferences
  'sound.get'(params: NoParams): Sound
  'sound.set'(params: Partial<Sound>): Sound
}

export interface ViewingEvents extends InputsEvents {
  session: SessionView
  tuner: { tuner: TunerView; change: 'added' | 'removed' }
  sound: Sound
}

export interface ViewingSettings extends InputsSettings {
  lastChannel?: string
  volume?: number
  trackPreferences?: TrackPreferences
  muted?: boolean
}
