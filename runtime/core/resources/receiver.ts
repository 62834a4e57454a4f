import { Emitter } from '../../protocol/calls.ts'
import type { Signal } from '../../protocol/channels.ts'
import type { DishControl, Tuning } from '../../protocol/drivers.ts'
import type { Multiplex } from '../../protocol/multiplex.ts'
import { tuningKey } from '../../protocol/tuning.ts'
import type { Port } from '../port.ts'

const LOCKING_AIDS = ['bandwidthHz', 'symbolRate', 'modulation'] as const

export function isSameTuning(a: Tuning, b: Tuning): boolean {
  return a.frequencyHz === b.frequencyHz && tuningKey(a) === tuningKey(b)
}

/** One tuner on one frequency, with a parser on what it receives. */
export class Receiver extends Emitter<{ signal: null; multiplex: Multiplex }> {
  signal: Signal = { state: 'searching', strength: 0, quality: 0 }
  multiplex: Multiplex | undefined
  /** The parser's route, from the first lock on. */
  route: number | undefined
  #tag = 0
  readonly #subscriptions: (() => void)[]

  constructor(
    private readonly port: Port,
    readonly tuner: number,
    readonly tuning: Tuning,
    private readonly dish: DishControl | undefined,
  ) {
    super()
    this.#subscriptions = [
      port.on('tuner.changed', (status) => {
        if (status.tag === this.#tag) this.#takeSignal(status)
      }),
      port.on('parser.multiplex', ({ route, multiplex }) => {
        if (route !== this.route) return
        this.multiplex = multiplex
        this.emit('multiplex', multiplex)
      }),
      port.on('drivers.restarted', () => this.#tune()),
    ]
    this.#tune()
  }

  /** Until there is a lock, other parameters may succeed where these fail. */
  serves(tuning: Tuning, dish: DishControl | undefined): boolean {
    if (!isSameTuning(this.tuning, tuning) || JSON.stringify(this.dish) !== JSON.stringify(dish)) return false
    return this.signal.state === 'locked' || LOCKING_AIDS.every((name) => this.tuning[name] === tuning[name])
  }

  close(): void {
    for (const unsubscribe of this.#subscriptions) unsubscribe()
    if (this.route !== undefined) this.port.tell('parser.stop', { route: this.route })
    this.port.tell('tuner.release', { tuner: this.tuner })
    this.route = undefined
  }

  #tune(): void {
    const tag = (this.#tag = this.port.newId())
    const { deliverySystem, frequencyHz, bandwidthHz, symbolRate, modulation, streamId } = this.tuning
    const setup = { deliverySystem, frequencyHz, bandwidthHz, symbolRate, modulation, streamId, ...this.dish }
    this.route = undefined
    this.#takeSignal({ state: 'searching', strength: 0, quality: 0 })
    this.port.call('tuner.tune', { ...setup, tuner: this.tuner, tag }).catch(() => {
      if (tag === this.#tag) this.#takeSignal({ state: 'no-signal', strength: 0, quality: 0 })
    })
  }

  #takeSignal({ state, strength, quality }: Signal): void {
    this.signal = { state, strength, quality }
    if (state === 'locked' && this.route === undefined) {
      this.route = this.port.newId()
      this.port.tell('parser.start', { route: this.route, tuner: this.tuner })
    }
    this.emit('signal', null)
  }
}
