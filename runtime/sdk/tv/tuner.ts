import type { SessionView, Unavailable } from '../../protocol/viewing.ts'
import { core } from '../connection.ts'
import { EventTarget, fire, type Handler } from '../web/events.ts'
import type { TVChannel } from './channel.ts'
import type { TVProgram } from './program.ts'
import { channelOf } from './registry.ts'
import type { TVSource } from './source.ts'

/** Shown by handing it to a video view of `yagi:ui`. */
export class TVMediaStream {
  constructor(
    /** @internal */
    readonly session: number,
  ) {}
}

interface TunerEvents {
  currentchannelchanged: { channel: TVChannel | null }
  eitbroadcasted: { programs: TVProgram[] }
  /** Yagi's own. */
  availabilitychanged: { reason: Unavailable | null }
}

/** A viewing session. */
export class TVTuner extends EventTarget<TunerEvents> {
  oncurrentchannelchanged: Handler<TunerEvents['currentchannelchanged']> = null
  oneitbroadcasted: Handler<TunerEvents['eitbroadcasted']> = null
  onavailabilitychanged: Handler<TunerEvents['availabilitychanged']> = null
  readonly id: string
  readonly stream: TVMediaStream
  currentChannel: TVChannel | null = null
  /** 0 to 100. */
  signalStrength = 0
  /** Yagi's own: why there is no picture. */
  unavailableReason: Unavailable | null = null

  constructor(session: number) {
    super()
    this.id = String(session)
    this.stream = new TVMediaStream(session)
  }

  /** @internal */
  static update(tuner: TVTuner, view: SessionView): void {
    const { currentChannel, unavailableReason } = tuner
    const channel = view.channel && channelOf(view.channel)
    Object.assign(tuner, {
      currentChannel: channel,
      unavailableReason: view.unavailable,
      signalStrength: view.signalStrength,
    })
    if (channel !== currentChannel) fire(tuner, 'currentchannelchanged', { channel })
    if (view.unavailable !== unavailableReason) fire(tuner, 'availabilitychanged', { reason: view.unavailable })
  }

  /** @internal */
  static announcePrograms(tuner: TVTuner, programs: TVProgram[]): void {
    fire(tuner, 'eitbroadcasted', { programs })
  }

  getSource(): TVSource | null {
    return this.currentChannel?.source ?? null
  }

  async stop(): Promise<void> {
    await core.call('sessions.stop', { session: this.stream.session })
  }
}
