import t from 'tap'
import { startTv } from '../../runtime/bench/index.ts'
import { matchPicture } from '../fixtures/pictures.ts'
import { until } from '../fixtures/until.ts'
import { makeLineup } from './large-lineup.ts'
import { viewerOf } from './viewer.ts'

t.setTimeout(300_000)
const tv = await startTv({ dataDir: await makeLineup(2000), tuners: 1 })
t.teardown(() => tv.stop())
const { press, focusOn, sees, wander } = viewerOf(tv)
const ignore: [number, number, number, number][] = [[890, 30, 330, 190]]
const booked = async () => (await tv.call('recordings.list', {})).filter(({ state }) => state === 'scheduled')
const leave = () => press('GoBack').then(() => until('it has left', async () => !(await tv.screen.focus()).length))

t.test('it opens on the channel being watched, not on the one that was last selected', async (t) => {
  await tv.tune(1)
  await press('Guide')
  await focusOn(/^1 Yagi One/)
  await press('ArrowDown')
  await focusOn(/^2 Yagi Two/)
  await leave()
  await tv.tune(3)
  await press('Guide')
  t.ok(await focusOn(/^3 Beacon News/))
})

t.test('OK on what is on now watches it', async (t) => {
  await press('ArrowUp', 'Enter')
  await until('it has left', async () => !(await tv.screen.focus()).length)
  t.equal((await tv.call('sessions.list', {}))[0].channel?.number, '2')
})

t.test('of 2,000 channels it shows six, and pages, wraps and goes to a number', async (t) => {
  await press('Guide')
  await focusOn(/^2 Yagi Two/)
  await press('ArrowUp', 'ArrowUp')
  await focusOn(/^2999 Station 1999, Gardens/)
  await press('ChannelUp')
  await focusOn(/^2993 /)
  await press('1', '5', '0', '0')
  await focusOn(/^1500 Station 500, Harbour Lights/)
  t.equal((await tv.screen.text()).filter((text) => /^Station \d+$/.test(text)).length, 6)
  await matchPicture(t, await tv.screen.capture(), 'guide', { ignore, tolerance: 0.03 })
})

t.test('a day on there is no information, and Green returns to now', async (t) => {
  await press('MediaFastForward')
  await sees(/^Tomorrow$/)
  await focusOn(/No information/)
  await press('ColorF1Green')
  t.ok(await focusOn(/Harbour Lights/))
})

t.test('a booking is marked, and a conflict offers the other showing', async (t) => {
  await press('ArrowRight', 'ArrowRight', 'MediaRecord')
  await focusOn(/Will be recorded$/)
  await press('ArrowDown', 'MediaRecord')
  await sees(/needed for Harbour Lights 500\. It is on again on Station 501/)
  await focusOn(/Record that showing/)
  await press('Enter')
  await until('both are booked', async () => (await booked()).length === 2)
  const [first, second] = await booked()
  t.same([second.title, second.startMs - first.startMs], ['The Quiz 501', 2 * 3_600_000])
  await press('ArrowUp', 'MediaRecord')
  await until('the first is cancelled', async () => (await booked()).length === 1)
})

t.test('the details book a series and add a favourite', async (t) => {
  await press('Enter')
  await focusOn(/^Record$/)
  await matchPicture(t, await tv.screen.capture(), 'guide-details', { ignore })
  await press('ArrowDown', 'ArrowDown', 'Enter')
  await focusOn(/^Remove from favourites$/)
  await press('ArrowUp', 'Enter')
  await sees(/^Cancel the series$/)
  t.match(await tv.call('recordings.listSeries', {}), [{ title: 'Harbour Lights 500' }])
  if ((await tv.screen.focus())[0].includes('Close')) await press('Enter')
  await tv.call('recordings.removeSeries', { series: (await tv.call('recordings.listSeries', {}))[0].id })
  await press('GoBack', 'ColorF2Yellow')
  await sees(/^Guide.*Favourites/)
  t.same(
    (await tv.screen.text()).filter((text) => /^Station \d+$/.test(text)),
    ['Station 500'],
  )
  await press('ColorF2Yellow')
})

t.test('a search finds programmes, and Back returns to the result', async (t) => {
  await press('ColorF3Blue')
  await sees(/^Search titles/)
  await press('7', '7', '7')
  await sees(/Station 777$/)
  await press(...Array<string>(12).fill('ArrowRight'), 'ArrowDown')
  const result = await focusOn(/Station 777$/)
  await press('Enter')
  await sees(/from station 777/)
  await press('GoBack')
  t.equal(await focusOn(/Station 777$/), result)
  await press('GoBack')
})

t.test('random keys always leave exactly one focus', async (t) => {
  const arrows = ['ArrowUp', 'ArrowDown', 'ArrowLeft', 'ArrowRight']
  const others = ['Enter', 'GoBack', 'Info', 'ColorF2Yellow', 'ColorF3Blue', 'ContextMenu', '7']
  t.same(await wander('guide', [...arrows, ...arrows, ...others], 200), [])
})
