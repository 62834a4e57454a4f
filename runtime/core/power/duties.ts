// What rouses a TV in standby, apart from recordings.

import type { Presenter } from '../alerts/presenter.ts'
import type { Scanner } from '../channels/scanner.ts'
import type { Port } from '../port.ts'
import type { Power } from './power.ts'

/** A scan is finished in the dark. */
export function stayAwakeForScans(power: Power, scanner: Scanner): void {
  let release = scanner.isBusy ? power.stayAwake() : undefined
  scanner.on('scan', ({ state }) => {
    if (state !== 'completed' && state !== 'stopped') return void (release ??= power.stayAwake())
    release?.()
    release = undefined
  })
}

/** An urgent alert switches the TV on. At its end the TV goes back to standby, unless a key shows that someone is there. */
export function wakeForAlerts(port: Port, power: Power, alerts: Presenter): void {
  let isUnattended = false
  for (const press of ['remote.key', 'remote.down'] as const) port.on(press, () => (isUnattended = false))
  power.on('changed', () => (isUnattended = false))
  alerts.on('urgent', () => {
    if (power.state === 'on') return
    power.set('on')
    isUnattended = true
  })
  alerts.on('ended', () => isUnattended && power.set('standby'))
}
