const FIRST_DELAY_MS = 100
const MAX_DELAY_MS = 5000
const HEALTHY_AFTER_MS = 30_000

/** Paces restarts: the first is at once, and each that follows soon after waits twice as long. */
export class Backoff {
  #delayMs = 0
  #lastAtMs = -Infinity
  #timer: NodeJS.Timeout | undefined

  retry(restart: () => void): void {
    const isRelapse = performance.now() - this.#lastAtMs < HEALTHY_AFTER_MS
    this.#delayMs = isRelapse ? Math.min(this.#delayMs * 2 || FIRST_DELAY_MS, MAX_DELAY_MS) : 0
    this.#lastAtMs = performance.now()
    this.#timer = setTimeout(restart, this.#delayMs)
  }

  cancel(): void {
    clearTimeout(this.#timer)
  }
}
