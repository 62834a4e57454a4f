import type { PowerMode, PowerView } from '../../protocol/power.ts'
import type { Clock } from '../clock.ts'
import type { Port } from '../port.ts'

/** Time to boot, lock and hear the time, and for the board's clock to have drifted. */
export const EARLY_MS = 2 * 60_000
/** Lets files be closed and settings saved, and bridges one piece of work to the next. */
const SETTLE_MS = 10_000
/** An alarm that rang while the board was still going to sleep would be lost. */
const SHORTEST_SLEEP_MS = 60_000
/** Waking once a day to set the clock keeps its drift within `EARLY_MS`. */
const LONGEST_SLEEP_MS = 24 * 3_600_000
/** Without the time, anything booked may be due. */
const UNSURE_SLEEP_MS = 10 * 60_000

/** Keeps the board's mode and alarm: in standby it sleeps whenever nothing needs it. */
export class Sleep {
  /** Undefined until the reason for the boot is known. */
  #mode: PowerMode | undefined
  #wakeAtMs: number | undefined
  readonly #holds = new Set<object>()
  #cancelSleep = (): void => {}

  constructor(
    private readonly port: Port,
    private readonly clock: Clock,
  ) {
    clock.on('changed', () => this.#replan())
    port.on('power.woke', ({ uncountedMs }) => {
      clock.skip(uncountedMs)
      this.#replan()
    })
    port.on('drivers.restarted', () => {
      if (this.#mode) this.enter(this.#mode === 'on' ? 'on' : 'standby')
      this.#setAlarm()
    })
  }

  enter(mode: PowerView['state']): void {
    this.#setMode(mode)
    this.#review()
  }

  stayAwake(): () => void {
    const hold = {}
    this.#holds.add(hold)
    this.#review()
    return () => void (this.#holds.delete(hold) && this.#review())
  }

  wakeAt(timeMs: number | undefined): void {
    if (timeMs === this.#wakeAtMs) return
    this.#wakeAtMs = timeMs
    this.#replan()
  }

  /** Negative once it should be awake. Undefined if nothing is ahead. */
  get #untilAlarmMs(): number | undefined {
    if (this.#wakeAtMs === undefined) return undefined
    if (!this.clock.isSet) return UNSURE_SLEEP_MS
    const aheadMs = this.#wakeAtMs - this.clock.nowMs
    return aheadMs < -SETTLE_MS ? undefined : Math.min(Math.round(aheadMs) - EARLY_MS, LONGEST_SLEEP_MS)
  }

  /** The alarm is set while the TV is on too, in case it is shut down without warning. */
  #replan(): void {
    this.#setAlarm()
    this.#review()
  }

  #setAlarm(): void {
    this.port.tell('power.setAlarm', { afterMs: Math.max(0, this.#untilAlarmMs ?? 0) })
  }

  #setMode(mode: PowerMode): void {
    this.#mode = mode
    this.port.tell('power.enter', { mode })
  }

  #review(): void {
    this.#cancelSleep()
    if (this.#mode === 'asleep') this.#setMode('standby')
    if (this.#mode !== 'standby' || this.#holds.size) return
    this.#cancelSleep = this.port.after(SETTLE_MS, () => {
      if ((this.#untilAlarmMs ?? Infinity) < SHORTEST_SLEEP_MS) return this.#review()
      this.#setAlarm()
      this.#setMode('asleep')
    })
  }
}
