import { Emitter } from '../protocol/calls.ts'
import type { Port } from './port.ts'

/** Time tables count whole seconds and are sent late, so a smaller difference is not a correction. */
const TOLERANCE_MS = 2000

/** The TV's time: the broadcast's once any has told it, and until then the system's. */
export class Clock extends Emitter<{ changed: null }> {
  #broadcastLessMonotonicMs: number | undefined
  #announcedOffsetMs = 0

  constructor(
    private readonly port: Port,
    watchedRoute: () => number | undefined,
  ) {
    super()
    port.on('parser.time', ({ route, utcMs }) => {
      // Multiplexes may disagree, and then the one being watched is right.
      if (this.#broadcastLessMonotonicMs === undefined || route === watchedRoute()) this.#follow(utcMs)
    })
  }

  get nowMs(): number {
    const offsetMs = this.#broadcastLessMonotonicMs
    return Math.round(offsetMs === undefined ? this.port.wallMs : this.port.monotonicMs + offsetMs)
  }

  /** The TV's time less the system's, which also moves when the system's clock is set. */
  get offsetMs(): number {
    return this.nowMs - this.port.wallMs
  }

  #follow(utcMs: number): void {
    const isWrong = Math.abs(utcMs - this.nowMs) > TOLERANCE_MS
    this.#broadcastLessMonotonicMs = (isWrong ? utcMs : this.nowMs) - this.port.monotonicMs
    if (!isWrong && Math.abs(this.offsetMs - this.#announcedOffsetMs) <= TOLERANCE_MS) return
    this.#announcedOffsetMs = this.offsetMs
    this.emit('changed', null)
  }
}
