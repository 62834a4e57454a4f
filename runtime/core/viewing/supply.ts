import type { Channel } from '../../protocol/channels.ts'
import type { Rectangle } from '../../protocol/drivers.ts'
import type { Rating } from '../../protocol/tables.ts'
import type { SessionView } from '../../protocol/viewing.ts'
import type { Deck } from '../playback/deck.ts'
import type { Clearance } from './availability.ts'
import type { Feed } from './feed.ts'
import type { Session } from './session.ts'

export interface SupplyEvents {
  /** Of anything but its feed. */
  changed: null
  /** It has another feed. */
  fed: null
  /** To another time. */
  moved: null
}

/** What an input gives a session, from a tune until the next. It stands where a broadcast channel has a tuner. */
export interface Supply {
  readonly feed: Feed
  readonly deck: Deck | undefined
  /** Those that it has beside the guide's. */
  readonly ratings: Rating[]
  on(name: keyof SupplyEvents, listener: () => void): () => void
  /** Adds the input's word to the decoder's. */
  describe(view: SessionView): SessionView
  /** Where its video goes within the session's area, which is null while that is out of sight. */
  place(surface: Rectangle | null): Rectangle | undefined
  /** False if the choice is the decoder's. */
  selectTrack(id: string | null): boolean
  setClearance(clearance: Clearance): void
  release(): void
}

export type Supplier = (channel: Channel, session: Session) => Supply
