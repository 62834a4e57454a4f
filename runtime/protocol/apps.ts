// Apps: what each level of trust allows, their life cycle, and the keys that reach them.

import type { Permission } from './api.ts'
import type { NoParams } from './drivers.ts'
import type { Trust } from './identity.ts'
import type { SignallingEvents, SignallingServices } from './signalling.ts'
import type { Language, PreferencesApi, PreferencesEvents } from './preferences.ts'

/** The permissions that an app may hold. Whatever else it claims counts for nothing. */
export const ALLOWED: Record<Trust, readonly Permission[]> = {
  system: ['tv', 'scan', 'record', 'inputs', 'system'],
  installed: ['tv', 'scan', 'record', 'inputs'],
  broadcast: ['tv'],
}

export const LIVE_TV_ID = 'live-tv'
/** The id of every script. It has no package, so nothing can launch it. */
export const SCRIPT_ID = 'script'

/** Part of the firmware, beside live TV. They run only while they have the screen. */
export const SYSTEM_APP_IDS: readonly string[] = [
  'home',
  'guide',
  'recordings',
  'settings',
  'setup',
  'gallery',
  'cast',
  'cast-guest',
]

export type AppState = 'foreground' | 'background'

export interface InstalledApp {
  id: string
  name: string
  version: string
  permissions: Permission[]
  castAppId?: string
  /** Its DIAL name, and the origins of the web pages that may launch it. */
  dial?: { name: string; origins: string[] }
}

export interface AppView extends InstalledApp {
  state: AppState | 'stopped'
}

export type LifeCycleEvent =
  /** The app has lost the screen and the keys, or has them again. */
  | { type: 'background' | 'resume' }
  /** It was launched with a link while it was running. */
  | { type: 'link'; link: string }

export interface KeyDetails {
  /** The key is being held, and this is not its first event. */
  isRepeat: boolean
  /** True once in a hold, on the repeat that makes it a long press. */
  isLongPress: boolean
}

export interface KeyEvent extends KeyDetails {
  /** A UI Events key name. */
  key: string
  /** On a key that live TV would take, if the app answers that it has not handled it. */
  offer?: number
}

export interface AppsApi extends PreferencesApi {
  'apps.list'(params: NoParams): AppView[]
  /** Starts the app, or resumes it. */
  'apps.launch'(params: { id: string; link?: string }): null
  'apps.close'(params: { id: string }): null
  /** Closes an installed app, and deletes it with all that it has stored. */
  'apps.remove'(params: { id: string }): null
  /** The caller gives up the screen. */
  'apps.leave'(params: NoParams): null
  /** The link that the caller was last launched with. */
  'apps.link'(params: NoParams): string | null
  /** From now on the caller answers offers. Until then, it handles no key. */
  'keys.listen'(params: NoParams): null
  'keys.answer'(params: { offer: number; isHandled: boolean }): null
}

export interface AppsEvents extends SignallingEvents, PreferencesEvents {
  /** The core has met the client, for the first time or after a restart. */
  joined: null
  key: KeyEvent
  lifeCycle: LifeCycleEvent
}

export interface AppsServices extends SignallingServices {
  'apps.installed'(params: NoParams): InstalledApp[]
  /** Answers when the app has joined, in the background, unless it was running already. */
  'apps.start'(params: { id: string }): null
  'apps.stop'(params: { id: string }): null
  'apps.uninstall'(params: { id: string }): null
  /** Answers when these apps have handled all that they were sent, and the result is on the screen. */
  'apps.catchUp'(params: { ids: string[] }): null
  /** The language in which the focused label is spoken; null for silence. */
  'apps.setVoice'(params: { language: Language | null }): null
}

export type KeyKind = 'Digit' | 'Character' | 'Arrow'

/** What the core is told of a key that may spell a secret. The host puts the key back in a `key` event. */
export function hiddenKey(kind: KeyKind, press: number): string {
  return `${kind}#${press}`
}

export interface RemoteEvents {
  /** Down and up at once. */
  'remote.key': { key: string }
  'remote.down': { key: string }
  'remote.up': { key: string }
}
