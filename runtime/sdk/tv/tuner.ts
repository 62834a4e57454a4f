import type { AlertView } from '../../protocol/alerts.ts'
import { sourceOf as sourceTypeOf, type ChannelSource } from '../../protocol/channels.ts'
import type { Scrambling } from '../../protocol/ci.ts'
import type { InputSessionView } from '../../protocol/inputs.ts'
import type { PlaybackView } from '../../protocol/playback.ts'
import type { Block, Unavailable } from '../../protocol/viewing.ts'
import { DOMException } from '../web/dom-exception.ts'
import { EventTarget, fire, type Handler } from '../web/events.ts'
import { setAttributes } from './attributes.ts'
import type { TVChannel } from './channel.ts'
import {
  TVCurrentChannelChangedEvent,
  TVCurrentSourceChangedEvent,
  TVEITBroadcastedEvent,
  TVEmergencyAlertedEvent,
  TVScramblingChangedEvent,
} from './events.ts'
import { programsOf } from './program.ts'
import { channelOn } from './registry.ts'
import type { SessionLink } from './session-link.ts'
import type { TVSource } from './source.ts'
import { storage } from './storage.ts'
import { TVMediaStream } from './stream.ts'
import { Transport } from './transport.ts'

interface TunerEvents {
  currentsourcechanged: TVCurrentSourceChangedEvent
  currentchannelchanged: TVCurrentChannelChangedEvent
  eitbroadcasted: TVEITBroadcastedEvent
  emergencyalerted: TVEmergencyAlertedEvent
  scramblingchanged: TVScramblingChangedEvent
  /** Yagi's own. */
  availabilitychanged: { reason: Unavailable | null }
  /** Yagi's own. `edge` is the end of the buffer that it has just run into. */
  timeshiftchanged: { edge: 'start' | 'end' | null }
}

/** A viewing session. */
export class TVTuner extends EventTarget<TunerEvents> {
  oncurrentsourcechanged: Handler<TVCurrentSourceChangedEvent> = null
  oncurrentchannelchanged: Handler<TVCurrentChannelChangedEvent> = null
  oneitbroadcasted: Handler<TVEITBroadcastedEvent> = null
  onemergencyalerted: Handler<TVEmergencyAlertedEvent> = null
  onscramblingchanged: Handler<TVScramblingChangedEvent> = null
  onavailabilitychanged: Handler<TunerEvents['availabilitychanged']> = null
  ontimeshiftchanged: Handler<TunerEvents['timeshiftchanged']> = null
  declare readonly id: string
  declare readonly currentChannel: TVChannel | null
  declare readonly currentSource: TVSource | null
  /** 0 to 100. */
  declare readonly signalStrength: number
  /** Yagi's own: why there is no picture. */
  declare readonly unavailableReason: Unavailable | null
  /** Yagi's own. Null until it is known, after each change of channel. */
  declare readonly scramblingState: Scrambling['state'] | null
  /** Yagi's own: what parental control holds against it. */
  declare readonly block: Readonly<Block> | null
  readonly #link: SessionLink
  readonly #stream: TVMediaStream
  readonly #transport: Transport
  readonly #sourceOf: (type: ChannelSource) => TVSource
  #wasClear = true

  /** @internal */
  constructor(id: string, link: SessionLink, sourceOf: (type: ChannelSource) => TVSource) {
    super()
    this.#link = link
    this.#stream = new TVMediaStream(link)
    this.#transport = new Transport(link)
    this.#transport.on('changed', ({ edge = null }) => fire(this as TVTuner, 'timeshiftchanged', { edge }))
    this.#sourceOf = sourceOf
    setAttributes<TVTuner>(this, {
      id,
      currentChannel: null,
      currentSource: null,
      signalStrength: 0,
      unavailableReason: null,
      scramblingState: null,
      block: null,
    })
    link.on('changed', () => this.#follow())
    link.on('alert', (alert) => this.#announceAlert(alert))
    link.on('programs', (nowNext) => {
      const channel = this.currentChannel
      if (!channel) return
      const programs = programsOf(channel, nowNext)
      for (const target of this.#audience(channel.source))
        target.dispatchEvent(new TVEITBroadcastedEvent('eitbroadcasted', { programs }))
    })
  }

  /** @internal */
  static linkOf(tuner: TVTuner): SessionLink {
    return tuner.#link
  }

  /** @internal */
  static takeSource(tuner: TVTuner, source: TVSource): void {
    if (source === tuner.currentSource) return
    setAttributes(tuner, { currentSource: source })
    tuner.dispatchEvent(new TVCurrentSourceChangedEvent('currentsourcechanged', { source }))
  }

  /** Yagi's own: what the input says, on a channel that an app supplies. */
  get input(): InputSessionView | null {
    return this.#link.view?.input ?? null
  }

  /** Null while it is stopped. */
  get stream(): TVMediaStream | null {
    return this.#link.isStreaming ? this.#stream : null
  }

  /** Whether the TV has somewhere to record to, and the app may. */
  get isRecordable(): boolean {
    return Boolean(storage.view?.totalBytes)
  }

  /** In bytes. While it is 0 there is no time-shift, and the four attributes below are undefined. */
  get tsBufferSize(): number {
    return this.#transport.view?.capacityBytes ?? 0
  }

  /** The time of the oldest picture in the buffer, in milliseconds since the epoch. */
  get firstTimestamp(): number | undefined {
    return this.#transport.view?.startMs
  }

  get percentEmpty(): number | undefined {
    const { capacityBytes, usedBytes = 0 } = this.#transport.view ?? {}
    return capacityBytes ? Math.max(0, 100 - (100 * usedBytes) / capacityBytes) : undefined
  }

  /** The time of the picture that is shown. */
  get position(): number | undefined {
    return this.#transport.view?.positionMs
  }

  get playSpeed(): number | undefined {
    return this.#transport.view?.speed
  }

  /** Yagi's own: the time of the newest picture in the buffer. */
  get lastTimestamp(): number | undefined {
    return this.#transport.view?.endMs
  }

  /** Yagi's own. */
  get playSpeeds(): number[] {
    return [...(this.#transport.view?.speeds ?? [])]
  }

  /** Yagi's own. While it is 'recording' the tuner plays one, and times count from its start. */
  get timeShiftStatus(): PlaybackView['status'] {
    return this.#transport.view?.status ?? 'unavailable'
  }

  /** 0 pauses. -Infinity goes to the start of the buffer and Infinity to live, and both then play at 1. */
  setSpeed(speed: number): Promise<void> {
    return this.#transport.setSpeed(speed)
  }

  /** Goes on from there at the same speed. A time outside the buffer is taken as its nearer end. */
  setPosition(time: number): Promise<void> {
    return this.#transport.setPosition(time)
  }

  pause(): Promise<void> {
    return this.#transport.pause()
  }

  /** At the speed from before the pause. */
  resume(): Promise<void> {
    return this.#transport.resume()
  }

  stopTimeShift(): Promise<void> {
    return this.setSpeed(Infinity)
  }

  /** The one that it was last tuned from. */
  getSource(): Promise<TVSource> {
    if (this.currentSource) return Promise.resolve(this.currentSource)
    return Promise.reject(new DOMException('The tuner has no source yet', 'InvalidStateError'))
  }

  /** Frees its tuner and its decoder. It can be tuned again. */
  stop(): Promise<void> {
    return this.#link.stop()
  }

  /** In the tuner-centric model, it is the source that tells of its channel. */
  #audience(source: TVSource | undefined): Pick<EventTarget, 'dispatchEvent'>[] {
    return source?.tuner ? [this, source] : [this]
  }

  #announceAlert(alert: AlertView | null): void {
    const details = alert?.channel
    const init = alert && {
      type: alert.eventCode,
      severityLevel: String(alert.priority),
      description: alert.text,
      channel: details && channelOn(this.#sourceOf(details.source), details),
      regions: alert.regions,
    }
    for (const target of this.#audience(this.currentSource ?? undefined))
      target.dispatchEvent(new TVEmergencyAlertedEvent('emergencyalerted', init ?? {}))
  }

  /** Going from one clear channel to another is no change. */
  #announceScrambling(): void {
    const { scramblingState: state, currentChannel: channel } = this
    if (!state || (state === 'clear' && this.#wasClear)) return
    this.#wasClear = state === 'clear'
    this.dispatchEvent(new TVScramblingChangedEvent('scramblingchanged', { state, channel }))
  }

  /** Every attribute is set before the first event. */
  #follow(): void {
    const { view } = this.#link
    if (!view) return
    const { currentChannel, unavailableReason, scramblingState, block } = this
    const isSameBlock = JSON.stringify(block) === JSON.stringify(view.block ?? null)
    const type = view.channel?.source ?? (view.tuning && sourceTypeOf(view.tuning.deliverySystem))
    const source = type && this.#sourceOf(type)
    const channel = source && view.channel && channelOn(source, view.channel)
    setAttributes<TVTuner>(this, {
      currentChannel: channel,
      unavailableReason: view.unavailable,
      signalStrength: view.signalStrength,
      scramblingState: view.scrambling?.state ?? null,
      block: isSameBlock ? block : (view.block ?? null),
    })
    if (source) TVTuner.takeSource(this, source)
    if (channel !== currentChannel)
      for (const target of this.#audience((channel ?? currentChannel)?.source))
        target.dispatchEvent(new TVCurrentChannelChangedEvent('currentchannelchanged', { channel }))
    if (this.scramblingState !== scramblingState) this.#announceScrambling()
    if (view.unavailable !== unavailableReason || !isSameBlock)
      fire(this as TVTuner, 'availabilitychanged', { reason: view.unavailable })
  }
}
