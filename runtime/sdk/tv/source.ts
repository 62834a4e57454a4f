import {
  SOURCES,
  type ScanEvent,
  type ScanProgress,
  type ChannelSource,
  type SourceType,
  type SourceView,
} from '../../protocol/channels.ts'
import type { DeliverySystem } from '../../protocol/drivers.ts'
import { core, coreEvents } from '../connection.ts'
import { DOMException } from '../web/dom-exception.ts'
import { EventTarget, fire, type Handler } from '../web/events.ts'
import { setAttributes } from './attributes.ts'
import { TVChannel } from './channel.ts'
import {
  TVScanningStateChangedEvent,
  type TVCurrentChannelChangedEvent,
  type TVEITBroadcastedEvent,
  type TVEmergencyAlertedEvent,
} from './events.ts'
import { adoptSession, channelOn, listChannels, tunerOf } from './registry.ts'
import { openSession, type Target } from './session-link.ts'
import { TVTuner } from './tuner.ts'
import { readLocator, readTuning, type TVTuningParams } from './tuning-params.ts'

interface SourceEvents {
  scanningstatechanged: TVScanningStateChangedEvent
  /** On a physical tuner's source. */
  currentchannelchanged: TVCurrentChannelChangedEvent
  /** On a physical tuner's source. */
  eitbroadcasted: TVEITBroadcastedEvent
  /** On a physical tuner's source. */
  emergencyalerted: TVEmergencyAlertedEvent
  /** Yagi's own. */
  scanprogress: ScanProgress
}

export class TVSource extends EventTarget<SourceEvents> {
  onscanningstatechanged: Handler<TVScanningStateChangedEvent> = null
  onscanprogress: Handler<ScanProgress> = null
  declare readonly type: ChannelSource
  declare readonly types: readonly DeliverySystem[]
  #scan: ScanProgress | null = null

  /** @internal */
  constructor(type: ChannelSource) {
    super()
    setAttributes<TVSource>(this, { type, types: Object.freeze(type === 'input' ? [] : [...SOURCES[type]]) })
    coreEvents.on('scan', (event) => event.source === type && this.#takeScanEvent(event))
  }

  /** @internal */
  static update(source: TVSource, { types, scan }: SourceView): void {
    if (String(types) !== String(source.types)) setAttributes(source, { types: Object.freeze(types) })
    source.#scan = scan
  }

  /** Null unless it came from a physical tuner. */
  get tuner(): TVTuner | null {
    return null
  }

  get isScanning(): boolean {
    return this.#scan !== null
  }

  /** Yagi's own. Null unless it is scanning. */
  get scanProgress(): ScanProgress | null {
    return this.#scan
  }

  /** In order of number. */
  async getChannels(): Promise<TVChannel[]> {
    return listChannels(this.type, (view) => channelOn(this, view))
  }

  /** The one on the screen, then the app's own. */
  async getSessions(): Promise<TVTuner[]> {
    const sessions = (await core.call('sessions.list', {})).map(tunerOf)
    return sessions.filter(({ stream, currentSource }) => stream && currentSource?.type === this.type)
  }

  /** How many more sessions the hardware has room for. With 'record', decoders do not count. */
  getAdditionalSessions(quality: 'sd' | 'hd' | 'uhd' | 'record' = 'sd'): Promise<number> {
    return core.call('sessions.countAdditional', { source: this.type, quality })
  }

  /** Without a tuner, an app's first call takes the screen, and each later one opens a further session. */
  async tuneToChannel(channel: TVChannel, tuner?: TVTuner | null): Promise<TVTuner> {
    if (!(channel instanceof TVChannel)) throw new TypeError('tuneToChannel takes a TVChannel')
    return this.#tune({ channel: channel.id }, tuner)
  }

  /** Tunes by `dvb://` locator, or by frequency, scanned or not. */
  async tuneTo(params: TVTuningParams | string, tuner?: TVTuner | null): Promise<TVTuner> {
    const ids = readLocator(params)
    if (!ids) {
      const { serviceId, deliverySystem = this.#aerial, ...tuning } = readTuning(params)
      return this.#tune({ tuning: { ...tuning, deliverySystem }, serviceId }, tuner)
    }
    const channel = (await core.call('channels.list', { source: this.type })).find(
      ({ originalNetworkId, transportStreamId, serviceId }) =>
        originalNetworkId === ids.originalNetworkId &&
        transportStreamId === (ids.transportStreamId ?? transportStreamId) &&
        serviceId === ids.serviceId,
    )
    if (!channel) throw new DOMException('No channel has that locator', 'NotFoundError')
    return this.#tune({ channel: channel.id }, tuner)
  }

  /** Clears its channels first, unless `isRescanned` is false. */
  async startScanning(options?: { isRescanned?: boolean } | null): Promise<void> {
    const { isRescanned = true } = options ?? {}
    await core.call('scan.start', { source: this.#aerial, isRescanned: Boolean(isRescanned) })
  }

  async stopScanning(): Promise<void> {
    await core.call('scan.stop', { source: this.#aerial })
  }

  get #aerial(): SourceType {
    if (this.type !== 'input') return this.type
    throw new DOMException('The channels of inputs have no frequencies, and are not scanned', 'NotSupportedError')
  }

  async #tune(target: Target, given: TVTuner | null | undefined): Promise<TVTuner> {
    const tuner = given ?? this.tuner
    if (tuner === null) {
      const view = await openSession(target)
      const opened = tunerOf(view)
      TVTuner.linkOf(opened).takeTuned(view)
      return opened
    }
    if (!(tuner instanceof TVTuner)) throw new TypeError('The tuner must be a TVTuner')
    await TVTuner.linkOf(tuner).tune(target)
    adoptSession(tuner)
    return tuner
  }

  #takeScanEvent({ state, progress, channelsFound, channel: view }: ScanEvent): void {
    this.#scan = state === 'completed' || state === 'stopped' ? null : { progress, channelsFound }
    if (state === 'progress') return fire(this as TVSource, 'scanprogress', { progress, channelsFound })
    const channel = view && channelOn(this, view)
    this.dispatchEvent(new TVScanningStateChangedEvent('scanningstatechanged', { state, channel }))
  }
}
