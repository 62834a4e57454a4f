import { Emitter } from '../../protocol/calls.ts'
import type { PowerStatus, PowerView } from '../../protocol/power.ts'
import type { Basis } from '../basis.ts'
import type { Clock } from '../clock.ts'
import type { Screen } from '../viewing/screen.ts'
import { EARLY_MS, Sleep } from './sleep.ts'

type State = PowerView['state']

/** A boot this close to the alarm's time was caused by it. */
const ALARM_WINDOW_MS = 5 * 60_000

/** Whether the TV is on or in standby, and what keeps it from sleeping. */
export class Power extends Emitter<{ changed: PowerView }> {
  #state: State
  /** Until the viewer has chosen, or the reason for the boot has. */
  #isUndecided = true
  readonly #sleep: Sleep

  constructor(
    private readonly basis: Pick<Basis, 'port' | 'settings' | 'clients'>,
    private readonly screen: Screen,
    private readonly clock: Clock,
  ) {
    super()
    const { port, settings, clients } = basis
    this.#sleep = new Sleep(port, clock)
    this.#state = settings.get('powerState') ?? 'on'
    if (this.#state === 'standby') clients.setStandby(true)
    // The core resumes the last channel by itself when an app or a scan ends. That is undone once all have heard.
    screen.session.on('changed', () => {
      if (this.#state === 'standby') port.detach(Promise.resolve().then(() => this.#stopSessions()))
    })
    const wakeAtMs = settings.get('wakeAtMs')
    const ask = (): void => port.detach(port.call('power.status', {}).then((status) => this.#boot(status, wakeAtMs)))
    port.on('drivers.restarted', () => this.#isUndecided && ask())
    ask()
  }

  get state(): State {
    return this.#state
  }

  set(state: State): void {
    const { settings, clients } = this.basis
    this.#isUndecided = false
    this.#sleep.enter(state)
    if (state === this.#state) return
    this.#state = state
    settings.set('powerState', state)
    if (state === 'on') this.screen.resume()
    clients.setStandby(state === 'standby')
    this.emit('changed', { state })
    this.#stopSessions()
  }

  /** Keeps the board from sleeping until the function that it returns is called. The screen stays as it is. */
  stayAwake(): () => void {
    return this.#sleep.stayAwake()
  }

  /** Has the board awake at that time by the TV's clock. It replaces the time given before. */
  wakeAt(tvTimeMs: number | undefined): void {
    this.basis.settings.set('wakeAtMs', tvTimeMs ?? 0)
    this.#sleep.wakeAt(tvTimeMs)
  }

  #stopSessions(): void {
    if (this.#state === 'standby') for (const session of this.screen.sessions) this.screen.stop(session)
  }

  #boot({ mode, reason }: PowerStatus, wakeAtMs: number | undefined): void {
    if (!this.#isUndecided) return
    // Only the core has restarted, or the mains are back after a cut.
    if (mode !== 'booted' || reason === 'mains') return this.set(this.#state)
    if (reason === 'alarm') return this.set('standby')
    if (reason === 'remote' || this.#state === 'on' || !wakeAtMs) return this.set('on')
    // Only the time can tell whether it was the alarm, and until then the room is left dark.
    const decide = (): void => {
      if (!this.#isUndecided || !this.clock.isSet) return
      this.set(Math.abs(this.clock.nowMs - (wakeAtMs - EARLY_MS)) <= ALARM_WINDOW_MS ? 'standby' : 'on')
    }
    this.#sleep.enter('standby')
    this.clock.on('changed', decide)
    decide()
  }
}
