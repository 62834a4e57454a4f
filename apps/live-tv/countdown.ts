/** A timer that starts over each time it is started. */
export class Countdown {
  #timer: number | undefined

  start(delayMs: number, expire: () => unknown): void {
    this.cancel()
    this.#timer = setTimeout(expire, delayMs)
  }

  cancel(): void {
    clearTimeout(this.#timer)
  }
}
