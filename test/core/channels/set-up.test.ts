import t from 'tap'
import { FakeStore } from '../harness/fake-store.ts'
import { FakeTv } from '../harness/fake-tv.ts'

function fromTheFactory(): Promise<FakeTv> {
  const store = new FakeStore()
  store.settings.preferences = { isSetUp: false }
  return FakeTv.watching({ store, country: 'GB', deliverySystems: ['dvb-t', 'dvb-c'] })
}

t.test('nothing is scanned behind first-time set-up, even when a tuner is plugged in', async (t) => {
  const tv = await fromTheFactory()
  tv.tuners.plug(0, false)
  tv.tuners.plug(0, true)
  await tv.time.pass(1000)
  t.same(tv.callsTo('tuner.tune'), [])
})

t.test("the viewer's country picks the band plan, in place of the board's", async (t) => {
  const tv = await fromTheFactory()
  await tv.viewer.call('preferences.set', { country: 'AU' })
  await tv.scan()
  const tuned = new Set(tv.callsTo('tuner.tune').map(({ frequencyHz }) => frequencyHz / 1e6))
  t.same([tuned.has(177.5), tuned.has(529.5), tuned.has(858)], [true, true, false])
})

t.test('the start after set-up shows a picture, and scans no source that the viewer left out', async (t) => {
  const tv = await fromTheFactory()
  await tv.scan()
  await tv.viewer.call('preferences.set', { isSetUp: true })
  const next = await FakeTv.watching({ store: tv.store, deliverySystems: ['dvb-t', 'dvb-c'] })
  t.same(next.viewer.heard('scan'), [])
  t.equal(next.session?.channel?.name, 'One')
})

t.test("the viewer's country decides the age rating, also in a session that began before the choice", async (t) => {
  const tv = await FakeTv.watching({ country: 'GB' })
  await tv.viewer.call('parental.setLimits', { pin: '', limits: { maxAge: 12 } })
  await tv.viewer.call('parental.setControlled', { pin: '', isControlled: true })
  await tv.viewer.call('preferences.set', { country: 'DE' })
  const ratings = [
    { region: 'GBR', age: 12 },
    { region: 'DEU', age: 16 },
  ]
  const event = { eventId: 1, startMs: 0, durationMs: 1e13, ratings }
  const service = await tv.channel('One')
  tv.tell('parser.presentFollowing', { route: tv.tuners.routeAt(474), service, slot: 'now', event })
  await tv.time.pass()
  t.equal(tv.session?.unavailable, 'blocked')
})
