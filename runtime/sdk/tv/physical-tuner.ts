// The tuner-centric model of Firefox OS. Such a tuner takes a session when it is first tuned,
// and the core still chooses the hardware, so that two on one multiplex share it.

import { sourceOf, type ChannelSource, type SourceType } from '../../protocol/channels.ts'
import type { DeliverySystem } from '../../protocol/drivers.ts'
import type { TunerView } from '../../protocol/viewing.ts'
import { core } from '../connection.ts'
import type { Handler } from '../web/events.ts'
import { intern } from './attributes.ts'
import type { TVChannel } from './channel.ts'
import type { TVCurrentChannelChangedEvent, TVEITBroadcastedEvent, TVEmergencyAlertedEvent } from './events.ts'
import { SessionLink } from './session-link.ts'
import { TVSource } from './source.ts'
import { TVTuner } from './tuner.ts'

/** Unlike any session's. */
export function idOf({ id }: TunerView): string {
  return `tuner-${id}`
}

export class TunerSource extends TVSource {
  oncurrentchannelchanged: Handler<TVCurrentChannelChangedEvent> = null
  oneitbroadcasted: Handler<TVEITBroadcastedEvent> = null
  onemergencyalerted: Handler<TVEmergencyAlertedEvent> = null
  readonly #tuner: PhysicalTuner

  /** @internal */
  constructor(type: ChannelSource, tuner: PhysicalTuner) {
    super(type)
    this.#tuner = tuner
  }

  override get tuner(): PhysicalTuner {
    return this.#tuner
  }

  get currentChannel(): TVChannel | null {
    const channel = this.#tuner.currentChannel
    return channel?.source === this ? channel : null
  }

  override async getChannels(): Promise<TVChannel[]> {
    if (this.isScanning) throw new DOMException('The source is scanning', 'InvalidStateError')
    return super.getChannels()
  }

  async setCurrentChannel(number: string): Promise<void> {
    const channel = (await this.getChannels()).find((other) => other.number === String(number))
    if (!channel) throw new DOMException(`There is no channel ${number}`, 'NotFoundError')
    await this.tuneToChannel(channel)
  }
}

export class PhysicalTuner extends TVTuner {
  declare readonly currentSource: TunerSource | null
  readonly #systems: DeliverySystem[]
  readonly #sourceOf: (type: ChannelSource) => TunerSource

  /** @internal */
  constructor(view: TunerView) {
    const sources = new Map<ChannelSource, TunerSource>()
    const ownSourceOf = (type: ChannelSource): TunerSource => intern(sources, type, () => new TunerSource(type, this))
    super(idOf(view), new SessionLink(), ownSourceOf)
    this.#systems = view.deliverySystems
    this.#sourceOf = ownSourceOf
  }

  /** The `type` of each of its sources. */
  getSupportedSourceTypes(): SourceType[] {
    return [...new Set(this.#systems.map(sourceOf))]
  }

  /** Those with channels come first. */
  async getSources(): Promise<TunerSource[]> {
    return (await core.call('sources.list', {})).flatMap((view) => {
      const types = view.types.filter((system) => this.#systems.includes(system))
      if (!types.length) return []
      const source = this.#sourceOf(view.type)
      TVSource.update(source, { ...view, types })
      return source
    })
  }

  /** Stops what it was playing from another source. */
  async setCurrentSource(type: string): Promise<void> {
    const source = (await this.getSources()).find((other) => [other.type, ...other.types].some((name) => name === type))
    if (!source) throw new DOMException(`The tuner does not receive ${type}`, 'NotSupportedError')
    if (source !== this.currentSource) await this.stop()
    TVTuner.takeSource(this, source)
  }

  override async stop(): Promise<void> {
    await super.stop()
    TVTuner.linkOf(this).unlink()
  }
}
