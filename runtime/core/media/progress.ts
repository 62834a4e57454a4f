import type { Progress } from '../../protocol/home.ts'
import type { MediaMetadata, MediaState, MediaStatus } from '../../protocol/media.ts'
import type { Port } from '../port.ts'

/** A power cut loses no more of the viewer's place than this. */
const REPORT_EVERY_MS = 10_000
const AT_REST: MediaState[] = ['paused', 'ended', 'error']

/** Keeps Watch Next up with one playing of one film. */
export class ProgressReporter {
  #progress: Progress | undefined
  #reported: { atMs: number; positionMs?: number }
  #hasPlayed = false

  constructor(
    private readonly port: Port,
    private readonly metadata: MediaMetadata,
    private readonly report: (progress: Progress) => void,
  ) {
    this.#reported = { atMs: port.monotonicMs }
  }

  follow({ state, positionMs, durationMs: streamMs, isLive }: MediaStatus): void {
    const { creditsMs, next, ...content } = this.metadata
    const durationMs = content.durationMs ?? streamMs
    // What never played must not move the viewer's place.
    this.#hasPlayed ||= state === 'playing'
    if (!this.#hasPlayed || isLive || !durationMs) return
    this.#progress = {
      content: { ...content, durationMs: Math.round(durationMs) },
      positionMs: Math.round(state === 'ended' ? durationMs : positionMs),
      creditsMs,
      next,
    }
    if (AT_REST.includes(state) || this.port.monotonicMs - this.#reported.atMs >= REPORT_EVERY_MS) this.flush()
  }

  flush(): void {
    const progress = this.#progress
    if (!progress || progress.positionMs === this.#reported.positionMs) return
    this.#reported = { atMs: this.port.monotonicMs, positionMs: progress.positionMs }
    this.report(progress)
  }
}
