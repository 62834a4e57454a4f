import { Emitter, NamedError } from '../../protocol/calls.ts'
import {
  SOURCES,
  SOURCE_TYPES,
  sourceOf,
  type Channel,
  type SourceType,
  type ScanEvent,
  type ScanProgress,
  type Signal,
  type SourceView,
} from '../../protocol/channels.ts'
import type { Boot, KnownMultiplex } from '../../protocol/core.ts'
import type { DeliverySystem, Tuning } from '../../protocol/drivers.ts'
import { tuningKey, tuningOf } from '../../protocol/tuning.ts'
import type { Port } from '../port.ts'
import type { Arbiter, Lease } from '../resources/arbiter.ts'
import type { SettingsStore } from '../settings.ts'
import type { Screen } from '../viewing/screen.ts'
import { bandPlan } from './band-plans.ts'
import { viewOf, type ChannelList } from './channel-list.ts'
import { dwell, type Dwell } from './dwell.ts'
import { Itinerary, isSameCarrier } from './itinerary.ts'

interface Scan extends ScanProgress {
  source: SourceType
  itinerary: Itinerary
  isStopped: boolean
  foundIds: Set<string>
  dwell?: Dwell
  ended?: Promise<unknown>
}

/** A tuner on one frequency of a scan. */
interface Stay {
  lease: Lease
  dwell: Dwell
  isLost: boolean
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
  sources(): (SourceView & { type: SourceType })[] {
    const scan = this.#scan
    const views = SOURCE_TYPES.map((type) => ({
      type,
      types: this.#systemsOf(type),
      scan: scan?.source === type ? { progress: scan.progress, channelsFound: scan.channelsFound } : null,
    })).filter(({ types }) => types.length)
    const inUse = new Set(this.channels.broadcast.map(({ source }) => source))
    return [...views.filter(({ type }) => inUse.has(type)), ...views.filter(({ type }) => !inUse.has(type))]
  }

  start(source: SourceType, isRescanned: boolean): void {
    if (!this.#systemsOf(source).length) throw new NamedError('NotSupportedError', `No tuner receives ${source}`)
    this.#requireIdle()
    // A viewer who has scanned in first-time set-up has chosen the sources, so the next start scans no others.
    if (this.settings.get('scannedAir') === undefined) this.settings.set('scannedAir', this.boot.air.id)
    this.port.detach(this.#run(source, isRescanned).finally(() => this.screen.resume()))
  }

  /** Scans only these, and what they point to if it follows the network. Gives the channels found. */
  async scanTunings(tunings: Tuning[], followsNetwork: boolean): Promise<Channel[]> {
    const sources = new Set(tunings.flatMap((tuning) => this.#sourceOf(tuning) ?? []))
    if (!sources.size) throw new NamedError('NotSupportedError', `No tuner receives ${tunings[0]?.deliverySystem}`)
    this.#requireIdle()
    const foundIds = new Set<string>()
    const unsubscribe = this.on('scan', ({ channel }) => channel && foundIds.add(channel.id))
    for (const source of sources) if (!(await this.#run(source, false, tunings, followsNetwork))) break
    unsubscribe()
    this.screen.resume()
    return this.channels.broadcast.filter(({ id }) => foundIds.has(id))
  }

  /** The signal on one frequency. Nothing is stored. */
  async measure(tuning: Tuning): Promise<Signal> {
    if (!this.#sourceOf(tuning)) throw new NamedError('NotSupportedError', `No tuner receives ${tuning.deliverySystem}`)
    this.#requireIdle()
    const stay = this.#borrowTuner(tuning, 0)
    await stay?.dwell.done
    const signal = stay && !stay.isLost ? stay.lease.receiver.signal : undefined
    stay?.lease.release()
    if (!this.isBusy) this.screen.resume()
    if (!signal) throw new NamedError('InvalidStateError', 'Every tuner is in use')
    return signal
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

  #requireIdle(): void {
    if (this.isBusy) throw new NamedError('InvalidStateError', 'A scan is already under way')
  }

  /** True if it ran to the end. */
  #run(
    source: SourceType,
    isRescanned: boolean,
    tunings = this.#plan(source),
    followsNetwork = true,
  ): Promise<boolean> {
    const itinerary = new Itinerary(this.#systemsOf(source), this.arbiter.dishes, tunings, followsNetwork)
    const scan: Scan = (this.#scan = {
      source,
      itinerary,
      progress: 0,
      channelsFound: 0,
      isStopped: false,
      foundIds: new Set(),
    })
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
    const { itinerary } = scan
    for (let tuning = itinerary.next(); tuning; tuning = itinerary.next()) {
      this.#report(scan, 'progress')
      await this.#visit(scan, tuning, this.#borrowTuner(tuning, tuning.loopMs))
      if (scan.isStopped) return
      // A share of what is left, so that it never falls when the network names more frequencies.
      scan.progress += (1 - scan.progress) / (itinerary.remaining + 1)
    }
    scan.progress = 1
  }

  /** A scan that loses its tuner tries the frequency again on another, and stops if there is none. */
  async #visit(scan: Scan, tuning: KnownMultiplex, stay: Stay | undefined): Promise<void> {
    if (!stay) return void (scan.isStopped = true)
    const { lease } = stay
    scan.dwell = stay.dwell
    const quality = await stay.dwell.done
    if (stay.isLost && !scan.isStopped) return this.#visit(scan, tuning, this.#stayAt(tuning, tuning.loopMs))
    const { multiplex } = lease.receiver
    // A shared tuner that has lost its signal still has the tables from before.
    if (multiplex && quality !== undefined && !scan.isStopped) {
      const reception = { ...tuningOf(tuning), quality, networkName: multiplex.networkName }
      scan.itinerary.lockedAt(tuning, multiplex)
      for (const channel of this.channels.add(scan.source, reception, multiplex)) {
        if (scan.foundIds.has(channel.id)) continue
        scan.channelsFound = scan.foundIds.add(channel.id).size
        this.#report(scan, 'scanned', channel)
      }
    }
    lease.release()
  }

  /** The viewer asked for the scan, so with no tuner to spare the picture gives way. */
  #borrowTuner(tuning: Tuning, loopMs?: number): Stay | undefined {
    if (!this.arbiter.receives(tuning.deliverySystem)) return undefined
    if (!this.arbiter.canAcquire(tuning, { use: 'scan' })) this.screen.session.stop()
    return this.#stayAt(tuning, loopMs)
  }

  #stayAt(tuning: Tuning, loopMs?: number): Stay | undefined {
    const lease = this.arbiter.acquire(tuning, { use: 'scan', onLost })
    if (!lease) return undefined
    const stay: Stay = { lease, dwell: dwell(this.port, lease.receiver, loopMs), isLost: false }
    return stay

    function onLost(): void {
      stay.isLost = true
      stay.dwell.cancel()
    }
  }

  #systemsOf(source: SourceType): DeliverySystem[] {
    return SOURCES[source].filter((system) => this.arbiter.receives(system))
  }

  #sourceOf({ deliverySystem }: Tuning): SourceType | undefined {
    return this.arbiter.receives(deliverySystem) ? sourceOf(deliverySystem) : undefined
  }

  /** What the air is known to carry, where channels were found before (perhaps by hand), and the country's bands. */
  #plan(source: SourceType): KnownMultiplex[] {
    const receptions = this.channels.of(source).flatMap((channel) => channel.receptions)
    const former = new Map(receptions.map((reception) => [tuningKey(reception), tuningOf(reception)]))
    const plan = [...this.boot.air.multiplexes]
    for (const tunings of [[...former.values()], bandPlan(this.boot.country)])
      plan.push(...tunings.filter((tuning) => !plan.some((other) => isSameCarrier(other, tuning))))
    return plan.sort((a, b) => a.frequencyHz - b.frequencyHz)
  }

  #report({ source, progress, channelsFound }: Scan, state: ScanEvent['state'], channel?: Channel): void {
    this.emit('scan', { source, state, progress, channelsFound, channel: channel && viewOf(channel) })
  }
}
