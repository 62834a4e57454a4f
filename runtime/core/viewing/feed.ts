import type { Channel, Signal } from '../../protocol/channels.ts'
import type { RouteSource } from '../../protocol/drivers.ts'
import type { Programme } from '../../protocol/multiplex.ts'
import type { Recording } from '../../protocol/recordings.ts'
import type { Unavailable } from '../../protocol/viewing.ts'
import type { Receiver } from '../resources/receiver.ts'

/** What parental control judges a feed by, where that is not what is on the air now. */
export interface Content {
  recording?: Recording
  /** When all that may be shown before the next vetting was on the air, by the monotonic clock. */
  aired?: { fromMs: number; toMs: number }
}

/** Where a session's packets come from. */
export interface Feed {
  /** Undefined until there is something to route. */
  readonly origin: RouteSource | undefined
  readonly signal: Signal
  readonly programme: Programme | undefined
  readonly scrambledPids: number[]
  readonly content?: Content
  /** Stands for the decoder's word, where the picture does not pass through one. */
  readonly unavailable?: Unavailable | null
  /** Tells of changes in all but the content. Returns the function that stops it. */
  watch(changed: () => void): () => void
  /** It has clearance. Each is followed by a `close`. */
  open?(decoder: number): void
  /** A decoder is waiting at the end of its route. */
  flow?(decoder: number): void
  close?(): void
}

/** Something to show that needs no tuner. */
export interface Item {
  readonly feed: Feed
  /** It plays on where live TV would resume, as when an app ends. */
  readonly outlastsApps: boolean
}

export function liveFeed(channel: Channel, receiver: Receiver): Feed {
  let { programme } = channel
  return {
    origin: { tuner: receiver.tuner },
    get signal() {
      return receiver.signal
    },
    get programme() {
      const service = receiver.multiplex?.services.find(({ serviceId }) => serviceId === channel.serviceId)
      return (programme = service?.programme ?? programme)
    },
    get scrambledPids() {
      return receiver.multiplex?.scrambledPids ?? []
    },
    watch(changed) {
      const subscriptions = [receiver.on('signal', changed), receiver.on('multiplex', changed)]
      return () => subscriptions.forEach((unsubscribe) => unsubscribe())
    },
  }
}
