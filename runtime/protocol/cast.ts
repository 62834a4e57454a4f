// Casting: what the core offers the app that a sender has launched, and the viewer's settings.

import type { NoParams } from './drivers.ts'

/** The default media receiver, and the system app that it is. */
export const DEFAULT_RECEIVER = { appId: 'CC1AD845', id: 'cast', name: 'Default Media Receiver' } as const

/** The system app that asks the viewer about a guest. */
export const GUEST_PROMPT_ID = 'cast-guest'

export const CAST_APP_ID = /^[A-Z\d]{8}$/

export const MEDIA_NAMESPACE = 'urn:x-cast:com.google.cast.media'

export const CAST_APP_LIMITS = { namespaces: 32, namespaceLength: 128, statusTextLength: 200 } as const

/** One virtual connection to the app. A sender that comes back on a new socket has a new id. */
export interface CastSender {
  id: string
  userAgent: string
}

export interface CastCapabilities {
  /** False on a board that has only sound. */
  hasDisplay: boolean
  /** What senders call the TV. */
  name: string
}

/** The TV's own volume. `level` is from 0 to 1. */
export interface CastVolume {
  level: number
  muted: boolean
}

export interface CastSession {
  sessionId: string
  appId: string
  senders: CastSender[]
  volume: CastVolume
}

export interface CastLaunch {
  /** For `cast.answerLaunch`. */
  launch: number
  appId: string
  sender: CastSender
  credentials?: string
  credentialsType?: string
  language?: string
}

export interface CastAppMessage {
  namespace: string
  /** Text, or base64 if `isBinary`. */
  payload: string
  isBinary?: boolean
}

/** Whom the TV obeys: all, those for whom its PIN is entered on the screen, or those approved on the screen. */
export const GUEST_POLICIES = ['open', 'pin', 'approval'] as const
export type GuestPolicy = (typeof GUEST_POLICIES)[number]

export interface CastView {
  isOn: boolean
  name: string
  guests: GuestPolicy
  /** How many senders have been let in for good. */
  knownSenders: number
}

export interface CastGuest {
  guest: number
  address: string
  userAgent: string
  needsPin: boolean
}

/** For an app with a Cast app id. */
export interface CastAppApi {
  /**
   * The caller is ready for `castLaunch`. It calls again after `joined`. Only a script may give `appId`: an app's is in
   * its manifest. `session` is null until a launch has been accepted.
   */
  'cast.start'(params: { namespaces: string[]; statusText?: string; appId?: string }): {
    capabilities: CastCapabilities
    session: CastSession | null
  }
  /** Every `castLaunch` needs its answer, within five seconds. */
  'cast.answerLaunch'(params: { launch: number; isAccepted: boolean }): null
  'cast.update'(params: { namespaces?: string[]; statusText?: string }): null
  /** To one sender, or without `sender` to all. To one that has left it does nothing. */
  'cast.sendMessage'(params: CastAppMessage & { sender?: string }): null
  /** Sets the TV's volume for a sender. Only during a session. */
  'cast.setVolume'(params: Partial<CastVolume>): CastVolume
  /** Ends the session, as a sender's STOP does. */
  'cast.endSession'(params: NoParams): null
}

export interface CastSettingsApi {
  'cast.getSettings'(params: NoParams): CastView
  /** While the TV has a PIN, a change of `guests` from 'pin' needs it. */
  'cast.setSettings'(params: Partial<Omit<CastView, 'knownSenders'>> & { pin?: string }): CastView
  'cast.forgetSenders'(params: NoParams): CastView
  /** The guest that has waited longest. */
  'cast.waitingGuest'(params: NoParams): CastGuest | null
  'cast.answerGuest'(params: { guest: number; isAllowed: boolean; pin?: string }): null
}

export interface CastApi extends CastAppApi, CastSettingsApi {}

export interface CastEvents {
  /** A sender asks for the app, which may be in a session already. */
  castLaunch: CastLaunch
  /** A session has begun, and the app has the screen; or, with null, it has ended. */
  castSession: CastSession | null
  castSenderJoined: CastSender
  /** `requested` if it said goodbye, `lost` if its socket closed. The session goes on. */
  castSenderLeft: { id: string; reason: 'requested' | 'lost' }
  /** Only in the app's namespaces, and only from a sender that has joined. */
  castMessage: CastAppMessage & { sender: string }
  castVolume: CastVolume
  castSettings: CastView
  castGuest: CastGuest | null
}

export interface CastSettings {
  /** Only what the viewer has chosen. */
  cast?: Partial<Omit<CastView, 'knownSenders'>> & { knownAddresses?: string[] }
}
