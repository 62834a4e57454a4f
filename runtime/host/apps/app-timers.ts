import type { TimerRequest } from '../../protocol/app.ts'
import { TimerQueue } from '../../protocol/timers.ts'

const MAX_DELAY_MS = 2 ** 31 - 1

/** An app's timers, outside its realm. Those set in one turn count from its end, so their order is certain. */
export class AppTimers {
  readonly #queue = new TimerQueue((atMs) => this.#wakeAt(atMs))
  /** The delays of those set in this turn. */
  readonly #fresh = new Map<number, number>()
  readonly #cancellers = new Map<number, () => void>()
  #alarm: NodeJS.Timeout | undefined

  constructor(
    private readonly limit: number,
    private readonly fire: (id: number) => void,
  ) {}

  get size(): number {
    return this.#fresh.size + this.#cancellers.size
  }

  /** Throws if the app has too many. */
  take(request: TimerRequest): void {
    this.#cancellers.get(request.id)?.()
    this.#cancellers.delete(request.id)
    this.#fresh.delete(request.id)
    if (request.type === 'clearTimer') return
    if (this.size >= this.limit) throw new Error(`It has over ${this.limit} timers`)
    this.#fresh.set(request.id, request.delayMs)
  }

  endTurn(): void {
    this.#queue.nowMs = performance.now()
    for (const [id, delayMs] of this.#fresh) {
      const fire = (): void => {
        this.#cancellers.delete(id)
        this.fire(id)
      }
      this.#cancellers.set(id, this.#queue.after(delayMs, fire))
    }
    this.#fresh.clear()
  }

  #wakeAt(atMs: number): void {
    clearTimeout(this.#alarm)
    const wake = (): void => {
      this.#queue.nowMs = performance.now()
      this.#queue.wake()
    }
    const delayMs = Math.ceil(atMs - performance.now())
    this.#alarm = setTimeout(wake, Math.min(Math.max(delayMs, 0), MAX_DELAY_MS))
  }
}
