import type { Recording } from '../../protocol/recordings.ts'
import type { Playback } from '../playback/playback.ts'
import { BroadcastCapture, type Equipment, type Order } from './broadcast-capture.ts'
import type { Capture, CaptureListener, CaptureSource } from './capture.ts'

/** Records the channels that tuners receive. */
export class BroadcastSource implements Pick<CaptureSource, 'fits' | 'open'> {
  constructor(
    private readonly equipment: Equipment,
    private readonly playback: Playback,
  ) {}

  fits(channelIds: string[]): boolean {
    const { arbiter, channels } = this.equipment
    return arbiter.couldReceive(
      [...new Set(channelIds)].flatMap((id) => channels.lastKnown(id)?.receptions.slice(0, 1) ?? []),
    )
  }

  open({ id, channel, sizeBytes }: Recording, fromMs: number, listener: CaptureListener): Capture {
    const keep = (): ReturnType<Order['keep']> => {
      const held = sizeBytes ? undefined : this.playback.bufferOf(channel.id)
      if (!held || held.toMs <= fromMs) return undefined
      return { buffer: held.buffer, fromMs: held.tapeMsAt(fromMs) }
    }
    return new BroadcastCapture(
      this.equipment,
      { tape: { kind: 'recording', id }, channelId: channel.id, keep },
      listener,
    )
  }
}
