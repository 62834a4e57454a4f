// Parental control: what the core offers its clients, and what it asks of the host.

import type { NoParams } from './drivers.ts'
import type { Triplet } from './tables.ts'

export interface RatingLimits {
  /** The oldest DVB or ISDB age that is shown. */
  maxAge?: number
  /** US ratings that are blocked, with all above them: such as 'TV-14', 'R', or 'TV-PG-V' for one sub-rating. */
  blockedUsRatings?: string[]
  blocksUnrated?: boolean
}

export interface ParentalView {
  hasPin: boolean
  /** Locks and limits are kept while this is off, but block nothing. */
  isControlled: boolean
  limits: RatingLimits
}

/** Until a PIN is set, it is ''. The host keeps each `pin` and `newPin`, and the core is given tickets for them. */
export interface ParentalApi {
  'parental.get'(params: NoParams): ParentalView
  'parental.setPin'(params: { pin: string; newPin: string }): null
  'parental.setControlled'(params: { pin: string; isControlled: boolean }): null
  'parental.setLimits'(params: { pin: string; limits: RatingLimits }): null
  'parental.lockChannel'(params: { pin: string; channel: string; isLocked: boolean }): null
  /** Lasts until the channel changes or the rating rises. */
  'parental.unblock'(params: { pin: string; session: number }): null
}

export interface ParentalEvents {
  parental: ParentalView
  channelLock: { channel: string; isLocked: boolean }
}

/** A ticket is good once. A wrong PIN fails with InvalidAccessError, and any that comes too soon with NotAllowedError. */
export interface ParentalServices {
  'pin.verify'(params: { ticket: string }): null
  'pin.change'(params: { ticket: string; newTicket: string }): { hasPin: boolean }
}

/** A locked channel, with what it is known by should it come back under another id. */
export interface ChannelLock extends Triplet {
  id: string
  name: string
}

export interface ParentalSettings {
  parental?: { isControlled: boolean; limits: RatingLimits; locks: ChannelLock[] }
}
