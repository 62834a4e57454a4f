import t from 'tap'
import { matchPicture } from '../fixtures/pictures.ts'
import { until } from '../fixtures/until.ts'
import { RecordingTv } from '../system/recording-tv.ts'
import { viewerOf } from './viewer.ts'

t.setTimeout(300_000)
const set = await RecordingTv.start(t)
const { tv } = set
const { press, focusOn, sees, wander } = viewerOf(tv)

t.test('with nothing recorded it says so, and tells the free space', async (t) => {
  await tv.launch('recordings')
  await sees(/^No recordings yet$/)
  await sees(/B free of /)
  await matchPicture(t, await tv.screen.capture(), 'recordings-empty')
})

t.test('a recording is listed with its fault, stopped and protected', async (t) => {
  await set.record('1')
  process.kill(tv.pids.drivers, 'SIGKILL')
  await sees(/^Incomplete: the TV was interrupted$/)
  await press('ArrowDown', 'Enter', 'ArrowDown')
  await focusOn(/^Stop recording$/)
  await press('Enter')
  await focusOn(/^Protect$/)
  await press('Enter')
  await focusOn(/^Remove protection$/)
  t.match(await set.entry(), { state: 'stopped', isProtected: true })
  await matchPicture(t, await tv.screen.capture(), 'recordings', { tolerance: 0.03 })
})

t.test('it plays on after the app has left, and can be resumed', async (t) => {
  await press('ArrowUp', 'Enter')
  await until('it has left', async () => !(await tv.screen.text()).includes('Bookings'))
  await tv.call('playback.pause', { session: 0 })
  t.equal((await tv.call('playback.get', { session: 0 })).recording, set.id)
  await tv.call('playback.seek', { session: 0, positionMs: 1500 })
  await tv.tune(1)
  await tv.launch('recordings')
  await focusOn(/Yagi One/)
  await press('Enter')
  t.ok(await focusOn(/^Resume after 0:0\d$/))
})

t.test('deleting asks first, and the focus survives the entry', async (t) => {
  await press('ArrowDown', 'ArrowDown', 'ArrowDown', 'Enter')
  await focusOn(/Keep$/)
  await press('Enter')
  t.ok(await set.entry())
  await press('Enter', 'ArrowRight', 'ArrowDown', 'Enter')
  await sees(/^No recordings yet$/)
  t.equal((await tv.screen.focus()).length, 1)
})

t.test('a booking and a series are cancelled', async (t) => {
  const [{ id: channel }] = await tv.call('channels.list', {})
  const fromMs = Date.now() + 24 * 3_600_000
  const program = await until('there is a guide', async () => (await tv.call('programs.list', { channel, fromMs }))[0])
  await tv.call('recordings.bookSeries', { channel, program: program.id })
  const { length } = await tv.call('recordings.list', {})
  await press('ArrowUp', 'ArrowRight', 'ArrowDown', 'Enter')
  await focusOn(/^Cancel the booking$/)
  await press('Enter')
  await until('one is gone', async () => (await tv.call('recordings.list', {})).length === length - 1)
  await focusOn(/Yagi One$|Open the guide/)
  await press('ArrowUp', 'ArrowRight', 'ArrowDown', 'Enter')
  await focusOn(/^Cancel the series$/)
  await press('Enter')
  await sees(/^No series is booked$/)
  t.same(await tv.call('recordings.listSeries', {}), [])
})

t.test('random keys always leave exactly one focus', async (t) => {
  for (let day = 1; day < 20; day++) await set.book('2', Date.now() + day * 25 * 3_600_000)
  const keys = ['ArrowUp', 'ArrowDown', 'ArrowDown', 'ArrowLeft', 'ArrowRight', 'Enter', 'GoBack']
  t.same(await wander('recordings', keys, 200), [])
})
