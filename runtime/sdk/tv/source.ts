import {
  SOURCES,
  type SourceType,
  type ScanEvent,
  type ScanProgress,
  type SourceView,
} from '../../protocol/channels.ts'
import type { DeliverySystem } from '../../protocol/drivers.ts'
import { core } from '../connection.ts'
import { EventTarget, fire, type Handler } from '../web/events.ts'
import { TVChannel } from './channel.ts'
import { channelOf, tunerOf } from './registry.ts'
import type { TVTuner } from './tuner.ts'

interface SourceEvents {
  scanningstatechanged: { state: Exclude<ScanEvent['state'], 'progress'>; channel: TVChannel | null }
  /** Yagi's own. */
  scanprogress: ScanProgress
}

export class TVSource extends EventTarget<SourceEvents> {
  onscanningstatechanged: Handler<SourceEvents['scanningstatechanged']> = null
  onscanprogress: Handler<ScanProgress> = null
  #types: DeliverySystem[]
  #scan: ScanProgress | null = null

  constructor(readonly type: SourceType) {
    super()
    this.#types = [...SOURCES[type]]
  }

  /** @internal */
  static update(source: TVSource, { types, scan }: SourceView): TVSource {
    source.#types = types
    source.#scan = scan
    return source
  }

  /** @internal */
  static takeScanEvent(source: TVSource, { state, progress, channelsFound, channel }: ScanEvent): void {
    source.#scan = state === 'completed' || state === 'stopped' ? null : { progress, channelsFound }
    if (state === 'progress') fire(source, 'scanprogress', { progress, channelsFound })
    else fire(source, 'scanningstatechanged', { state, channel: channel ? channelOf(channel) : null })
  }

  get types(): DeliverySystem[] {
    return this.#types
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
    return (await core.call('channels.list', { source: this.type })).map(channelOf)
  }

  async getSessions(): Promise<TVTuner[]> {
    const sessions = await core.call('sessions.list', {})
    return sessions.filter(({ channel }) => channel?.source === this.type).map(tunerOf)
  }

  /** Without a tuner, it tunes the one on the screen. */
  async tuneToChannel(channel: TVChannel, tuner?: TVTuner): Promise<TVTuner> {
    if (!(channel instanceof TVChannel)) throw new TypeError('tuneToChannel takes a TVChannel')
    return tunerOf(await core.call('sessions.tune', { channel: channel.id, session: tuner?.stream.session }))
  }

  async startScanning({ isRescanned = false } = {}): Promise<void> {
    await core.call('scan.start', { source: this.type, isRescanned })
  }

  async stopScanning(): Promise<void> {
    await core.call('scan.stop', { source: this.type })
  }
}
