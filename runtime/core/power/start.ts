import * as v from 'valibot'
import { POWER_KEY, type PowerApi } from '../../protocol/power.ts'
import type { Basis } from '../basis.ts'
import { NO_PARAMS } from '../clients/api.ts'
import type { Clock } from '../clock.ts'
import type { Port } from '../port.ts'
import type { Screen } from '../viewing/screen.ts'
import { Power } from './power.ts'
import { TimeSearch } from './time-search.ts'

/** The press that wakes the board may also arrive as a key, which must not switch it off again. */
const WAKING_PRESS_MS = 1000

function followPowerKey(port: Port, power: Power): void {
  let isHeld = false
  let wokenAtMs = -Infinity
  const toggle = (): void => {
    if (port.monotonicMs - wokenAtMs > WAKING_PRESS_MS) power.set(power.state === 'on' ? 'standby' : 'on')
  }
  port.on('remote.key', ({ key }) => key === POWER_KEY && toggle())
  port.on('remote.down', ({ key }) => {
    if (key === POWER_KEY && !isHeld) toggle()
    isHeld = key === POWER_KEY
  })
  port.on('remote.up', () => (isHeld = false))
  port.on('power.woke', ({ reason }) => {
    if (reason !== 'remote' || power.state === 'on') return
    wokenAtMs = port.monotonicMs
    power.set('on')
  })
}

export function startPower(basis: Basis, screen: Screen, clock: Clock): Power {
  const { port, arbiter, clients, api } = basis
  const power = new Power(basis, screen, clock)
  new TimeSearch(basis, clock, screen.session, power)
  followPowerKey(port, power)

  const freeTuners = (): void => void (power.state === 'standby' && arbiter.freeIdleTuners())
  arbiter.on('changed', freeTuners)
  power.on('changed', freeTuners)
  power.on('changed', (view) => clients.broadcast(null, 'power', view))
  clients.on('joined', (client) => clients.send(client, 'power', { state: power.state }))

  api.serve<PowerApi>({
    'power.get': { permission: null, schema: NO_PARAMS, run: () => ({ state: power.state }) },
    'power.set': {
      permission: 'system',
      schema: v.object({ state: v.picklist(['on', 'standby']) }),
      run({ state }) {
        power.set(state)
        return { state }
      },
    },
  })
  return power
}
