import { SOURCE, type Unit } from './scanner.ts'
import { SECOND, agree, ticksBetween } from './ticks.ts'

const PATIENCE_TICKS = 1.5 * SECOND
/** Bounds the wait when timestamps stand still. */
const MAX_WAITING = 1024

/**
 * Picks the units that tell a tape's time: pictures, else sound, else PCRs. Only one source is heard at a time, so a
 * bad PCR does no harm while there is anything better.
 */
export class Lead {
  #source: number
  #offset: number
  /** By source, what has come since the lead was last heard. */
  #waiting: { units: Unit[]; ticks: number }[] = []

  constructor(last?: { source: number; offset: number }) {
    this.#source = last?.source ?? SOURCE.video
    this.#offset = last?.offset ?? -1
  }

  /** Gives units in the order of their offsets. */
  take(unit: Unit): Unit[] {
    if (unit.offset <= this.#offset) return []
    const best = unit.hasVideo ? SOURCE.video : SOURCE.audio
    if (unit.source <= Math.max(this.#source, best)) return this.#follow([unit], unit)
    const run = (this.#waiting[unit.source] ??= { units: [], ticks: 0 })
    const before = run.units.at(-1)
    if (before && agree(before.dts, unit.dts)) run.ticks += ticksBetween(before.dts, unit.dts)
    run.units.push(unit)
    if (run.ticks < PATIENCE_TICKS && run.units.length < MAX_WAITING) return []
    const sound = this.#waiting[SOURCE.audio]
    const { units } = sound && sound.ticks >= PATIENCE_TICKS / 2 ? sound : run
    return this.#follow(units, units.at(-1) ?? unit)
  }

  #follow(units: Unit[], last: Unit): Unit[] {
    this.#source = last.source
    this.#offset = last.offset
    this.#waiting = []
    return units
  }
}
