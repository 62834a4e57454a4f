import type { Handlers } from '../../../runtime/protocol/calls.ts'
import type { HostMethods } from '../../../runtime/protocol/core.ts'
import type { PowerStatus, WakeReason } from '../../../runtime/protocol/power.ts'
import type { Tell } from './fake-host.ts'
import type { VirtualTime } from './virtual-time.ts'

/** The power device. As with the drivers' fake, time runs on while it sleeps. */
export class FakePower {
  mode: PowerStatus['mode'] = 'booted'
  /** A test sets it before the core starts. */
  reason: WakeReason = 'unknown'
  /** By the monotonic clock. */
  alarmAtMs: number | undefined
  #cancelAlarm = () => {}

  constructor(
    private readonly time: VirtualTime,
    private readonly tell: Tell,
  ) {}

  readonly handlers = {
    'power.status': () => ({ mode: this.mode, reason: this.reason }),
    'power.enter': ({ mode }) => void (this.mode = mode),
    'power.setAlarm': ({ afterMs }) => {
      this.#cancelAlarm()
      this.alarmAtMs = afterMs ? this.time.monotonicMs + afterMs : undefined
      if (afterMs) this.#cancelAlarm = this.time.after(afterMs, () => this.wake('alarm'))
    },
  } satisfies Partial<Handlers<HostMethods>>

  /** As in new drivers. */
  reset(): void {
    this.mode = 'booted'
    this.handlers['power.setAlarm']({ afterMs: 0 })
  }

  wake(reason: WakeReason, uncountedMs = 0): void {
    if (this.mode !== 'asleep') return
    this.mode = 'standby'
    this.reason = reason
    this.tell('power.woke', { reason, uncountedMs })
  }
}
