import { Emitter, NamedError, toFailure } from '../../protocol/calls.ts'
import type { CardView, CiEvents } from '../../protocol/ci.ts'
import type { DriverEvents } from '../../protocol/drivers.ts'
import type { Port } from '../port.ts'
import type { Pool } from '../resources/pool.ts'
import type { Verdict } from './ca-support.ts'
import { Malformed } from './coding.ts'
import { Module } from './module.ts'

/** Doubled for the second try and tripled for later ones, since a module may only be slow. */
const HANDSHAKE_MS = 10_000
const FIRST_RETRY_MS = 1000
/** A module that has worked for this long starts afresh. */
const LONGEST_RETRY_MS = 60_000
/** EN 50221 gives no way to ask. It holds until the module refuses a further service. */
const ASSUMED_CAPACITY = 4

type State =
  | { is: 'unknown' | 'empty' | 'resetting' | 'failed' }
  | { is: 'greeting'; module: Module }
  | { is: 'connected'; module: Module; sinceMs: number }

const CARD_STATES = {
  unknown: 'removed',
  empty: 'removed',
  resetting: 'inserted',
  greeting: 'accepted',
  connected: 'connected',
  failed: 'error',
} as const

interface SlotEvents extends CiEvents {
  changed: null
  replied: { serviceId: number; verdict: Verdict }
}

/** A CI slot: brings up whatever module is in it, and resets one that fails. */
export class Slot extends Emitter<SlotEvents> {
  /** The one whose stream passes through the module. */
  tuner: number | undefined
  #state: State = { is: 'unknown' }
  #capacity = 0
  #failures = 0
  #fault = ''
  #cancelTimer = (): void => {}
  #published: string

  constructor(
    private readonly port: Port,
    readonly id: number,
    readonly pool: Pool,
    private readonly nowMs: () => number,
  ) {
    super()
    this.#published = JSON.stringify(this.view)
    port.on('ci.changed', ({ slot, state }) => {
      if (slot === id) this.#takeStatus(state)
    })
    port.on('ci.received', ({ slot, spdu }) => {
      if (slot === id) this.#receive(spdu)
    })
    port.on('drivers.restarted', () => this.#start())
    this.#start()
  }

  get module(): Module | undefined {
    return 'module' in this.#state ? this.#state.module : undefined
  }

  /** Worth waiting for, which a module that has already failed is not. */
  get isStarting(): boolean {
    return !this.#failures && ['unknown', 'resetting', 'greeting'].includes(this.#state.is)
  }

  get isCapacityDeclared(): boolean {
    return this.module?.identity?.maxSessions !== undefined
  }

  get view(): CardView {
    const { caSystemIds = [], identity } = this.module ?? {}
    return {
      slot: this.id,
      state: CARD_STATES[this.#state.is],
      caSystemIds,
      isInUse: this.tuner !== undefined,
      systemName: '',
      softwareVersion: '',
      region: '',
      pairingState: '',
      ...identity,
      maxSessions: this.#capacity,
      diagnostics: this.#fault,
    }
  }

  getModule(): Module {
    if (!this.module) throw new NamedError('InvalidStateError', `No module is ready in slot ${this.id}`)
    return this.module
  }

  /** A module that is let go gets the benefit of the doubt about its capacity again. */
  route(tuner: number | undefined): void {
    if (tuner === this.tuner) return
    this.tuner = tuner
    this.#watch(this.port.call('ci.route', { slot: this.id, tuner }))
    this.setCapacity(tuner === undefined ? this.#fullCapacity : this.#capacity)
  }

  setCapacity(capacity: number): void {
    this.#capacity = capacity
    this.pool.setCapacity(capacity)
    this.#publish()
  }

  get #fullCapacity(): number {
    return this.#state.is === 'connected' ? (this.module?.identity?.maxSessions ?? ASSUMED_CAPACITY) : 0
  }

  /** A module that outlived the host has sessions that the host knows nothing of, so it is always reset. */
  #start(): void {
    this.tuner = undefined
    this.#failures = 0
    this.#enter({ is: 'unknown' })
    this.#watch(
      this.port.call('ci.status', { slot: this.id }).then(({ state, tuner }) => {
        if (tuner !== null) this.port.tell('ci.route', { slot: this.id })
        if (this.#state.is !== 'unknown') return
        if (state === 'empty') this.#enter({ is: 'empty' })
        else this.#reset()
      }),
    )
  }

  #reset(): void {
    this.#enter({ is: 'resetting' })
    this.#watch(this.port.call('ci.reset', { slot: this.id }))
  }

  #takeStatus(status: DriverEvents['ci.changed']['state']): void {
    const { is } = this.#state
    if (status === 'empty') {
      this.#failures = 0
      this.#fault = ''
      this.#enter({ is: 'empty' })
    } else if (is === 'unknown') this.#reset()
    else if (status === 'error') this.#fail('The link to the module failed')
    else if (is === 'failed') return
    else if (status === 'inserted' && is !== 'resetting') this.#enter({ is: 'resetting' })
    else if (status === 'ready' && !this.module) this.#enter({ is: 'greeting', module: this.#connect() })
  }

  #connect(): Module {
    const send = (spdu: string): void => this.#watch(this.port.call('ci.send', { slot: this.id, spdu }))
    const module = new Module(this.port, this.id, this.nowMs, send)
    module.on('dialogue', (dialogue) => this.emit('moduleDialogue', dialogue))
    module.on('replied', (reply) => this.emit('replied', reply))
    module.on('changed', () => {
      if (module !== this.module) return
      const isConnected = module.caSystemIds !== undefined
      if (isConnected === (this.#state.is === 'connected')) return this.setCapacity(this.#fullCapacity)
      if (isConnected) this.#fault = ''
      this.#enter(
        isConnected ? { is: 'connected', module, sinceMs: this.port.monotonicMs } : { is: 'greeting', module },
      )
    })
    return module
  }

  #receive(spdu: string): void {
    try {
      this.module?.take(spdu)
    } catch (error) {
      if (!(error instanceof Malformed)) throw error
      this.#fail(error.message)
    }
  }

  /** A call that fails counts against the module that it was meant for, not against a later one. */
  #watch(call: Promise<unknown>): void {
    const state = this.#state
    call.catch((error: unknown) => {
      if (state === this.#state) this.#fail(toFailure(error).message)
    })
  }

  #fail(fault: string): void {
    const state = this.#state
    if (state.is === 'failed') return
    if (state.is === 'connected' && this.port.monotonicMs - state.sinceMs >= LONGEST_RETRY_MS) this.#failures = 0
    this.#failures++
    this.#fault = fault
    this.#enter({ is: 'failed' })
  }

  #enter(state: State): void {
    const { module, port } = this
    const isSameHandshake = this.#state.is === 'resetting' && state.is === 'greeting'
    this.#state = state
    if (!isSameHandshake) {
      this.#cancelTimer()
      if (state.is === 'failed') {
        const delayMs = Math.min(FIRST_RETRY_MS * 2 ** (this.#failures - 1), LONGEST_RETRY_MS)
        this.#cancelTimer = port.after(delayMs, () => this.#reset())
      } else if (state.is !== 'empty' && state.is !== 'connected') {
        const delayMs = HANDSHAKE_MS * Math.min(this.#failures + 1, 3)
        this.#cancelTimer = port.after(delayMs, () => this.#fail('The module did not answer in time'))
      }
    }
    if (module !== this.module) module?.drop()
    this.setCapacity(this.#fullCapacity)
  }

  #publish(): void {
    const { view } = this
    const json = JSON.stringify(view)
    if (json !== this.#published) this.emit('card', view)
    this.#published = json
    this.emit('changed', null)
  }
}
