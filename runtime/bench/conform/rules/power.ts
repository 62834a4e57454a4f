import { demand, has, same, shown, skip, type Rules } from '../rule.ts'
import { draw, look } from '../viewing.ts'

const DAY_MS = 24 * 3600 * 1000
/** A board's clock counts whole seconds, and its alarm must not pass before it is asleep. */
const NAP_MS = 2000

export const POWER: Rules = {
  async 'power.status gives the mode that was entered, and a reason'(trial) {
    trial.callAtEnd('power.enter', { mode: 'on' })
    for (const mode of ['standby', 'on'] as const) {
      await trial.call('power.enter', { mode })
      const status = await trial.call('power.status', {})
      has('the status', status, { mode })
      demand(['alarm', 'remote', 'mains', 'unknown'].includes(status.reason), `${shown(status.reason)} is no reason`)
    }
    await trial.refuses('power.enter', { mode: 'dozing' }, 'invalidArgument')
  },

  async 'the panel is black in standby, and shows the same again when on'(trial) {
    const pixel = { x: 0, y: 0, width: 1, height: 1 }
    trial.callAtEnd('power.enter', { mode: 'on' })
    await draw(trial, pixel, Buffer.of(0, 255, 0, 255))
    await trial.call('ui.commit', {})
    await trial.call('power.enter', { mode: 'standby' })
    same('what is lit in standby', (await look(trial)).lit(), undefined)
    await trial.call('power.enter', { mode: 'on' })
    same('what is lit when on', (await look(trial)).lit(), pixel)
  },

  async 'an alarm is set and cleared, up to 28 days ahead'(trial) {
    trial.callAtEnd('power.setAlarm', { afterMs: 0 })
    await trial.call('power.setAlarm', { afterMs: DAY_MS / 2 })
    await trial.call('power.setAlarm', { afterMs: 0 })
    await trial.refuses('power.setAlarm', { afterMs: 28 * DAY_MS + 1 }, 'invalidArgument')
  },

  // It is never armed: some watchdogs cannot be stopped again.
  async 'the watchdog can be disarmed, and refuses a negative time'(trial) {
    await trial.refuses('power.feedWatchdog', { timeoutMs: -1 }, 'invalidArgument')
    await trial.call('power.feedWatchdog', { timeoutMs: 0 })
  },

  async 'the alarm ends a sleep, in standby'(trial) {
    if (!trial.subject.maySleep) skip('it would suspend the board: allow that with --sleep')
    const wakings = trial.gather('power.woke')
    trial.callAtEnd('power.enter', { mode: 'on' })
    await trial.call('power.setAlarm', { afterMs: NAP_MS })
    await trial.call('power.enter', { mode: 'asleep' })
    has('the event', await trial.until('power.woke comes', () => wakings[0]), { reason: 'alarm' })
    has('the status', await trial.call('power.status', {}), { mode: 'standby', reason: 'alarm' })
  },
}
