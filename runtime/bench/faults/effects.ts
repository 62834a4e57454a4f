// How each fault is brought about, and undone.

import type { Drivers } from '../../host/drivers/supervisor.ts'
import { shiftSystemClock } from '../../host/system-clock.ts'
import type { Fault } from './kinds.ts'

/** As the fake air starts. */
export const CLEAR_SIGNAL = { strength: 90, quality: 100 }
/** Far longer than the TV waits. */
const HANG_MS = 30_000
const DISK_STATES = { full: 'no-space', slow: 'disk-slow', removed: 'disk-removed', broken: 'disk-error' } as const

export type Levels = typeof CLEAR_SIGNAL

/** Where a fade ends. With no level given, at nothing. */
export function levelsOf({ strength, quality }: Partial<Levels>): Levels {
  if (strength === undefined && quality === undefined) return { strength: 0, quality: 0 }
  return { strength: strength ?? CLEAR_SIGNAL.strength, quality: quality ?? CLEAR_SIGNAL.quality }
}

/** Sends its first call before it returns, so that new drivers have the fault before the core tunes them. */
export function setFault(drivers: Drivers, fault: Fault, isOn: boolean): Promise<unknown> {
  switch (fault.kind) {
    case 'fade':
    case 'loseSignal': {
      const levels = isOn ? levelsOf(fault.kind === 'fade' ? fault : {}) : CLEAR_SIGNAL
      return drivers.call('air.setSignal', { frequencyHz: fault.frequencyHz, ...levels })
    }
    case 'bitErrors':
      return drivers.call('air.flipBits', { ...fault, rate: isOn ? fault.rate : 0 })
    case 'losePackets':
      return drivers.call('air.losePackets', { ...fault, rate: isOn ? fault.rate : 0 })
    case 'jumpClock':
      return drivers.call('air.shiftTime', { ...fault, seconds: isOn ? Math.round(fault.byMs / 1000) : 0 })
    case 'jumpSystemClock':
      return Promise.resolve(shiftSystemClock(isOn ? fault.byMs : 0))
    case 'slowLock':
      return drivers.call('tuner.setFault', { tuner: fault.tuner, lockMs: isOn ? fault.lockMs : 0 })
    case 'failLock':
      return drivers.call('tuner.setFault', { tuner: fault.tuner, locks: !isOn })
    case 'pullTuner':
      return drivers.call('tuner.plug', { tuner: fault.tuner, present: !isOn })
    case 'pullModule':
      return drivers.call('cam.plug', { slot: fault.slot ?? 0, present: !isOn })
    case 'disk':
      return drivers.call('disk.setFault', { fault: isOn ? DISK_STATES[fault.state] : 'none', folder: fault.folder })
    case 'slowDrivers':
      return drivers.call('daemon.setDelay', { delayMs: isOn ? fault.delayMs : 0 })
    case 'hangDrivers':
      return isOn ? hang(drivers) : replace(drivers)
    case 'killDrivers':
      return isOn ? Promise.resolve(kill(drivers)) : replace(drivers)
  }
}

async function hang(drivers: Drivers): Promise<void> {
  await drivers.call('daemon.setDelay', { delayMs: HANG_MS })
  // They stop at their next call. This one is never answered.
  drivers.call('power.status', {}).catch(() => {})
}

function kill({ pid }: Drivers): void {
  if (pid) process.kill(pid, 'SIGKILL')
}

async function replace(drivers: Drivers): Promise<void> {
  const restarted = new Promise<void>((resolve) => {
    const stopListening = drivers.on('restarted', () => {
      stopListening()
      resolve()
    })
  })
  kill(drivers)
  await restarted
}
