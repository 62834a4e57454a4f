// Gives each unit its time on the tape, and picks the points that playing can start from.

import { Lead } from './lead.ts'
import { SOURCE, type Tables, type Unit } from './scanner.ts'
import { SECOND, agree, ticksBetween, wrap } from './ticks.ts'

const USUAL_STEP = SECOND / 25
/** Between points that are not pictures. */
const POINT_SPACING = SECOND / 2
/** Video that goes longer without a key frame gets such points too. */
const LONGEST_GROUP = 12 * SECOND

/** It holds all that a timeline needs to go on from it. Times are in ticks. */
export interface Point extends Tables {
  source: number
  offset: number
  bytes: number
  isPicture: boolean
  time: number
  pts: number
  /** From decoding to showing. */
  delay: number
  /** From the unit before. */
  step: number
  stretch: number
}

/** A PTS far from its own DTS is garbage. */
const delayOf = ({ dts, pts }: Unit): number => (agree(dts, pts) ? Math.max(0, ticksBetween(dts, pts)) : 0)

export class Timeline {
  readonly #lead: Lead
  /** The latest unit's decoding time, in the stream and on the tape. */
  #clock: { dts: number; time: number } | undefined
  /** A unit that disagrees with the one before. The next shows whether it is garbage or a discontinuity. */
  #suspect: Unit | undefined
  #point: Point | undefined
  #step = USUAL_STEP
  #stretch = 0
  #latest = 0

  constructor(last?: Point) {
    this.#lead = new Lead(last)
    if (!last) return
    this.#point = last
    this.#clock = { dts: wrap(last.pts - last.delay), time: last.time - last.delay }
    this.#step = last.step
    this.#stretch = last.stretch
    this.#latest = last.time
  }

  /** When the last unit has been shown. */
  get end(): number {
    return this.#point ? this.#latest + this.#step : 0
  }

  take(units: Unit[]): Point[] {
    const points: (Point | undefined)[] = []
    for (const unit of units.flatMap((candidate) => this.#lead.take(candidate))) {
      if (this.#suspect) points.push(this.#settle(this.#suspect, unit))
      if (this.#clock && agree(this.#clock.dts, unit.dts)) points.push(this.#advance(this.#clock, unit, unit.dts))
      else this.#suspect = unit
    }
    return points.filter((point) => point !== undefined)
  }

  #settle(suspect: Unit, next: Unit): Point | undefined {
    this.#suspect = undefined
    const clock = this.#clock
    if (!clock || !agree(clock.dts, next.dts)) return this.#join(suspect, suspect.dts)
    return this.#advance(clock, suspect, wrap(clock.dts + Math.trunc(ticksBetween(clock.dts, next.dts) / 2)))
  }

  #advance(clock: { dts: number; time: number }, unit: Unit, dts: number): Point | undefined {
    const step = ticksBetween(clock.dts, dts)
    // A jump back that is too short to stand out must still not put key frames out of order.
    if (unit.isKey && this.#point && clock.time + step + delayOf(unit) <= this.#point.time) return this.#join(unit, dts)
    if (step > 0) this.#step = step
    return this.#place(unit, dts, clock.time + step)
  }

  /** Starts a new stretch where the last one ends. */
  #join(unit: Unit, dts: number): Point | undefined {
    if (this.#point) this.#stretch++
    return this.#place(unit, dts, this.end - delayOf(unit))
  }

  #place(unit: Unit, dts: number, decodingTime: number): Point | undefined {
    const delay = delayOf(unit)
    // The tape's time starts at its first point.
    const time = this.#point ? decodingTime + delay : 0
    const isPoint = unit.isKey || this.#isDue(unit, time)
    this.#clock = { dts, time: this.#point || isPoint ? time - delay : decodingTime }
    this.#latest = Math.max(this.#latest, time)
    if (!isPoint) return undefined
    const { dts: _, hasVideo: __, isKey: isPicture, ...place } = unit
    this.#point = { ...place, isPicture, time, pts: wrap(dts + delay), delay, step: this.#step, stretch: this.#stretch }
    return this.#point
  }

  #isDue({ source }: Unit, time: number): boolean {
    const last = this.#point
    if (source !== SOURCE.video) return !last || time - last.time >= POINT_SPACING
    if (!last) return (this.#clock?.time ?? 0) >= LONGEST_GROUP
    return time - last.time >= (last.isPicture ? LONGEST_GROUP : POINT_SPACING)
  }
}
