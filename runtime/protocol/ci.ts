// Conditional access: what the core offers its clients.

import type { ChannelView } from './channels.ts'
import type { NoParams } from './drivers.ts'

export interface CardView {
  slot: number
  state: 'inserted' | 'accepted' | 'connected' | 'removed' | 'error'
  caSystemIds: number[]
  isInUse: boolean
  maxSessions: number
  systemName: string
  softwareVersion: string
  region: string
  pairingState: string
  diagnostics: string
}

export interface Scrambling {
  state: 'clear' | 'descrambled' | 'pending' | 'no-module' | 'no-entitlement' | 'no-resource'
  caSystemId?: number
  /** The slot whose module has the service. */
  slot?: number
  /** Where scrambled packets can be seen. */
  parity?: 'even' | 'odd'
}

/** What a module shows, through the high-level MMI of EN 50221 §8.6.5. */
export type ModuleDialogue = { slot: number } & (
  | { kind: 'menu' | 'list'; title: string; subtitle: string; footer: string; items: string[] }
  | { kind: 'enquiry'; text: string; isBlind: boolean; length: number }
  | { kind: 'closed' }
)

export interface CiApi {
  'ci.cards'(params: NoParams): CardView[]
  'ci.openMenu'(params: { slot: number }): null
  /** An item, from 1; the text that an enquiry asks for; or with neither, cancel. */
  'ci.answer'(params: { slot: number; item?: number; text?: string }): null
}

export interface CiEvents {
  card: CardView
  moduleDialogue: ModuleDialogue
  /** Its `isFree`, `caSystemId` or `slot` has changed. */
  channelAccess: ChannelView
}

export interface CiServices {
  /** From DVB-coded texts (EN 300 468 annex A), in hex. */
  'parser.decodeTexts'(params: { texts: string[] }): string[]
}
