// Back-pressure on an app's thread: it is made to wait before it is refused.

/** How many messages the host takes from one app before it turns to its other work. */
const WINDOW = 64
const MAX_HELD_MS = 2500
const PAUSE_MS = 20
const [UNHANDLED, IS_PAUSED, HAS_REPLY, WAITED_US] = [0, 1, 2, 3]

/** The state that an app's thread and the host share. */
export class Flow {
  readonly #cells: Int32Array

  constructor(readonly buffer = new SharedArrayBuffer(4 * Int32Array.BYTES_PER_ELEMENT)) {
    this.#cells = new Int32Array(buffer)
  }

  get isPaused(): boolean {
    return Atomics.load(this.#cells, IS_PAUSED) === 1
  }

  /** Blocks the thread until the host has room for a message of that weight. */
  reserve(weight: number): void {
    for (let held; (held = Atomics.load(this.#cells, UNHANDLED)) >= WINDOW;) {
      const startMs = performance.now()
      Atomics.wait(this.#cells, UNHANDLED, held)
      Atomics.add(this.#cells, WAITED_US, Math.round((performance.now() - startMs) * 1000))
    }
    Atomics.add(this.#cells, UNHANDLED, weight)
  }

  /** How long the thread has been made to wait since this was last asked. */
  takeWaitedMs(): number {
    return Atomics.exchange(this.#cells, WAITED_US, 0) / 1000
  }

  release(weight: number): void {
    Atomics.sub(this.#cells, UNHANDLED, weight)
    Atomics.notify(this.#cells, UNHANDLED)
  }

  /** Blocks the thread until the host has called `replied`. */
  awaitReply(): void {
    while (!Atomics.exchange(this.#cells, HAS_REPLY, 0)) Atomics.wait(this.#cells, HAS_REPLY, 0)
  }

  replied(): void {
    Atomics.store(this.#cells, HAS_REPLY, 1)
    Atomics.notify(this.#cells, HAS_REPLY)
  }

  /** Blocks the thread. */
  pause(ms: number): void {
    Atomics.store(this.#cells, IS_PAUSED, 1)
    Atomics.wait(this.#cells, IS_PAUSED, 1, ms)
    Atomics.store(this.#cells, IS_PAUSED, 0)
    Atomics.add(this.#cells, WAITED_US, Math.round(ms * 1000))
  }
}

export interface Pace {
  now(): number
  pause(ms: number): void
}

/** Lets a second's worth pass at once, slows what follows to the rate, and throws if that does not let up. */
export class RateLimit {
  #tokens: number
  #countedAtMs: number
  #heldSinceMs: number | undefined

  constructor(
    private readonly perSecond: number,
    private readonly what: string,
    private readonly pace: Pace,
  ) {
    this.#tokens = perSecond
    this.#countedAtMs = pace.now()
  }

  spend(count: number): void {
    const { perSecond, pace } = this
    const nowMs = pace.now()
    this.#tokens = Math.min(perSecond, this.#tokens + ((nowMs - this.#countedAtMs) * perSecond) / 1000)
    this.#countedAtMs = nowMs
    if (this.#tokens > perSecond / 2) this.#heldSinceMs = undefined
    this.#tokens -= count
    if (this.#tokens >= 0) return
    const debtMs = (-this.#tokens / perSecond) * 1000
    this.#heldSinceMs ??= nowMs
    if (nowMs + debtMs - this.#heldSinceMs > MAX_HELD_MS)
      throw new Error(`It flooded the TV with over ${perSecond} ${this.what} a second`)
    pace.pause(debtMs + PAUSE_MS)
  }
}
