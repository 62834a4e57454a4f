import type { CueNotice, TriggerCue } from '../../protocol/cues.ts'
import type { Port } from '../port.ts'
import { HALF_FRAME_MS, TICKS_PER_MS, nextLookMs, ticksBetween, type PictureTime } from './picture-time.ts'

const MAX_WAITING = 64

interface Waiting {
  cue: TriggerCue
  pts: number
  isAnnounced: boolean
}

/** Holds cues until the picture reaches them. */
export class Schedule {
  readonly #waiting = new Map<string, Waiting>()
  #cancelLook: (() => void) | undefined
  #isLooking = false

  constructor(
    private readonly port: Port,
    private readonly pictureTime: PictureTime,
    private readonly notify: (notice: CueNotice, key: string) => void,
  ) {}

  /** Takes the place of any that waits under the same key. */
  add(key: string, cue: TriggerCue): void {
    const isAnnounced = this.#waiting.get(key)?.isAnnounced && this.#waiting.get(key)?.pts === cue.pts
    this.#waiting.delete(key)
    if (cue.pts === undefined) return this.notify({ phase: 'due', cue, inMs: 0 }, key)
    this.#waiting.set(key, { cue, pts: cue.pts, isAnnounced: isAnnounced ?? false })
    const [oldest] = this.#waiting.keys()
    if (this.#waiting.size > MAX_WAITING) this.cancel((other) => other === oldest)
    this.port.detach(this.#look())
  }

  /** Whoever was told that they are coming is told that they are not. */
  cancel(isCancelled: (key: string) => boolean): void {
    for (const [key, { cue, isAnnounced }] of this.#waiting) {
      if (!isCancelled(key)) continue
      this.#waiting.delete(key)
      if (isAnnounced) this.notify({ phase: 'cancelled', cue, inMs: 0 }, key)
    }
  }

  async #look(): Promise<void> {
    if (this.#isLooking || !this.#waiting.size) return
    this.#cancelLook?.()
    this.#isLooking = true
    const shown = await this.pictureTime()
    this.#isLooking = false
    const soonestMs = shown === null ? undefined : this.#release(shown)
    if (this.#waiting.size)
      this.#cancelLook = this.port.after(nextLookMs(soonestMs), () => this.port.detach(this.#look()))
  }

  /** Returns the time until the next. */
  #release(shown: number): number | undefined {
    const queue = [...this.#waiting]
      .map(([key, entry]) => ({ key, entry, inMs: Math.round(ticksBetween(shown, entry.pts) / TICKS_PER_MS) }))
      .sort((a, b) => a.inMs - b.inMs)
    for (const { key, entry, inMs } of queue) {
      const isDue = inMs < HALF_FRAME_MS
      if (isDue) this.#waiting.delete(key)
      if (isDue || !entry.isAnnounced) this.notify({ phase: isDue ? 'due' : 'announced', cue: entry.cue, inMs }, key)
      entry.isAnnounced = true
    }
    return queue.find(({ inMs }) => inMs >= HALF_FRAME_MS)?.inMs
  }
}
