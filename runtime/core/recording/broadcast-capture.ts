import type { Channel } from '../../protocol/channels.ts'
import type { Scrambling } from '../../protocol/ci.ts'
import type { RecordingFault } from '../../protocol/recordings.ts'
import type { Extent, Tape } from '../../protocol/tapes.ts'
import type { Basis } from '../basis.ts'
import type { Allocation } from '../ci/allocation.ts'
import type { Lease } from '../resources/arbiter.ts'
import type { Capture, CaptureListener } from './capture.ts'

/** Long enough for a tuner to lock, and for the PAT and the PMT to come round many times. */
const PATIENCE_MS = 10_000
/** A tape that would not start is tried again, as the drivers may be on their way back. */
const RETRY_MS = 2000
const MAX_RETRIES = 5
const WATCHABLE: Scrambling['state'][] = ['clear', 'pending', 'descrambled']

export interface Equipment extends Pick<Basis, 'port' | 'arbiter' | 'channels'> {
  ci: Allocation
}

export interface Order {
  tape: Tape
  channelId: string
  /** Asked when the tape starts, since a buffer moves on meanwhile. */
  keep(): { buffer: number; fromMs: number } | undefined
}

/** A tuner, a place in a CI module if need be, and a tape. */
export class BroadcastCapture implements Capture {
  #held: { lease: Lease; channel: Channel; release(): void } | undefined
  /** Counts along the channel's frequencies. */
  #reception = 0
  /** The PID of the PMT as the tape was last told, while it is being written. */
  #written: number | undefined
  #hasStarted = false
  #retries = 0
  #isScrambled = false
  #isOverdue = false
  #cancelOverdue: (() => void) | undefined
  #cancelRetry: (() => void) | undefined
  readonly #subscriptions: (() => void)[]

  constructor(
    private readonly equipment: Equipment,
    private readonly order: Order,
    private readonly listener: CaptureListener,
  ) {
    const { port, arbiter, channels } = equipment
    this.#subscriptions = [
      arbiter.on('changed', () => this.#acquire()),
      channels.on('changed', () => this.#acquire()),
      // The tape is started again when the receiver has its lock back.
      port.on('drivers.restarted', () => {
        this.#written = undefined
        listener.changed()
      }),
      port.on('tape.failed', ({ tape, fault }) => {
        if (tape.kind === order.tape.kind && tape.id === order.tape.id) listener.failed(fault)
      }),
    ]
    this.#acquire()
  }

  get fault(): RecordingFault | undefined {
    if (!this.#held) return this.equipment.channels.lastKnown(this.order.channelId) ? 'no-tuner' : 'no-signal'
    if (this.#held.lease.receiver.signal.state === 'no-signal' || this.#isOverdue) return 'no-signal'
    if (this.#hasStarted && this.#written === undefined) return 'interrupted'
    return this.#isScrambled ? 'scrambled' : undefined
  }

  setScrambling({ state }: Scrambling): void {
    this.#isScrambled = !WATCHABLE.includes(state)
    this.listener.changed()
  }

  async stop(): Promise<Extent | undefined> {
    for (const unsubscribe of this.#subscriptions) unsubscribe()
    const stopping = this.#stopTape()
    this.#letGo()
    return stopping
  }

  async #stopTape(): Promise<Extent | undefined> {
    this.#written = undefined
    if (!this.#hasStarted) return undefined
    // A tape whose disk has gone cannot be measured. Its entry keeps the last size that was told.
    return this.equipment.port.call('tape.stop', { tape: this.order.tape }).catch(() => undefined)
  }

  #acquire(): void {
    if (this.#held) return
    const { arbiter, channels, ci } = this.equipment
    const channel = channels.lastKnown(this.order.channelId)
    const tuning = channel?.receptions[this.#reception % channel.receptions.length]
    const lease = tuning && arbiter.acquire(tuning, { use: 'recording', onLost: () => this.#leaveTuner() })
    if (!lease) return void (this.#reception = 0)
    const subscriptions = [
      lease.receiver.on('signal', () => this.#review()),
      lease.receiver.on('multiplex', () => this.#review()),
    ]
    const release = (): void => {
      for (const unsubscribe of subscriptions) unsubscribe()
      ci.remove(this)
      lease.release()
    }
    this.#held = { lease, channel, release }
    ci.add(this, channel, lease.receiver, { use: 'recording' })
    this.#review()
  }

  #letGo(): void {
    this.#held?.release()
    this.#held = undefined
    this.#cancelRetry?.()
    this.#cancelRetry = undefined
    this.#stopWaiting()
  }

  /** The tape stops first, lest it take in whatever the tuner is given to next. The arbiter's next change follows. */
  #leaveTuner(): void {
    if (this.#written !== undefined) void this.#stopTape()
    this.#letGo()
    this.listener.changed()
  }

  #stopWaiting(): void {
    this.#cancelOverdue?.()
    this.#cancelOverdue = undefined
  }

  /** It tries the channel's next frequency, or the one that a rescan has moved it to. */
  #giveUpWaiting(): void {
    this.#isOverdue = true
    this.#cancelOverdue = undefined
    const [tried, now] = [this.#held?.channel, this.equipment.channels.lastKnown(this.order.channelId)]
    const frequencies = [tried, now].flatMap((channel) => channel?.receptions ?? []).map((each) => each.frequencyHz)
    if (new Set(frequencies).size < 2) return this.#review()
    this.#reception++
    this.#leaveTuner()
  }

  #review(): void {
    if (!this.#held) return
    const { port } = this.equipment
    const { tape } = this.order
    const { lease, channel } = this.#held
    const { tuner, signal, multiplex } = lease.receiver
    const { serviceId } = channel
    const { programme, pmtPid } = multiplex?.services.find((service) => service.serviceId === serviceId) ?? {}
    this.listener.changed()
    if (signal.state !== 'locked' || !programme || pmtPid === undefined) {
      this.#cancelOverdue ??= port.after(PATIENCE_MS, () => this.#giveUpWaiting())
      return
    }
    this.#stopWaiting()
    this.#isOverdue = false
    const before = this.#written
    if (before === pmtPid || this.#cancelRetry) return
    this.#written = pmtPid
    const transportStreamId = multiplex?.transportStreamId ?? channel.transportStreamId
    const keep = this.#hasStarted || this.#retries ? undefined : this.order.keep()
    this.#hasStarted = true
    const writing =
      before !== undefined
        ? port.call('tape.update', { tape, pmtPid })
        : port.call('tape.start', { tape, tuner, transportStreamId, serviceId, pmtPid, keep })
    writing.then(
      () => (this.#retries = 0),
      () => lease === this.#held?.lease && this.#retry(),
    )
  }

  #retry(): void {
    this.#written = undefined
    if (++this.#retries > MAX_RETRIES) return this.listener.failed('disk-error')
    this.listener.changed()
    this.#cancelRetry ??= this.equipment.port.after(RETRY_MS, () => {
      this.#cancelRetry = undefined
      this.#review()
    })
  }
}
