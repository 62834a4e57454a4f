import t from 'tap'
import { startTv } from '../../runtime/bench/index.ts'
import { RealmClock } from '../../runtime/host/realm-clock.ts'
import { VirtualTime } from '../../runtime/host/virtual-time.ts'
import { TimerQueue } from '../../runtime/protocol/timers.ts'
import { until } from '../fixtures/until.ts'

const HOUR_MS = 3_600_000

await t.test('bookings that are hours apart start and stop in order during one skip', async (t) => {
  const tv = await startTv()
  t.teardown(() => tv.stop())
  const [{ id: channel } = { id: '' }] = await tv.scan()
  await tv.tune(1)
  const nowMs = Date.now()
  for (const hours of [5, 1, 3, 9]) {
    const startMs = nowMs + hours * HOUR_MS
    await tv.call('recordings.book', { channel, startMs, endMs: startMs + HOUR_MS })
  }
  await tv.clock.skip(5.5 * HOUR_MS)
  const recordings = (await tv.call('recordings.list', {})).sort((a, b) => a.startMs - b.startMs)
  t.same(
    recordings.map(({ state, disk }) => [state, disk !== undefined]),
    [
      ['stopped', true],
      ['stopped', true],
      ['recording', true],
      ['scheduled', false],
    ],
    'those that were passed were begun, as they would not be after a jump',
  )

  const skippedMs = nowMs + 5.5 * HOUR_MS
  await until('now and next have caught up', async () => {
    const { now } = await tv.call('programs.nowNext', { channel })
    return now && now.startMs + now.durationMs > skippedMs
  })
  await tv.waitFor.movingPicture({ forMs: 1500 })
  const { output } = await tv.exec('console.log(Date.now()); close()')
  t.equal(
    Math.round((Number(output[0]) - Date.now()) / (HOUR_MS / 2)),
    11,
    "the air's time does not pull the clock back",
  )
  await t.resolves(tv.tune(4))
  await t.rejects(tv.clock.skip(-1), /whole number of milliseconds/)
})

await t.test('timers fire at their own times, in order, and none beyond the end', async (t) => {
  const clock = new RealmClock()
  const timers = new TimerQueue((atMs) => clock.setAlarm(atMs, wake))
  function wake() {
    timers.nowMs = clock.monotonicMs
    timers.wake()
  }
  t.teardown(() => clock.clearAlarm())
  const startMs = (timers.nowMs = clock.monotonicMs)
  const fired: number[] = []
  const note = () => fired.push(Math.round((clock.monotonicMs - startMs) / HOUR_MS))
  for (const hours of [4, 1, 9, 4]) timers.after(hours * HOUR_MS, note)
  timers.after(2 * HOUR_MS, () => timers.after(HOUR_MS, note))
  const [time, beforeMs] = [new VirtualTime(() => clock), Date.now()]
  await time.skip(4 * HOUR_MS)
  time.stop()
  t.same(fired, [1, 3, 4, 4])
  t.ok(Date.now() < beforeMs + HOUR_MS, 'the process has its own time back')
})
