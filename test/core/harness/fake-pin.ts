import { NamedError, type Handlers } from '../../../runtime/protocol/calls.ts'
import type { ParentalServices } from '../../../runtime/protocol/parental.ts'

/** The host's PIN. Nothing conceals PINs here, so each is its own ticket. */
export class FakePin {
  value = ''

  readonly handlers: Handlers<ParentalServices> = {
    'pin.verify': ({ ticket }) => this.#check(ticket),
    'pin.change': ({ ticket, newTicket }) => {
      this.#check(ticket)
      this.value = newTicket
      return { hasPin: newTicket !== '' }
    },
  }

  #check(ticket: string): void {
    if (ticket !== this.value) throw new NamedError('InvalidAccessError', 'The PIN is wrong')
  }
}
