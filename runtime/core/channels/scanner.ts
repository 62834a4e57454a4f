import { Emitter, NamedError } from '../../protocol/calls.ts'
import {
  SOURCES,
  SOURCE_TYPES,
  type Channel,
  type SourceType,
  type ScanEvent,
  type ScanProgress,
  type SourceView,
} from '../../protocol/channels.ts'
import type { Boot, KnownMultiplex } from '../../protocol/core.ts'
import type { DeliverySystem } from '../../protocol/drivers.ts'
import type { Port } from '../port.ts'
import type { Arbiter, Lease } from '../resources/arbiter.ts'
import { isSameTuning } from '../resources/receiver.ts'
import type { SettingsStore } from '../settings.ts'
import type { Screen } from '../viewing/screen.ts'
import { bandPlan } from './band-plans.ts'
import { viewOf, type ChannelList } from './channel-list.ts'
import { dwell, type Dwell } from './dwell.ts'

interface Scan extends ScanProgress {
  source: SourceType
  isStopped: boolean
  foundIds: Set<string>
  dwell?: Dwell
  ended?: Promise<unknown>
}

/** Searches one source at a time for channels. */
export class Scanner extends Emitter<{ scan: ScanEvent }> {
  #scan: Scan | undefined
  #scanOfAll: Promise<void> | undefined

  constructor(
    private readonly port: Port,
    private readonly boot: Boot,
    private readonly arbiter: Arbiter,
    private readonly channels: ChannelList,
    private readonly screen: Screen,
    private readonly settings: SettingsStore,
  ) {
    super()
  }

  get isBusy(): boolean {
    return Boolean(this.#scan ?? this.#scanOfAll)
  }

  /** Those with channels come first. */
  sources(): SourceView[] {
    const scan = this.#scan
    const isEmpty = (source: SourceType): number => Number(!this.channels.of(source).length)
    return SOURCE_TYPES.filter((type) => this.#systemsOf(type).length)
      .sort((a, b) => isEmpty(a) - isEmpty(b))
      .map((type) => ({
        type,
        types: this.#systemsOf(type),
        scan: scan?.source === type ? { progress: scan.progress, channelsFound: scan.channelsFound } : null,
      }))
  }

  start(source: SourceType, isRescanned: boolean): void {
    if (!this.#systemsOf(source).length) throw new NamedError('NotSupportedError', `No tuner receives ${source}`)
    if (this.isBusy) throw new NamedError('InvalidStateError', 'A scan is already under way')
    this.port.detach(this.#run(source, isRescanned).finally(() => this.screen.resume()))
  }

  async stop(source: SourceType): Promise<void> {
    const scan = this.#scan
    if (scan?.source !== source) return
    scan.isStopped = true
    scan.dwell?.cancel()
    await scan.ended
  }

  scanAll(): Promise<void> {
    this.#scanOfAll ??= this.#runAll().finally(() => {
      this.#scanOfAll = undefined
      this.screen.resume()
    })
    return this.#scanOfAll
  }

  async #runAll(): Promise<void> {
    if (this.#scan) await this.#scan.ended
    const isNewAir = this.settings.get('scannedAir') !== this.boot.air.id
    for (const { type } of this.sources()) if (!(await this.#run(type, isNewAir))) return
    this.settings.set('scannedAir', this.boot.air.id)
  }

  /** True if it ran to the end. */
  #run(source: SourceType, isRescanned: boolean): Promise<boolean> {
    const scan: Scan = (this.#scan = { source, progress: 0, channelsFound: 0, isStopped: false, foundIds: new Set() })
    const ended = this.#sweep(scan, isRescanned).then(() => {
      this.#scan = undefined
      this.channels.settle(scan.isStopped ? 'restore' : 'drop')
      this.#report(scan, scan.isStopped ? 'stopped' : 'completed')
      return !scan.isStopped
    })
    scan.ended = ended
    return ended
  }

  async #sweep(scan: Scan, isRescanned: boolean): Promise<void> {
    if (isRescanned) {
      this.channels.clear(scan.source)
      this.#report(scan, 'cleared')
    }
    const plan = this.#plan(scan.source)
    for (const [index, tuning] of plan.entries()) {
      this.#report(scan, 'progress')
      const lease = this.#borrowTuner(tuning)
      if (lease) await this.#visit(scan, lease, tuning)
      else scan.isStopped = true
      if (scan.isStopped) return
      scan.progress = (index + 1) / plan.length
    }
  }

  async #visit(scan: Scan, lease: Lease, { deliverySystem, frequencyHz, loopMs }: KnownMultiplex): Promise<void> {
    scan.dwell = dwell(this.port, lease.receiver, loopMs)
    const quality = await scan.dwell.done
    const { multiplex } = lease.receiver
    // A shared tuner that has lost its signal still has the tables from before.
    if (multiplex && quality !== undefined && !scan.isStopped) {
      for (const channel of this.channels.add(scan.source, { deliverySystem, frequencyHz, quality }, multiplex)) {
        if (scan.foundIds.has(channel.id)) continue
        scan.channelsFound = scan.foundIds.add(channel.id).size
        this.#report(scan, 'scanned', channel)
      }
    }
    lease.release()
  }

  /** The viewer asked for the scan, so with no tuner to spare the picture gives way. */
  #borrowTuner(tuning: KnownMultiplex): Lease | undefined {
    const spare = this.arbiter.acquire(tuning)
    if (spare) return spare
    this.screen.session.stop()
    return this.arbiter.acquire(tuning)
  }

  #systemsOf(source: SourceType): DeliverySystem[] {
    return SOURCES[source].filter((system) =>
      this.boot.hardware.tuners.some((tuner) => tuner.deliverySystems.includes(system)),
    )
  }

  #plan(source: SourceType): KnownMultiplex[] {
    const known = this.boot.air.multiplexes
    const others = bandPlan(source).filter((tuning) => !known.some((multiplex) => isSameTuning(multiplex, tuning)))
    const systems = this.#systemsOf(source)
    return [...known, ...others]
      .filter((tuning) => systems.includes(tuning.deliverySystem))
      .sort((a, b) => a.frequencyHz - b.frequencyHz)
  }

  #report({ source, progress, channelsFound }: Scan, state: ScanEvent['state'], channel?: Channel): void {
    this.emit('scan', { source, state, progress, channelsFound, channel: channel && viewOf(channel) })
  }
}
