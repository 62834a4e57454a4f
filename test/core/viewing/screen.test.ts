import t from 'tap'
import type { Tuning } from '../../../runtime/protocol/drivers.ts'
import { audio, multiplex, ordinaryAir, service } from '../harness/air.ts'
import type { FakeClient } from '../harness/fake-client.ts'
import type { HostOptions } from '../harness/fake-host.ts'
import { FakeTv, SCAN_MS } from '../harness/fake-tv.ts'

const INSET = { x: 900, y: 40, width: 320, height: 180 }
const at = (megahertz: number): Tuning => ({ deliverySystem: 'dvb-t', frequencyHz: megahertz * 1e6 })
const room = (client: FakeClient, quality: 'hd' | 'record' = 'hd') =>
  client.call('sessions.countAdditional', { source: 'dvb-t', quality })
const plane = (tv: FakeTv, id: number): object =>
  Object.assign({}, ...tv.callsTo('plane.set').filter(({ plane }) => plane === id))
const heard = (tv: FakeTv) => tv.callsTo('audio.set').findLast(({ decoder }) => decoder !== undefined)?.decoder ?? 0

/** One on the screen, and Three in an app's own session. */
async function twoPictures(options: HostOptions = {}) {
  const tv = await FakeTv.watching({ decoders: 2, ...options })
  const app = tv.join({ role: 'foreground' })
  const { id } = await app.call('sessions.open', { channel: (await tv.channel('Three')).id })
  const latest = () => app.heard('session').findLast((view) => view.id === id)
  return { tv, app, id, latest }
}

async function place(tv: FakeTv, client: FakeClient, session: number): Promise<void> {
  tv.tell('client.videoPlaced', { client: client.id, views: [{ session, area: INSET }] })
  await tv.time.pass()
}

t.test('a further session has its own tuner and decoder, which stopping it frees at once', async (t) => {
  const { tv, app, id, latest } = await twoPictures()
  t.has(tv.callsTo('decoder.start').at(-1), { decoder: 1, video: { pid: 301 } })
  t.not(latest()?.tuner, tv.session?.tuner)
  t.same([await room(app), await room(app, 'record')], [0, 0])
  await t.rejects(app.call('sessions.open', { tuning: at(474) }), { name: 'QuotaExceededError', message: /decoder/ })
  await app.call('sessions.stop', { session: id })
  t.same([await room(app), await room(app, 'record'), tv.callsTo('decoder.stop').at(-1)], [1, 1, { decoder: 1 }])
  t.has(latest(), { channel: null, tuner: null, tuning: null })
  await t.rejects(app.call('sessions.stop', { session: id }), { name: 'NotFoundError' })
})

t.test('with one tuner, a further session can only share the multiplex, and gives way to the main one', async (t) => {
  const tv = await FakeTv.watching({ tuners: 1, decoders: 2 })
  const app = tv.join()
  const open = async (name: string) => app.call('sessions.open', { channel: (await tv.channel(name)).id })
  await t.rejects(open('Three'), { name: 'QuotaExceededError', message: /tuner/ })
  const { id, tuner } = await open('Two')
  t.equal(tuner, 0)
  t.has(await tv.tune('Three'), { tuner: 0, unavailable: 'tuning' })
  t.has((await app.call('sessions.list', {}))[1], { id, tuner: null, unavailable: 'no-tuner' })
  await tv.tune('One')
  t.has((await app.call('sessions.list', {}))[1], { id, tuner: 0 })
})

t.test("a session is its app's alone, and ends with it", async (t) => {
  const { tv, app, id } = await twoPictures()
  const { id: channel } = await tv.channel('Two')
  await app.call('sessions.tune', { session: id, channel })
  t.equal(tv.store.settings.lastChannel, tv.session?.channel?.id)
  const other = tv.join({ role: 'foreground' })
  const unknown = { name: 'NotFoundError', message: 'There is no such session' }
  await t.rejects(other.call('sessions.stop', { session: id }), unknown)
  await t.rejects(other.call('sessions.tune', { session: id, channel }), unknown)
  await t.rejects(other.call('sessions.tuneTo', { session: id, tuning: at(474) }), unknown)
  await t.rejects(other.call('sessions.awaitPicture', { session: id }), unknown)
  await t.rejects(other.call('sessions.selectTrack', { session: id, track: null }), unknown)
  await place(tv, other, id)
  t.has(plane(tv, 1), { blank: true })
  tv.tell('client.left', { client: app.id })
  const seen = [...(await other.call('sessions.list', {})), ...other.heard('session'), ...tv.viewer.heard('session')]
  t.same([...new Set(seen.map((view) => view.id))], [0])
  t.equal(await room(other), 1)
})

t.test('a further session is seen only in its view, and heard only while the main one is stopped', async (t) => {
  const { tv, app, id } = await twoPictures()
  t.has(plane(tv, 1), { blank: true })
  await place(tv, app, id)
  t.has(plane(tv, 1), { ...INSET, blank: false })
  t.equal(heard(tv), 0)
  await app.call('sessions.stop', { session: 0 })
  t.equal(heard(tv), 1)
  await tv.tune('One')
  t.equal(heard(tv), 0)
  tv.join({ role: 'foreground' })
  await tv.time.pass()
  t.has(plane(tv, 1), { blank: true }, 'another app is in front')
})

t.test('the main picture takes the lowest plane back, and its holder moves to another', async (t) => {
  const tv = await FakeTv.watching({ decoders: 2 })
  const app = tv.join({ role: 'foreground' })
  await app.call('sessions.stop', { session: 0 })
  const { id } = await app.call('sessions.open', { channel: (await tv.channel('Three')).id })
  await place(tv, app, id)
  t.has(plane(tv, 0), INSET)
  await tv.tune('One')
  const started = tv.callsTo('decoder.start').map(({ decoder, video }) => `${decoder} ${video?.pid}`)
  t.same(started.slice(-3), ['0 301', '0 101', '1 301'])
  t.has([plane(tv, 0), plane(tv, 1)], [{ width: 1280, blank: false }, INSET])
})

t.test('a session whose tuner is unplugged moves to another, or waits for one', async (t) => {
  const tv = await FakeTv.watching()
  const first = tv.session?.tuner ?? 0
  tv.tuners.plug(first, false)
  await tv.time.pass(1000)
  t.has(tv.session, { tuner: 1 - first, unavailable: null })
  t.notOk(tv.viewer.heard('session').some(({ unavailable }) => unavailable === 'no-tuner'))
  tv.tuners.plug(1 - first, false)
  t.same([await tv.viewer.call('sources.list', {}), await tv.viewer.call('tuners.list', {})], [[], []])
  t.has(tv.session, { tuner: null, unavailable: 'no-tuner' })
  tv.tuners.plug(first, true)
  await tv.time.pass(1000)
  t.has(tv.session, { channel: { name: 'One' }, tuner: first, unavailable: null })
  const changes = tv.viewer.heard('tuner').map(({ tuner, change }) => `${tuner.id} ${change}`)
  t.same(changes, [`${first} removed`, `${1 - first} removed`, `${first} added`])
  tv.restartDrivers()
  await tv.time.pass()
  t.equal((await tv.viewer.call('tuners.list', {})).length, 2, 'new drivers are asked what is plugged in')
})

t.test('a scan whose tuner is unplugged goes on with another, and misses nothing', async (t) => {
  const tv = await FakeTv.switchOn()
  await tv.time.pass(50)
  t.same(tv.tuners.frequencies, [474])
  tv.tuners.plug(0, false)
  await tv.time.pass(SCAN_MS)
  t.same(await tv.lineUp(), ['1 One', '2 Two', '3 Three'])
})

t.test('a TV with no channels scans when it is given a tuner', async (t) => {
  const tv = await FakeTv.switchOn({ tuners: 1 })
  tv.tuners.plug(0, false)
  await tv.time.pass(SCAN_MS)
  t.same(await tv.lineUp(), [])
  tv.tuners.plug(0, true)
  await tv.time.pass(SCAN_MS)
  t.has(tv.session, { channel: { name: 'One' }, unavailable: null })
})

t.test('tuning by frequency plays the service, or the first with a picture, scanned or not', async (t) => {
  const air = ordinaryAir()
  const tv = await FakeTv.watching({ air })
  const tuneTo = async (megahertz: number, serviceId?: number) => {
    await tv.viewer.call('sessions.tuneTo', { tuning: at(megahertz), serviceId })
    await tv.awaitPicture()
    return tv.session?.channel
  }
  t.same(await tuneTo(474, 2), await tv.channel('Two'))
  air.transmit(506, multiplex(5, [service(7, 'Radio', { tracks: [audio(702)] }), service(8, 'New')]))
  const unlisted = await tuneTo(506)
  t.has(unlisted, { name: 'New', number: '' })
  t.same(await tv.viewer.call('programs.list', { channel: unlisted?.id ?? '' }), [])
  t.equal((await tv.channels()).length, 3)
  await t.rejects(tuneTo(506, 9), { message: /506 MHz \(off-air\)/ })
  await t.rejects(tuneTo(514), { message: /514 MHz \(weak-signal\)/ })
  const cable = { deliverySystem: 'dvb-c', frequencyHz: 306e6 } as const
  await t.rejects(tv.viewer.call('sessions.open', { tuning: cable }), { name: 'NotSupportedError' })
})
