import t from 'tap'
import type { Waking } from '../../runtime/protocol/power.ts'
import { until } from '../fixtures/until.ts'
import { bootGuest } from './guest.ts'
import { startGuestDaemon, untilInGuest } from './remote/rig.ts'

t.setTimeout(600_000)
const guest = await bootGuest({ modules: ['softdog soft_noboot=1'] })
t.teardown(() => guest.stop())
const read = async (path: string) => (await guest.output(`cat /sys/${path}`)).trim()
const watchdog = (attribute: string) => read(`class/watchdog/watchdog0/${attribute}`)
const OPTIONS = '--linux-power --watchdog=auto'
let daemon = await startGuestDaemon(guest, 7411, OPTIONS)

await t.test("the alarm is set on the real-time clock's own time, and cleared", async (t) => {
  const before = Number(await read('class/rtc/rtc0/since_epoch'))
  await daemon.link.call('power.setAlarm', { afterMs: 20 * 3_600_000 })
  const setAt = Number(await read('class/rtc/rtc0/wakealarm')) - 20 * 3600
  t.ok(setAt >= before && setAt <= Number(await read('class/rtc/rtc0/since_epoch')))
  await daemon.link.call('power.setAlarm', { afterMs: 0 })
  t.equal(await read('class/rtc/rtc0/wakealarm'), '')
})

// The guest's files would not survive its devices' suspension, so the kernel turns back after freezing every process.
await t.test('the board suspends, and tells whether it was the alarm that woke it', async (t) => {
  t.setTimeout(600_000)
  await guest.output('echo freezer >/sys/power/pm_test')
  const wakings: Waking[] = []
  daemon.link.on('power.woke', (waking) => wakings.push(waking))
  async function sleep(afterMs: number) {
    await daemon.link.call('power.setAlarm', { afterMs }, 60_000)
    await daemon.link.call('power.enter', { mode: 'asleep' }, 60_000)
    return until('it has woken', () => wakings.shift(), 240_000)
  }
  const suspends = Number(await read('power/suspend_stats/success'))
  t.match(await sleep(3_600_000), { reason: 'remote' })
  t.equal(Number(await read('power/suspend_stats/success')), suspends + 1)
  t.match(await sleep(3000), { reason: 'alarm' })
  await daemon.link.call('power.setAlarm', { afterMs: 0 })
  await guest.output('echo none >/sys/power/pm_test')
})

await t.test('the watchdog starts when it is first fed, and bites when it is not', async (t) => {
  t.equal(await watchdog('state'), 'inactive')
  await daemon.link.call('power.feedWatchdog', { timeoutMs: 59_500 })
  t.same([await watchdog('state'), await watchdog('timeout')], ['active', '60'])
  await daemon.link.call('power.feedWatchdog', { timeoutMs: 1000 })
  t.ok(await untilInGuest(guest, 'it has bitten', 'dmesg | grep -q "softdog: Triggered"'))
})

await t.test('a crash leaves the watchdog running, and a clean stop does not', async (t) => {
  await daemon.link.call('power.feedWatchdog', { timeoutMs: 600_000 })
  await daemon.stop('KILL')
  t.equal(await watchdog('state'), 'active')
  daemon = await startGuestDaemon(guest, 7412, OPTIONS)
  await daemon.link.call('power.feedWatchdog', { timeoutMs: 600_000 })
  t.notMatch(await daemon.log(), 'warning')
  await daemon.stop()
  t.equal(await watchdog('state'), 'inactive')
})
