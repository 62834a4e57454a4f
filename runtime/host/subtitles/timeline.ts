const WRAP = 2 ** 33
const TICKS_PER_MS = 90
/** A cue further than this from the picture is on another clock, as teletext often is, and is shown as it comes. */
const MAX_LEAD_MS = 15_000
const MAX_WAITING = 256

export interface Timed {
  pts?: number
  timeoutMs: number
}

function msBetween(from: number, to: number): number {
  return (((((to - from + WRAP / 2) % WRAP) + WRAP) % WRAP) - WRAP / 2) / TICKS_PER_MS
}

/** Holds cues until the picture reaches them. */
export class Timeline<Cue extends Timed> {
  readonly #waiting: Cue[] = []
  #shown: { cue: Cue; sincePts: number } | undefined

  get isIdle(): boolean {
    return !this.#shown && !this.#waiting.length
  }

  add(cue: Cue): void {
    if (this.#waiting.push(cue) > MAX_WAITING) this.#waiting.shift()
  }

  clear(): void {
    this.#waiting.length = 0
    this.#shown = undefined
  }

  /** The cue that goes with the picture of this timestamp. */
  advance(pts: number): Cue | undefined {
    for (let cue; (cue = this.#waiting[0]); this.#waiting.shift()) {
      const leadMs = msBetween(pts, cue.pts ?? pts)
      const isOnClock = Math.abs(leadMs) <= MAX_LEAD_MS
      if (isOnClock && leadMs > 0) break
      this.#shown = { cue, sincePts: isOnClock ? (cue.pts ?? pts) : pts }
    }
    if (this.#shown && Math.abs(msBetween(this.#shown.sincePts, pts)) >= this.#shown.cue.timeoutMs)
      this.#shown = undefined
    return this.#shown?.cue
  }
}
