import type { SessionView, TrackView, Unavailable } from '../../protocol/viewing.ts'
import { core } from '../connection.ts'
import { EventTarget, fire, type Handler } from '../web/events.ts'
import type { TVChannel } from './channel.ts'
import type { TVProgram } from './program.ts'
import { channelOf } from './registry.ts'
import type { TVSource } from './source.ts'

/** Shown by handing it to a video view of `yagi:ui`. */
export class TVMediaStream {
  /** @internal */
  tracks: TrackView[] = []

  constructor(
    /** @internal */
    readonly session: number,
  ) {}

  getVideoTracks(): TrackView[] {
    return this.tracks.filter(({ kind }) => kind === 'video')
  }

  getAudioTracks(): TrackView[] {
    return this.tracks.filter(({ kind }) => kind === 'audio')
  }

  getTextTracks(): TrackView[] {
    return this.tracks.filter(({ kind }) => kind === 'subtitle')
  }

  async selectAudioTrack(track: TrackView): Promise<void> {
    await core.call('sessions.selectTrack', { session: this.session, track: track.id })
  }

  /** Null turns subtitles off. */
  async selectTextTrack(track: TrackView | null): Promise<void> {
    await core.call('sessions.selectTrack', { session: this.session, track: track?.id ?? null })
  }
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
    tuner.stream.tracks = view.tracks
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
