// The core's only contact with the world. Time, too, comes in through here.

import { Caller, Emitter, toFailure, type CallMessage, type ParamsOf, type ResultOf } from '../protocol/calls.ts'
import type { FromCore, HostEvents, HostMethods, ToCore } from '../protocol/core.ts'
import type { Delivery, WakeRequest } from '../protocol/realm.ts'
import { TimerQueue } from '../protocol/timers.ts'

/** The two clocks are read one after the other, and NTP slews. More than this between them is a step. */
const JUMP_MS = 2000

interface PortEvents {
  request: { client: number; call: CallMessage }
  /** The system's clock has been set since the last message. */
  wallClockJumped: null
}

export class Port extends Emitter<HostEvents & PortEvents> {
  wallMs = 0
  #lastId = 0
  readonly #host = new Caller<HostMethods>((call) => this.send(call))
  readonly #timers = new TimerQueue((atMs) => this.send({ type: 'wake', atMs }))

  constructor(readonly send: (message: FromCore | WakeRequest) => void) {
    super()
  }

  get monotonicMs(): number {
    return this.#timers.nowMs
  }

  deliver({ monotonicMs, wallMs, message }: Delivery<ToCore>): void {
    const hasJumped = this.wallMs && Math.abs(wallMs - this.wallMs - (monotonicMs - this.monotonicMs)) > JUMP_MS
    this.#timers.nowMs = monotonicMs
    this.wallMs = wallMs
    if (message.type === 'wake') this.#timers.wake()
    else if (message.type === 'result') this.#host.settle(message)
    else if (message.type === 'request') this.emit('request', message)
    else this.emit(message.name, message.data)
    if (hasJumped) this.emit('wallClockJumped', null)
  }

  call<Name extends keyof HostMethods>(
    method: Name,
    params: ParamsOf<HostMethods[Name]>,
  ): Promise<ResultOf<HostMethods[Name]>> {
    return this.#host.call(method, params)
  }

  /** A call that nothing waits for. Calls are carried out in order, so several can be under way. */
  tell<Name extends keyof HostMethods>(method: Name, params: ParamsOf<HostMethods[Name]>): void {
    this.detach(this.call(method, params))
  }

  /** Lets work run on by itself, and logs its failure. */
  detach(work: Promise<unknown>): void {
    work.catch((error: unknown) => {
      const { name, message } = toFailure(error)
      if (name !== 'AbortError') this.send({ type: 'log', text: `${name}: ${message}` })
    })
  }

  /** Returns the function that cancels the timer. */
  after(delayMs: number, fire: () => void): () => void {
    return this.#timers.after(delayMs, fire)
  }

  /** Passes over those that an earlier core gave. */
  skipIds(lastId: number): void {
    this.#lastId += lastId
  }

  /** A number for a route or a tag, never given twice. */
  newId(): number {
    return ++this.#lastId
  }
}
