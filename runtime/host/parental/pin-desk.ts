import { randomUUID } from 'node:crypto'
import { NamedError, type CallMessage, type Handlers } from '../../protocol/calls.ts'
import type { ParentalServices } from '../../protocol/parental.ts'
import type { PinStore } from '../store/pin-store.ts'
import { Pin } from './pin.ts'

const SECRET_FIELDS = ['pin', 'newPin', 'passphrase']

/**
 * Takes the PINs out of clients' calls, and gives the core tickets in their place. A PIN is tried only when the core
 * hands in its ticket, so a call that the core refuses is no guess.
 */
export class PinDesk {
  readonly #pin: Pin
  readonly #held = new Map<string, string>()

  constructor(store: PinStore) {
    this.#pin = new Pin(store)
  }

  readonly services: Handlers<ParentalServices> = {
    'pin.verify': ({ ticket }) => this.#pin.verify(this.redeem(ticket)),
    'pin.change': async ({ ticket, newTicket }) => {
      await this.#pin.change(this.redeem(ticket), this.redeem(newTicket))
      return { hasPin: this.hasPin }
    },
  }

  get hasPin(): boolean {
    return this.#pin.isSet
  }

  /** The call as the core may see it, whatever its method. `forget` is for when it is over. */
  conceal(call: CallMessage): { call: CallMessage; forget: () => void } {
    const { params } = call
    const tickets: Record<string, string | null> = {}
    for (const field of SECRET_FIELDS) {
      if (typeof params !== 'object' || !params || !(field in params)) continue
      const secret = (params as Record<string, unknown>)[field]
      // What is not text may still be the PIN, and the core's refusal would quote it.
      tickets[field] = typeof secret === 'string' ? this.#hold(secret) : null
    }
    return {
      call: Object.keys(tickets).length ? { ...call, params: { ...(params as object), ...tickets } } : call,
      forget: () => {
        for (const ticket of Object.values(tickets)) if (ticket) this.#held.delete(ticket)
      },
    }
  }

  #hold(secret: string): string {
    const ticket = randomUUID()
    this.#held.set(ticket, secret)
    return ticket
  }

  redeem(ticket: string): string {
    const secret = this.#held.get(ticket)
    if (secret === undefined) throw new NamedError('AbortError', 'The call that gave the PIN is over')
    this.#held.delete(ticket)
    return secret
  }
}
