import t from 'tap'
import { Air, multiplex, ordinaryAir, service } from '../harness/air.ts'
import { LOCK_MS } from '../harness/fake-tuners.ts'
import { FakeTv, SCAN_MS } from '../harness/fake-tv.ts'

const ORDINARY = ['1 One', '2 Two', '3 Three']
const source = 'dvb-t'

t.test('a new TV scans by itself, reports rising progress, and shows the first channel', async (t) => {
  const tv = await FakeTv.switchOn()
  await tv.viewer.call('setup.await', {})
  const events = tv.viewer.heard('scan')
  const progress = events.map((event) => event.progress)
  t.same(
    progress,
    progress.toSorted((a, b) => a - b),
  )
  t.same(
    events.flatMap(({ channel }) => channel?.name ?? []),
    ['One', 'Two', 'Three'],
  )
  t.has(events.at(-1), { state: 'completed', progress: 1, channelsFound: 3 })
  await tv.awaitPicture()
  t.equal(tv.session?.channel?.name, 'One')
})

t.test('an empty air gives no channels, leaves no tuner on, and is scanned again at the next start', async (t) => {
  const tv = await FakeTv.watching({ air: new Air() })
  t.same([await tv.lineUp(), tv.tuners.frequencies, tv.session?.channel], [[], [], null])
  t.same(await (await FakeTv.watching({ store: tv.store })).lineUp(), ORDINARY)
})

t.test('a board whose parser takes seconds to start misses no multiplex', async (t) => {
  const tv = await FakeTv.switchOn()
  tv.tuners.parserStartMs = 8000
  await tv.time.pass(SCAN_MS + 2 * 8000)
  t.same(await tv.lineUp(), ORDINARY)
})

t.test('a stopped scan keeps what it has found', async (t) => {
  const tv = await FakeTv.switchOn()
  await tv.time.pass(LOCK_MS * 1.5)
  t.has(await tv.viewer.call('sources.list', {}), [{ type: source, scan: { channelsFound: 2 } }])
  await tv.viewer.call('scan.stop', { source })
  await tv.time.pass(SCAN_MS)
  t.equal(tv.viewer.heard('scan').at(-1)?.state, 'stopped')
  t.same(await tv.lineUp(), ['1 One', '2 Two'])
  t.has(tv.session, { channel: { name: 'One' }, unavailable: null })
})

t.test('a second scan, and a scan of a source without a tuner, are refused', async (t) => {
  const tv = await FakeTv.switchOn()
  await t.rejects(tv.scan(), { name: 'InvalidStateError' })
  await t.rejects(tv.viewer.call('scan.start', { source: 'dvb-s' }), { name: 'NotSupportedError' })
})

t.test('only a rescan drops channels that have gone', async (t) => {
  const tv = await FakeTv.watching()
  tv.air.silence(490)
  await tv.scan()
  t.same(await tv.lineUp(), ORDINARY)
  await tv.scan({ isRescanned: true })
  t.same(await tv.lineUp(), ['1 One', '2 Two'])
  t.equal(tv.store.channels.size, 2)
})

t.test('a rescan that is cut short loses no channel and no frequency', async (t) => {
  const air = ordinaryAir()
  air.transmit(602, multiplex(1, [service(1, 'One', { number: '1' })]), 40)
  const tv = await FakeTv.watching({ air })
  const stored = structuredClone(tv.store.channels)
  await tv.scan({ isRescanned: true, forMs: LOCK_MS / 2 })
  t.same(await tv.lineUp(), ['1 One', '2 Two'])
  t.equal(tv.store.channels.size, 3, 'a power cut now would lose no channel')
  await tv.viewer.call('scan.stop', { source })
  t.same(await tv.lineUp(), ORDINARY)
  t.same([...tv.store.channels.values()], [...stored.values()])
})

t.test('a channel on two frequencies is found once', async (t) => {
  const twice = multiplex(1, [service(1, 'One')])
  const tv = await FakeTv.watching({ air: new Air({ 474: twice, 490: twice }) })
  t.same(await tv.lineUp(), ['1 One'])
  t.equal(tv.viewer.heard('scan').at(-1)?.channelsFound, 1)
})

t.test('with two tuners the picture goes on through a scan', async (t) => {
  const tv = await FakeTv.watching()
  const starts = tv.callsTo('decoder.start').length
  await tv.scan({ isRescanned: true })
  t.equal(tv.callsTo('decoder.start').length, starts)
  t.has(tv.session, { channel: { name: 'One' }, unavailable: null })
})

t.test('with one tuner the picture gives way to a scan, and comes back', async (t) => {
  const tv = await FakeTv.watching({ tuners: 1 })
  await tv.tune('Three')
  await tv.scan({ forMs: 1000 })
  t.equal(tv.session?.channel, null)
  await tv.time.pass(SCAN_MS)
  t.equal(tv.viewer.heard('scan').at(-1)?.state, 'completed')
  t.has(tv.session, { channel: { name: 'Three' }, unavailable: null })
})

t.test('a scan waits for late channel numbers, even through a drop-out', async (t) => {
  const air = new Air({ 474: multiplex(1, [service(1, 'One')], { awaited: ['numbers'] }) })
  const tv = await FakeTv.switchOn({ air })
  await tv.time.pass(5000)
  air.silence(474)
  await tv.time.pass(4000)
  t.same(await tv.lineUp(), [])
  air.transmit(474, multiplex(1, [service(1, 'One', { number: '7' })]))
  await tv.time.pass()
  t.same(await tv.lineUp(), ['7 One'])
})

t.test('a table that never comes does not hold up the scan', async (t) => {
  const air = new Air({ 474: multiplex(1, [service(5, '', { name: undefined })], { awaited: ['names'] }) })
  const tv = await FakeTv.switchOn({ air })
  await tv.time.pass(3000)
  t.same(await tv.lineUp(), ['1 Service 5'])
})
