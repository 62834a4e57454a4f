import { toFailure } from '../../protocol/calls.ts'
import type { InputRecordingOrder } from '../../protocol/input-recording.ts'
import type { InputRating } from '../../protocol/inputs.ts'
import type { Recording, RecordingFault } from '../../protocol/recordings.ts'
import { STREAM_ERRORS, type StreamHostEvents } from '../../protocol/streams.ts'
import type { Rating } from '../../protocol/tables.ts'
import type { Extent, Tape } from '../../protocol/tapes.ts'
import type { Basis } from '../basis.ts'
import type { Client } from '../clients/clients.ts'
import type { Guide } from '../guide/guide.ts'
import { asWritten } from '../inputs/catalogue.ts'
import type { Inputs } from '../inputs/inputs.ts'
import { ratingsOf } from '../inputs/ratings.ts'
import type { Capture, CaptureListener } from './capture.ts'

/** For the app to start, and to name its stream. */
const TUNE_MS = 30_000
/** It doubles with each failure, until a try has lasted for the longest wait. */
const FIRST_RETRY_MS = 2000
const MAX_RETRY_MS = 60_000
const REREAD_MS = 60_000

export interface Supplies extends Pick<Basis, 'port' | 'channels' | 'clients'> {
  guide: Guide
  inputs: Inputs
}

type State =
  | { is: 'queued' | 'stopped' }
  | { is: 'tuning' | 'resting'; cancel(): void }
  | { is: 'opening' | 'writing'; stream: string }

const faultOf = (errorName: string): RecordingFault =>
  errorName === STREAM_ERRORS.network ? 'no-signal' : 'input-failed'

/** A stream of an input's, and a tape. Each try is a session of the input's app, if it takes them. */
export class InputCapture implements Capture {
  #state: State = { is: 'queued' }
  /** Of the last try. It stands until the next one writes. */
  #fault: RecordingFault | undefined
  #session: { id: number; client: number } | undefined
  #letAppGo: (() => void) | undefined
  #hasStarted = false
  #triedAtMs = 0
  #retryMs = FIRST_RETRY_MS
  #measured: Pick<Recording, 'durationMs' | 'sizeBytes'>
  #reported: Rating[] = []
  #cancelReread: (() => void) | undefined
  readonly #tape: Tape
  readonly #subscriptions: (() => void)[]

  constructor(
    private readonly supplies: Supplies,
    readonly app: string,
    private readonly recording: Recording,
    private readonly listener: CaptureListener,
    private readonly leave: () => void,
  ) {
    const { port, channels } = supplies
    const { id, channel, durationMs, sizeBytes } = recording
    const isOwn = (tape: Tape): boolean => tape.kind === 'recording' && tape.id === id
    this.#tape = { kind: 'recording', id }
    this.#measured = { durationMs, sizeBytes }
    this.#subscriptions = [
      port.on('tape.failed', ({ tape, fault }) => isOwn(tape) && listener.failed(fault)),
      port.on('tape.grew', ({ tape, extent }) => {
        if (isOwn(tape)) this.#measured = { durationMs: extent.toMs - extent.fromMs, sizeBytes: extent.sizeBytes }
      }),
      port.on('stream.recorded', (end) => isOwn(end.tape) && this.#takeEnd(end)),
      channels.on('changed', () => {
        if (channels.find(channel.id)) listener.changed()
        else if (this.#stream) this.fail('no-signal')
      }),
    ]
    port.detach(this.#followGuide())
  }

  get fault(): RecordingFault | undefined {
    return this.#state.is === 'queued' ? 'no-tuner' : this.#fault
  }

  get ratings(): Rating[] {
    return [...ratingsOf(this.supplies.channels.find(this.recording.channel.id)?.input?.rating), ...this.#reported]
  }

  /** Its turn has come. It keeps its place from then on, through any failure. */
  admit(): void {
    if (this.#state.is === 'queued') this.#try()
  }

  hasSession(client: number, id: number): boolean {
    return this.#session?.id === id && this.#session.client === client
  }

  /** Adds to the tape, in place of the stream before. */
  write(url?: string, headers?: Record<string, string>): void {
    const { port, channels, inputs } = this.supplies
    const own = channels.find(this.recording.channel.id)?.input
    const named = url === undefined ? { url: own?.url, headers: headers ?? own?.headers } : { url, headers }
    if (named.url === undefined) return this.fail('input-failed')
    const stream = JSON.stringify(named)
    if (stream === this.#stream) return void (this.#state.is === 'writing' && this.#order({ type: 'start' }))
    const opening: State = { is: 'opening', stream }
    this.#enter(opening)
    this.#hasStarted = true
    const source = { url: named.url, headers: named.headers && Object.entries(named.headers) }
    port.call('stream.record', { ...source, access: inputs.registry.accessOf(this.app), tape: this.#tape }).then(
      () => {
        if (this.#state !== opening) return
        this.#enter({ is: 'writing', stream })
        this.#fault = undefined
        this.#order({ type: 'start' })
        this.listener.changed()
      },
      (error: unknown) => this.#state === opening && this.fail(faultOf(toFailure(error).name)),
    )
  }

  rate(rating: InputRating): void {
    this.#reported = ratingsOf(rating)
    this.listener.changed()
  }

  /** What was written stays. */
  fail(fault: RecordingFault, isFinal = false): void {
    if (isFinal) return this.listener.ended(fault)
    const { port } = this.supplies
    if (this.#stream) void this.#stopTape()
    this.#endSession(fault)
    if (port.monotonicMs - this.#triedAtMs >= MAX_RETRY_MS) this.#retryMs = FIRST_RETRY_MS
    this.#enter({ is: 'resting', cancel: port.after(this.#retryMs, () => this.#try()) })
    this.#retryMs = Math.min(2 * this.#retryMs, MAX_RETRY_MS)
    this.#fault = fault
    this.listener.changed()
  }

  async stop(cause?: RecordingFault): Promise<Extent | undefined> {
    for (const unsubscribe of this.#subscriptions) unsubscribe()
    this.#cancelReread?.()
    this.#enter({ is: 'stopped' })
    const stopping = this.#hasStarted ? this.#stopTape() : undefined
    this.#endSession(cause)
    this.#letAppGo?.()
    this.leave()
    return stopping
  }

  get #stream(): string | undefined {
    return 'stream' in this.#state ? this.#state.stream : undefined
  }

  #enter(state: State): void {
    if ('cancel' in this.#state) this.#state.cancel()
    this.#state = state
  }

  #try(): void {
    const { port, channels, inputs } = this.supplies
    this.#triedAtMs = port.monotonicMs
    if (!channels.find(this.recording.channel.id)) return this.fail('no-signal')
    if (!inputs.registry.get(this.app)?.hasRecordingSessions) return this.write()
    this.#enter({ is: 'tuning', cancel: port.after(TUNE_MS, () => this.fail('input-failed')) })
    if (this.#letAppGo) this.#meet(inputs.apps.clientOf(this.app))
    else this.#letAppGo = inputs.apps.hold(this.app, (client) => this.#meet(client))
  }

  /** A stream is written on without its app, which gets a new session when it is back. */
  #meet(client: Client | undefined): void {
    const { port, channels } = this.supplies
    const { id, title, startMs, endMs } = this.recording
    const channel = channels.find(this.recording.channel.id)
    this.#session = undefined
    if (!client || !channel || this.#state.is === 'resting') return
    this.#session = { id: port.newId(), client: client.client }
    this.#order({ type: 'tune', channel: asWritten(channel), booking: { id, title, startMs, endMs } })
  }

  /** The host rejoins a live stream by itself, so one that ends has no more. Fetched again, it would repeat. */
  #takeEnd({ failure }: StreamHostEvents['stream.recorded']): void {
    if (!this.#stream) return
    if (failure) this.fail(faultOf(STREAM_ERRORS[failure.kind]))
    else this.listener.ended()
  }

  /** Nothing signals the next programme, whose ratings the entry must get from its first moment. */
  async #followGuide(): Promise<void> {
    const { port, channels, guide } = this.supplies
    const channel = channels.find(this.recording.channel.id)
    const holdsForMs = channel ? (await guide.imminent(channel, 0, REREAD_MS)).holdsForMs : REREAD_MS
    if (this.#state.is === 'stopped') return
    this.#cancelReread = port.after(holdsForMs, () => port.detach(this.#followGuide()))
    this.listener.changed()
  }

  /** A tape whose disk has gone cannot be measured. */
  #stopTape(): Promise<Extent | undefined> {
    return this.supplies.port.call('tape.stop', { tape: this.#tape }).catch(() => undefined)
  }

  #endSession(fault: RecordingFault | undefined): void {
    this.#order({ type: 'stop', result: { ...this.#measured, fault } })
    this.#session = undefined
  }

  #order(order: InputRecordingOrder): void {
    const session = this.#session
    if (session) this.supplies.clients.send(session.client, 'inputRecordingOrder', { session: session.id, ...order })
  }
}
