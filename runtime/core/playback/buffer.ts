import { Emitter, NamedError } from '../../protocol/calls.ts'
import type { Channel } from '../../protocol/channels.ts'
import type { Programme } from '../../protocol/multiplex.ts'
import type { DiskFault, Extent, Tape } from '../../protocol/tapes.ts'
import type { Port } from '../port.ts'
import type { Receiver } from '../resources/receiver.ts'

/** The tape's time and the clock's may differ by this much before that is taken for a gap in reception. */
const GAP_MS = 2000
const MAX_ANCHORS = 1024

const CAUSES: Record<DiskFault, string> = {
  'no-space': 'there is no room for its buffer',
  'disk-slow': 'the disk is too slow',
  'disk-removed': 'the disk was removed',
  'disk-error': 'the disk cannot be written',
}

export function unavailability(fault: DiskFault): NamedError {
  const name = fault === 'no-space' ? 'QuotaExceededError' : 'NotReadableError'
  return new NamedError(name, `Time-shift is unavailable (${fault}): ${CAUSES[fault]}`)
}

/** A ring of one channel's latest packets, and when each part of it was on the air by the monotonic clock. */
export class Buffer extends Emitter<{ changed: null }> {
  readonly tape: Tape
  extent: Extent = { fromMs: 0, toMs: 0, sizeBytes: 0 }
  /** As it is being written. */
  programme: Programme | undefined
  fault: DiskFault | undefined
  #state: 'idle' | 'writing' | 'dropped' = 'idle'
  /** From `tapeMs` until the next, tape time is `offsetMs` behind the monotonic clock. */
  #anchors: { tapeMs: number; offsetMs: number }[] = []
  /** As the tape was last told. */
  #pmtPid: number | undefined
  readonly #subscriptions: (() => void)[]

  constructor(
    private readonly port: Port,
    readonly channel: Channel,
    private readonly receiver: Receiver,
    readonly capacityBytes: number,
  ) {
    super()
    this.tape = { kind: 'buffer', id: port.newId() }
    const isOurs = ({ kind, id }: Tape): boolean => kind === 'buffer' && id === this.tape.id
    this.#subscriptions = [
      port.on('tape.grew', ({ tape, extent }) => isOurs(tape) && this.#grow(extent)),
      port.on('tape.failed', ({ tape, fault }) => isOurs(tape) && this.#fail(fault)),
      port.on('drivers.restarted', () => {
        this.#pmtPid = undefined
        this.#follow()
      }),
      receiver.on('multiplex', () => this.#follow()),
    ]
  }

  get isWriting(): boolean {
    return this.#state === 'writing' && !this.fault
  }

  start(): void {
    if (this.#state !== 'idle') return
    this.#state = 'writing'
    this.#follow()
  }

  drop(): void {
    if (this.#state === 'dropped') return
    for (const unsubscribe of this.#subscriptions) unsubscribe()
    // There may be nothing to stop, as when it found no room.
    if (this.#state === 'writing') this.port.call('tape.stop', { tape: this.tape }).catch(() => {})
    this.#state = 'dropped'
  }

  airedAt(tapeMs: number): number {
    const anchor = this.#anchors.findLast((other) => other.tapeMs <= tapeMs) ?? this.#anchors[0]
    return tapeMs + (anchor?.offsetMs ?? this.port.monotonicMs)
  }

  /** A time in a gap gives the first that follows. */
  tapeMsAt(airedMs: number): number {
    const at = this.#anchors.findLastIndex(({ tapeMs, offsetMs }) => tapeMs + offsetMs <= airedMs)
    const [anchor, next] = [this.#anchors[at], this.#anchors[at + 1]]
    const { fromMs, toMs } = this.extent
    return anchor ? Math.max(fromMs, Math.min(airedMs - anchor.offsetMs, next?.tapeMs ?? toMs)) : fromMs
  }

  #follow(): void {
    const { multiplex, tuner } = this.receiver
    const { serviceId } = this.channel
    const { pmtPid, programme } = multiplex?.services.find((service) => service.serviceId === serviceId) ?? {}
    if (!this.isWriting || !programme || pmtPid === undefined) return
    this.programme = programme
    const [before, tables] = [this.#pmtPid, { tape: this.tape, pmtPid }]
    if (pmtPid === before) return
    this.#pmtPid = pmtPid
    const transportStreamId = multiplex?.transportStreamId ?? this.channel.transportStreamId
    const work =
      before !== undefined
        ? this.port.call('tape.update', tables)
        : this.port.call('tape.start', { ...tables, tuner, transportStreamId, serviceId })
    work.catch(({ name }: Error) => {
      if (name !== 'AbortError') this.#fail(name === 'QuotaExceededError' ? 'no-space' : 'disk-error')
    })
  }

  #grow(extent: Extent): void {
    const offsetMs = this.port.monotonicMs - extent.toMs
    const last = this.#anchors.at(-1)
    if (extent.toMs > this.extent.toMs && (!last || Math.abs(offsetMs - last.offsetMs) > GAP_MS))
      this.#anchors = [...this.#anchors.slice(1 - MAX_ANCHORS), { tapeMs: this.extent.toMs, offsetMs }]
    this.extent = extent
    this.emit('changed', null)
  }

  #fail(fault: DiskFault): void {
    if (!this.isWriting) return
    this.fault = fault
    this.emit('changed', null)
  }
}
