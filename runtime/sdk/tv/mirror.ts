import { timers } from '../connection.ts'
import { DOMException } from '../web/dom-exception.ts'

/** State of the core's that changes all the time, for attributes. It holds still while one message is handled. */
export class Mirror<View> {
  #held: { view: View | undefined; turn: number } | undefined

  /** `fetch` blocks for the answer. */
  constructor(private readonly fetch: () => View) {}

  /** Undefined for an app without the permission. */
  get view(): View | undefined {
    if (this.#held?.turn !== timers.nowMs) this.#held = { view: unlessForbidden(this.fetch), turn: timers.nowMs }
    return this.#held.view
  }

  take(view: View): void {
    this.#held = { view, turn: timers.nowMs }
  }
}

export function unlessForbidden<Value>(read: () => Value): Value | undefined {
  try {
    return read()
  } catch (error) {
    if (error instanceof DOMException && error.name === 'SecurityError') return undefined
    throw error
  }
}
