import type { FromApp } from '../../protocol/app.ts'
import type { CallMessage } from '../../protocol/calls.ts'
import type { AppLimits } from '../../protocol/identity.ts'
import { RateLimit, type Flow, type Pace } from './flow.ts'

/** A long message counts as one more for each of these. */
const WEIGHT_LENGTH = 256
const MAX_OPEN_CALLS = 10_000
/** In messages of the greatest size. */
const MAX_OPEN_SIZE = 4
/** The core has one heap for everybody, and none of its calls needs more. */
const MAX_CORE_CALL_LENGTH = 256 << 10

export type Weighed = FromApp & { weight: number }

export function isWebCall({ method }: CallMessage): boolean {
  return method.startsWith('web.')
}

/** Meters what an app sends to the host. */
export class Outbox {
  readonly #messages: RateLimit
  readonly #logLines: RateLimit
  /** The length of each call that has not been answered. */
  readonly #openCalls = new Map<number, number>()
  #openLength = 0

  constructor(
    private readonly limits: AppLimits,
    private readonly flow: Flow,
    private readonly post: (message: Weighed) => void,
  ) {
    const pace: Pace = { now: () => performance.now(), pause: (ms) => flow.pause(ms) }
    this.#messages = new RateLimit(limits.messagesPerSecond, 'messages', pace)
    this.#logLines = new RateLimit(limits.logLinesPerSecond, 'log lines', pace)
  }

  get openCalls(): number {
    return this.#openCalls.size
  }

  /** `length` is that of the message as JSON. May block the thread, and throws if the app must end. */
  send(message: FromApp, length: number): void {
    const weight = 1 + Math.floor(length / WEIGHT_LENGTH)
    if (message.type === 'call') this.#open(message, length)
    if (message.type === 'log') this.#logLines.spend(1)
    this.#messages.spend(weight)
    this.flow.reserve(weight)
    this.post({ ...message, weight })
  }

  answered(id: number): void {
    this.#openLength -= this.#openCalls.get(id) ?? 0
    this.#openCalls.delete(id)
  }

  #open(call: CallMessage, length: number): void {
    const maxOpenLength = MAX_OPEN_SIZE * this.limits.messageBytes
    if (this.#openCalls.has(call.id)) throw new Error('It sent a malformed message: two calls have one id')
    if (this.#openCalls.size >= MAX_OPEN_CALLS) throw new Error(`It has over ${MAX_OPEN_CALLS} calls unanswered`)
    if (this.#openLength + length > maxOpenLength)
      throw new Error(`It has over ${maxOpenLength} bytes of calls unanswered`)
    if (length > MAX_CORE_CALL_LENGTH && !isWebCall(call))
      throw new Error(`It sent a message of over ${MAX_CORE_CALL_LENGTH} characters to ${call.method}`)
    this.#openCalls.set(call.id, length)
    this.#openLength += length
  }
}
