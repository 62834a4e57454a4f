// A second display, on which one app at a time shows a presentation.

import type { NoParams, SecondDisplay } from './drivers.ts'

export type { SecondDisplay }

/** `dismissed` is the app's own doing, and `restarted` the core's. */
export type DismissalReason = 'dismissed' | 'unplugged' | 'replaced' | 'standby' | 'restarted'

export interface SecondDisplayApi {
  /** Null unless one is plugged in. */
  'secondDisplay.get'(params: NoParams): SecondDisplay | null
  /** Shows the caller's second tree, in place of any other presentation. */
  'secondDisplay.present'(params: NoParams): { presentation: number }
  'secondDisplay.dismiss'(params: { presentation: number }): null
}

export interface SecondDisplayEvents {
  'secondDisplay.changed': { display: SecondDisplay | null }
  'secondDisplay.dismissed': { presentation: number; reason: DismissalReason }
}

export interface SecondDisplayServices {
  'screen.showPresentation'(params: { client: number | null }): null
}
