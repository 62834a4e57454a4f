import type { Tuning } from '../../protocol/drivers.ts'
import { tuningKey } from '../../protocol/tuning.ts'
import type { Basis } from '../basis.ts'
import type { Clock } from '../clock.ts'
import type { Session } from '../viewing/session.ts'
import type { Power } from './power.ts'

/** The time is sent at least every 30 s (TS 101 211 §4.4). */
const VISIT_MS = 35_000
const RETRY_MS = 10 * 60_000
/** A dish that is down has a hundred silent multiplexes. The next round goes on to others. */
const VISITS_A_ROUND = 6

/** While the time is unknown or only restored, takes a spare tuner round the multiplexes until one tells it. */
export class TimeSearch {
  #visits = 0
  #endStep = (): void => {}

  constructor(
    private readonly basis: Pick<Basis, 'port' | 'arbiter' | 'channels'>,
    private readonly clock: Clock,
    private readonly session: Session,
    private readonly power: Power,
  ) {
    clock.on('changed', () => clock.isSet && this.#endStep())
    basis.port.on('power.woke', () => this.#beginRound())
    // The picture has the first choice of tuner.
    if (!clock.isSet) this.#endStep = basis.port.after(0, () => this.#beginRound())
  }

  #beginRound(): void {
    const receptions = this.basis.channels.all.flatMap((channel) => channel.receptions.slice(0, 1))
    const all = [...new Map(receptions.map((tuning) => [tuningKey(tuning), tuning])).values()]
    const first = this.#visits % all.length
    const watched = this.session.view.tuning ?? []
    this.#visit([watched, all.slice(first), all.slice(0, first)].flat().slice(0, VISITS_A_ROUND))
  }

  #visit([tuning, ...others]: Tuning[]): void {
    const { port, arbiter } = this.basis
    this.#endStep()
    if (this.clock.isSet) return
    if (!tuning) return void (this.#endStep = port.after(RETRY_MS, () => this.#beginRound()))
    this.#visits++
    // Whoever takes the tuner hears the time as well.
    const lease = arbiter.acquire(tuning, { use: 'background', onLost() {} })
    if (!lease) return this.#visit(others)
    const steps = [this.power.stayAwake(), port.after(VISIT_MS, () => this.#visit(others)), () => lease.release()]
    this.#endStep = () => steps.splice(0).forEach((end) => end())
  }
}
