// How a board's hardware passes from its own TV to a bench's, and back.

import { EventEmitter, once } from 'node:events'
import type { Simulator } from '../simulator.ts'

export class Loan {
  readonly #events = new EventEmitter()
  readonly #ending = new AbortController()
  #own: Simulator | undefined
  /** While a bench is asking: resolves when it has done with the hardware. */
  #asked: Promise<void> | undefined
  #onAsked: (() => void) | undefined

  /** The board's own TV is on. Resolves when a bench wants it off. */
  async offer(own: Simulator): Promise<void> {
    this.#own = own
    this.#events.emit('on', own)
    if (!this.#asked) await new Promise<void>((resolve) => (this.#onAsked = resolve))
  }

  /** The board's own TV is off. Resolves when it may come on again. */
  async lend(): Promise<void> {
    const returned = this.#asked
    this.#own = this.#asked = undefined
    this.#events.emit('off')
    await returned
  }

  /** Resolves when the hardware is free. It is the caller's until `returned` resolves. */
  async borrow(returned: Promise<void>): Promise<void> {
    this.#asked = returned
    this.#onAsked?.()
    await once(this.#events, 'off', this.#ending)
  }

  /** The board's own TV, once it is on. */
  async own(): Promise<Simulator> {
    return this.#own ?? ((await once(this.#events, 'on', this.#ending)) as [Simulator])[0]
  }

  /** Returns the function that stops listening. */
  onOff(listener: () => void): () => void {
    this.#events.once('off', listener)
    return () => void this.#events.off('off', listener)
  }

  /** Fails those who wait, as the board is being switched off. */
  end(): void {
    this.#ending.abort()
  }
}
