import type { Recording, RecordingFault } from '../../protocol/recordings.ts'
import type { Rating } from '../../protocol/tables.ts'
import type { Extent } from '../../protocol/tapes.ts'
import type { Basis } from '../basis.ts'
import type { Guide } from '../guide/guide.ts'
import type { Library } from '../library/library.ts'
import { NoRoom } from '../library/storage.ts'
import type { Capture, CaptureListener, CaptureSource } from './capture.ts'
import { statusOf, type Status } from './running-status.ts'

/** How far from its listed times a programme is followed. */
export const MAX_OVERRUN_MS = 3 * 3_600_000
/** A start later than this has lost some of the programme. */
const LATE_MS = 30_000
const MAX_RATINGS = 64
/** The wait before a disk is tried again. It doubles with each failure to write, as each try takes a tuner. */
const DISK_WAIT_MS = 5000
const MAX_DISK_WAIT_MS = 2 * 60_000

export interface Workshop extends Pick<Basis, 'port' | 'channels'> {
  guide: Guide
  library: Library
  source: CaptureSource
}

export type Phase = 'early' | 'padding' | 'programme' | 'over'

type State =
  | { is: 'idle' }
  | { is: 'making-room' }
  | { is: 'capturing'; capture: Capture }
  | { is: 'awaiting-disk'; cancel(): void }

/** One entry, from its booking to its end. */
export class Job {
  /** The viewer would rather keep the tuner. */
  isDeclined = false
  #state: State = { is: 'idle' }
  #status: Status | undefined
  /** When it was last signalled as running or awaited, by the TV's clock. */
  #signalledUntilMs = -Infinity
  /** By the monotonic clock, so that it ends whatever the TV's clock does. */
  #deadlineMs = Infinity
  /** The tape's last stop, which has yet to be written to the entry. */
  #closing = Promise.resolve()
  #diskWaitMs: number | undefined

  constructor(
    private readonly workshop: Workshop,
    readonly id: number,
    private readonly changed: () => void,
    /** By the TV's clock. Nothing before it can have been missed. */
    private bookedAtMs = -Infinity,
    /** It was asked for as "now", whatever the clock says. */
    readonly isInstant = false,
  ) {}

  get entry(): Recording {
    const entry = this.workshop.library.find(this.id)
    if (!entry) throw new Error(`Recording ${this.id} has gone from under its job`)
    return entry
  }

  get isUnderWay(): boolean {
    return this.#state.is !== 'idle'
  }

  /** One that a restart has cut short had its tuner first. One that lost its disk has given its tuner up. */
  get hasClaim(): boolean {
    return this.isUnderWay || (this.entry.state === 'recording' && this.#diskWaitMs === undefined)
  }

  get opensMs(): number {
    return this.entry.startMs - this.entry.paddingBeforeMs
  }

  /** The times at which its phase may change by itself. */
  get momentsMs(): number[] {
    const { startMs, endMs } = this.entry
    return [this.opensMs, startMs, endMs, endMs + MAX_OVERRUN_MS, this.#closesMs]
  }

  /** It never ends before its listed end, so that a break for the news does not cut it short. */
  phaseAt(nowMs: number): Phase {
    const { startMs, endMs } = this.entry
    if (this.workshop.port.monotonicMs >= this.#deadlineMs) return 'over'
    if (nowMs < startMs - MAX_OVERRUN_MS) return 'early'
    if (this.#status === 'running' && nowMs < endMs + MAX_OVERRUN_MS) return 'programme'
    if (nowMs < startMs) return nowMs >= this.opensMs || this.isUnderWay ? 'padding' : 'early'
    if (nowMs < endMs || (this.#status && nowMs < endMs + MAX_OVERRUN_MS)) return 'programme'
    return nowMs < this.#closesMs ? 'padding' : 'over'
  }

  /** Takes in what the broadcaster says now. */
  listen(nowMs: number): void {
    const { channels, guide, port } = this.workshop
    const { event, channel, endMs } = this.entry
    const service = channels.lastKnown(channel.id)
    const signalled = service && guide.signalled(service)
    const before = this.#status
    this.#status = event && signalled && statusOf(event, signalled)
    if (before ?? this.#status) this.#signalledUntilMs = Math.min(nowMs, endMs + MAX_OVERRUN_MS)
    if (this.#state.is !== 'capturing' || !service) return
    this.#noteRatings(this.#state.capture.ratings ?? [])
    port.detach(guide.nowNext(service).then(({ now }) => this.#noteRatings(now?.ratings ?? [])))
  }

  /** For a clock that has jumped under a recording which was never booked by it. */
  shift(byMs: number): void {
    const { startMs, endMs } = this.entry
    this.bookedAtMs += byMs
    this.#signalledUntilMs += byMs
    this.#update({ startMs: startMs + byMs, endMs: endMs + byMs })
  }

  start(nowMs: number): void {
    if (this.isUnderWay) return
    const { port, library } = this.workshop
    const { disk, startMs, endMs, paddingBeforeMs, paddingAfterMs } = this.entry
    const state = (this.#state = { is: 'making-room' })
    const isLate = nowMs > Math.max(startMs, this.bookedAtMs) + LATE_MS && this.#status !== 'awaited'
    if (isLate) this.noteFault('missed')
    this.#deadlineMs = port.monotonicMs + paddingBeforeMs + endMs - startMs + paddingAfterMs + 2 * MAX_OVERRUN_MS
    const room = this.#closing.then(() => library.makeRoom(disk))
    port.detach(
      room.then(
        (given) => state === this.#state && this.#capture(given),
        (error: unknown) => state === this.#state && this.fail(error instanceof NoRoom ? error.fault : 'disk-error'),
      ),
    )
  }

  /** The first is kept, as the cause of what follows. */
  noteFault(fault = this.#state.is === 'capturing' ? this.#state.capture.fault : undefined): void {
    if (fault && !this.entry.fault) this.#update({ fault })
  }

  /** A full disk ends it. Any other may come back while the programme is on. */
  fail(fault: RecordingFault): void {
    if (this.#state.is === 'awaiting-disk') return
    void this.#close(fault === 'no-space' ? { state: 'stopped', fault } : { fault })
    if (fault !== 'no-space') this.#awaitDisk(fault)
    this.changed()
  }

  /** It goes back to waiting, and will add to the same tape. */
  suspend(): void {
    if (this.isUnderWay || this.entry.state === 'recording') void this.#close({ state: 'scheduled' })
  }

  /** Resolves when the tape is closed, and its size is in the entry. */
  finish(): Promise<void> {
    return this.#close({ state: 'stopped' })
  }

  get #closesMs(): number {
    const { endMs, paddingAfterMs } = this.entry
    return Math.max(endMs, this.#signalledUntilMs) + paddingAfterMs
  }

  #awaitDisk(fault: RecordingFault): void {
    const lastMs = fault === 'disk-removed' ? undefined : this.#diskWaitMs
    this.#diskWaitMs = lastMs ? Math.min(2 * lastMs, MAX_DISK_WAIT_MS) : DISK_WAIT_MS
    const cancel = this.workshop.port.after(this.#diskWaitMs, () => {
      this.#state = { is: 'idle' }
      this.changed()
    })
    this.#state = { is: 'awaiting-disk', cancel }
  }

  #capture(disk: string): void {
    this.#update({ state: 'recording', disk })
    const listener: CaptureListener = {
      changed: this.changed,
      failed: (fault) => this.fail(fault),
      ended: (fault) => {
        this.noteFault(fault)
        void this.#close({ state: 'stopped' }, fault)
        this.changed()
      },
    }
    this.#state = { is: 'capturing', capture: this.workshop.source.open(this.entry, this.opensMs, listener) }
    this.#recallRatings()
    this.changed()
  }

  /** For the part that a time-shift buffer may give. */
  #recallRatings(): void {
    const { port, channels, guide } = this.workshop
    const service = channels.lastKnown(this.entry.channel.id)
    if (!service) return
    const reading = guide.events(service, { fromMs: this.opensMs, toMs: guide.clock.nowMs })
    port.detach(reading.then((events) => events.forEach(({ ratings = [] }) => this.#noteRatings(ratings))))
  }

  #close(changes: Partial<Recording>, cause = changes.fault): Promise<void> {
    const state = this.#state
    this.#state = { is: 'idle' }
    this.#deadlineMs = Infinity
    if (state.is === 'awaiting-disk') state.cancel()
    const stopping = state.is === 'capturing' ? state.capture.stop(cause) : undefined
    this.#update(changes)
    if (stopping) this.#closing = stopping.then((extent) => extent && this.#measure(extent))
    return this.#closing
  }

  #measure({ fromMs, toMs, sizeBytes }: Extent): void {
    this.#update({ sizeBytes, durationMs: toMs - fromMs })
  }

  #noteRatings(heard: Rating[]): void {
    if (this.#state.is !== 'capturing') return
    const { ratings } = this.entry
    const known = ratings.map((rating) => JSON.stringify(rating))
    const added = heard.filter((rating) => !known.includes(JSON.stringify(rating)))
    if (added.length && ratings.length < MAX_RATINGS) this.#update({ ratings: [...ratings, ...added] })
  }

  #update(changes: Partial<Recording>): void {
    const { library } = this.workshop
    if (library.find(this.id)) library.update(this.id, changes)
  }
}
