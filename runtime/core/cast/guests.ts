import { NamedError } from '../../protocol/calls.ts'
import { GUEST_PROMPT_ID, type CastGuest } from '../../protocol/cast.ts'
import type { Basis } from '../basis.ts'
import type { Choices } from './choices.ts'

const MAX_WAITING_GUESTS = 8
const WAIT_MS = 60_000
/** So that a sender that has been turned away cannot keep the question on the screen. */
const QUIET_MS = 60_000

interface Waiting extends Omit<CastGuest, 'needsPin'> {
  verdict: Promise<boolean>
  settle(isAllowed: boolean): void
}

/** Has unknown senders wait while the viewer is asked about them, one at a time. A sender is known by its address. */
export class Guests {
  readonly #waiting = new Map<string, Waiting>()
  readonly #refused = new Set<string>()
  /** The prompt's starts and stops take turns: a start would find an app that is still ending, and leave it at that. */
  #turn = Promise.resolve(null)

  constructor(
    private readonly basis: Pick<Basis, 'port' | 'clients'>,
    private readonly choices: Choices,
  ) {
    basis.clients.on('joined', (id) => {
      const client = basis.clients.get(id)
      if (client?.id === GUEST_PROMPT_ID) client.isAtWork = true
    })
    choices.on('changed', ({ isOn }) => {
      for (const guest of [...this.#waiting.values()]) if (!isOn || choices.admits(guest.address)) guest.settle(isOn)
    })
  }

  get first(): CastGuest | null {
    const [first] = this.#waiting.values()
    if (!first) return null
    const { guest, address, userAgent } = first
    return { guest, address, userAgent, needsPin: this.choices.view.guests === 'pin' }
  }

  async admit(address: string, userAgent = ''): Promise<boolean> {
    if (this.choices.admits(address)) return true
    const known = this.#waiting.get(address)
    if (known) return known.verdict
    if (this.#refused.has(address) || this.#waiting.size >= MAX_WAITING_GUESTS) return false
    const { port } = this.basis
    const cancel = port.after(WAIT_MS, () => this.#refuse(waiting))
    let resolve: (isAllowed: boolean) => void
    const waiting: Waiting = {
      guest: port.newId(),
      address,
      userAgent,
      verdict: new Promise((given) => (resolve = given)),
      settle: (isAllowed) => {
        cancel()
        this.#waiting.delete(address)
        resolve(isAllowed)
        this.#ask()
      },
    }
    this.#waiting.set(address, waiting)
    this.#ask()
    return waiting.verdict
  }

  async answer(guest: number, isAllowed: boolean, ticket: string | undefined): Promise<void> {
    if (!isAllowed) return this.#refuse(this.#get(guest))
    this.#get(guest)
    await this.requirePin(ticket)
    this.choices.remember(this.#get(guest).address)
  }

  /** Does nothing unless guests need the PIN. */
  async requirePin(ticket: string | undefined): Promise<void> {
    if (this.choices.view.guests !== 'pin') return
    if (ticket === undefined) throw new NamedError('InvalidAccessError', 'That needs the PIN')
    await this.basis.port.call('pin.verify', { ticket })
  }

  #get(guest: number): Waiting {
    const waiting = [...this.#waiting.values()].find((other) => other.guest === guest)
    if (!waiting) throw new NamedError('NotFoundError', 'That guest is no longer waiting')
    return waiting
  }

  #refuse(guest: Waiting): void {
    this.#refused.add(guest.address)
    this.basis.port.after(QUIET_MS, () => this.#refused.delete(guest.address))
    guest.settle(false)
  }

  #ask(): void {
    const { port, clients } = this.basis
    const { first } = this
    clients.setPrompt(first ? GUEST_PROMPT_ID : undefined)
    clients.broadcast('system', 'castGuest', first)
    const turn = this.#turn.then(() => port.call(first ? 'apps.start' : 'apps.stop', { id: GUEST_PROMPT_ID }))
    port.detach(turn)
    this.#turn = turn.catch(() => null)
  }
}
