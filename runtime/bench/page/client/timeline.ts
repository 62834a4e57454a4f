/** How long output waits after the earliest that it could arrive: the unevenness that goes unheard. */
const BUFFER_MS = 100
/** The estimate rises by this with each message, which outruns any drift between the two clocks. */
const CREEP_MS = 0.005
/** A change this great is a new clock, or a machine that slept. */
const JUMP_MS = 1000

/** Maps the drivers' clock to the page's. Picture and sound share one, which keeps them in step. */
export class Timeline {
  #offsetMs = Infinity

  /** The quickest message says most about the clocks, as the others were held up on the way. */
  noteArrival(timeUs: number, nowMs: number): void {
    const offsetMs = nowMs - timeUs / 1000
    this.#offsetMs = offsetMs - this.#offsetMs > JUMP_MS ? offsetMs : Math.min(offsetMs, this.#offsetMs + CREEP_MS)
  }

  /** When to present what has this stamp. Before any arrival that is now. */
  dueMs(timeUs: number): number {
    return this.#offsetMs === Infinity ? 0 : timeUs / 1000 + this.#offsetMs + BUFFER_MS
  }
}
