import { NamedError } from '../../protocol/calls.ts'
import type { Port } from '../port.ts'

const TIMEOUT_MS = 10_000
const MAX_OPEN = 64

type Outcome = { data?: unknown } | Error

/** What an input has been asked, and has yet to answer. */
export class Requests {
  readonly #open = new Map<number, (outcome: Outcome) => void>()

  constructor(private readonly port: Port) {}

  open(send: (request: number) => void): Promise<{ data?: unknown }> {
    if (this.#open.size >= MAX_OPEN) throw new NamedError('QuotaExceededError', 'The input has too many requests')
    const request = this.port.newId()
    return new Promise((resolve, reject) => {
      const cancel = this.port.after(TIMEOUT_MS, () =>
        this.settle(request, new NamedError('TimeoutError', 'The input did not answer')),
      )
      this.#open.set(request, (outcome) => {
        cancel()
        if (outcome instanceof Error) reject(outcome)
        else resolve(outcome)
      })
      send(request)
    })
  }

  settle(request: number, outcome: Outcome): void {
    this.#open.get(request)?.(outcome)
    this.#open.delete(request)
  }

  abort(): void {
    for (const request of this.#open.keys()) this.settle(request, new NamedError('AbortError', 'The session is over'))
  }
}
