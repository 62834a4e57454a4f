import type { RouteSource } from '../../protocol/drivers.ts'
import { StreamFeed, type StreamRequest } from '../media/stream-feed.ts'
import type { Port } from '../port.ts'
import type { Feed } from '../viewing/feed.ts'
import type { Session } from '../viewing/session.ts'
import { TICKS_PER_MS, wrap } from './picture-time.ts'

/** A clip that stands in for a channel's picture. It is opened ahead, while the broadcast still plays. */
export class Substitute extends StreamFeed {
  #isOpen = false
  #isShown = false
  #parting: { pts: number; atMs: number } | undefined

  constructor(
    private readonly clock: Port,
    request: StreamRequest,
    readonly broadcast: Feed,
  ) {
    super(clock, request)
  }

  override get origin(): RouteSource | undefined {
    return this.#isShown ? super.origin : undefined
  }

  /** Where the broadcast has got to, unseen. */
  get broadcastPts(): number | null {
    const parting = this.#parting
    return parting ? wrap(parting.pts + (this.clock.monotonicMs - parting.atMs) * TICKS_PER_MS) : null
  }

  override open(): void {
    if (!this.#isOpen) super.open()
    this.#isOpen = true
  }

  override close(): void {
    this.#isOpen = false
    super.close()
  }

  /** `pts` is that of the broadcast's last picture. */
  takeOver(session: Session, pts: number | null): void {
    if (pts !== null) this.#parting = { pts, atMs: this.clock.monotonicMs }
    session.shift(this)
    // The decoder learns the clip's tracks before a packet flows, or the first key frame would be lost.
    this.emit('changed', null)
    this.#isShown = true
    this.emit('changed', null)
  }
}

/** The feed of what a session is tuned to, even while a clip hides it. */
export function broadcastOf({ feed }: Session): Feed | undefined {
  return feed instanceof Substitute ? feed.broadcast : feed
}

/** Likewise, the timestamp of its picture. */
export async function pictureTimeOf(port: Port, { feed, decoder }: Session): Promise<number | null> {
  if (feed instanceof Substitute) return feed.broadcastPts
  // It fails while the drivers restart, and then there is no picture.
  return decoder === undefined ? null : port.call('cues.pictureTime', { decoder }).catch(() => null)
}
