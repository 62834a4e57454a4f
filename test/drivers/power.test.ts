import t from 'tap'
import type { Waking } from '../../runtime/protocol/power.ts'
import { until } from '../fixtures/until.ts'
import { startRig } from './rig.ts'

const { call, link, daemon } = await startRig(t)

await t.test('the alarm ends a sleep, and leaves the panel off', async (t) => {
  t.same(await call('power.status', {}), { mode: 'booted', reason: 'unknown' })
  const wakings: Waking[] = []
  link.on('power.woke', (waking) => wakings.push(waking))
  await call('power.enter', { mode: 'asleep' })
  await call('power.setAlarm', { afterMs: 1 })
  await until('the board wakes', () => wakings.length)
  t.same(wakings, [{ reason: 'alarm', uncountedMs: 0 }])
  t.same(await call('power.status', {}), { mode: 'standby', reason: 'alarm' })
})

await t.test('a watchdog that is not fed resets the board', async (t) => {
  await call('power.feedWatchdog', { timeoutMs: 20 })
  await t.resolves(daemon.exited)
})
