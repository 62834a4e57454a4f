import t from 'tap'
import type { FakeClient } from '../harness/fake-client.ts'
import { FakeTv } from '../harness/fake-tv.ts'

const keys = (client: FakeClient) => client.heard('key').map(({ key }) => key)
const life = (client: FakeClient) => client.heard('lifeCycle').map((event) => Object.values(event).join(' '))

async function tvWithApps() {
  const tv = await FakeTv.watching()
  tv.installedApps = ['a', 'b', 'c', 'd', 'e']
  async function launch(id: string, link?: string) {
    await tv.viewer.call('apps.launch', { id, link })
    const app = tv.apps.get(id)
    if (!app) throw new Error(`${id} is not running`)
    return app
  }
  async function press(key: string) {
    tv.tell('remote.key', { key })
    await tv.time.pass(1)
  }
  return { tv, launch, press }
}

t.test('an app holds only the permissions that its trust allows, whatever it claims', async (t) => {
  const { tv } = await tvWithApps()
  const [installed, broadcast] = [tv.join({ trust: 'installed' }), tv.join({ trust: 'broadcast' })]
  await t.rejects(installed.call('sound.set', { volume: 1 }), { name: 'SecurityError' })
  await t.resolves(installed.call('dishes.get', {}))
  await t.rejects(broadcast.call('dishes.get', {}), { name: 'SecurityError' })
  await t.rejects(broadcast.call('apps.launch', { id: 'a' }), { name: 'SecurityError' })
  await t.resolves(broadcast.call('channels.list', {}))
  await tv.viewer.call('sound.set', { volume: 2 })
  t.same(installed.heard('sound'), [])
})

t.test('an app is launched with a link, left with GoHome, and resumed with another link', async (t) => {
  const { tv, launch, press } = await tvWithApps()
  const app = await launch('a', 'first')
  t.same([tv.shownApps, await app.call('apps.link', {})], [[app.id], 'first'])
  await app.call('keys.listen', {})
  await app.call('sessions.stop', { session: 0 })
  await press('GoHome')
  await press('GoHome')
  await tv.awaitPicture()
  t.same([tv.shownApps, keys(app)], [[tv.viewer.id], []])
  t.match(await tv.viewer.call('apps.list', {}), [{ state: 'background' }, { state: 'stopped' }])

  t.equal(await launch('a', 'second'), app)
  t.same([life(app), await app.call('apps.link', {})], [['background', 'resume', 'link second'], 'second'])
  await tv.viewer.call('apps.close', { id: 'a' })
  t.same(tv.shownApps, [tv.viewer.id])
  await t.rejects(launch('nothing'), { name: 'NotFoundError' })
})

t.test('a background app gets no keys, and cannot take the screen or the picture', async (t) => {
  const { tv, launch, press } = await tvWithApps()
  const app = await launch('a')
  await app.call('apps.leave', {})
  const area = { x: 0, y: 0, width: 1, height: 1 }
  tv.tell('client.videoPlaced', { client: app.id, views: [{ session: 0, area }] })
  await press('Enter')
  const refused = { name: 'InvalidStateError' }
  await t.rejects(app.call('sessions.tune', { channel: (await tv.channel('Two')).id }), refused)
  await t.rejects(app.call('sessions.stop', { session: 0 }), refused)
  await t.rejects(app.call('scan.start', { source: 'dvb-t' }), refused)
  await t.rejects(app.call('apps.launch', { id: 'a' }), refused)
  t.same([keys(app), tv.callsTo('plane.set'), tv.session?.channel?.name], [[], [], 'One'])

  const other = await launch('b')
  await app.call('apps.leave', {})
  t.same(tv.shownApps, [other.id])
})

t.test('GoHome wins over a launch that is under way', async (t) => {
  const { tv, launch, press } = await tvWithApps()
  const app = await launch('a')
  const launching = app.begin('apps.launch', { id: 'b' })
  await press('GoHome')
  await launching
  t.same([tv.shownApps, [...tv.apps.keys()]], [[tv.apps.get('home')?.id], ['a', 'b', 'home']])
})

t.test('a flood of launches is refused, and the next one works', async (t) => {
  const { tv, launch } = await tvWithApps()
  const flood = Array.from({ length: 20 }, () => tv.viewer.begin('apps.launch', { id: 'a' }))
  const outcomes = await tv.time.finish(Promise.allSettled(flood))
  t.equal(outcomes.filter(({ status }) => status === 'rejected').length, 4)
  const app = await launch('b')
  t.same(tv.shownApps, [app.id])
})

t.test('the app that has been longest in the background is closed to make room', async (t) => {
  const { tv, launch } = await tvWithApps()
  for (const id of ['a', 'b', 'c', 'd', 'a']) await launch(id)
  t.same([...tv.apps.keys()], ['a', 'b', 'c', 'd'])
  await launch('e')
  t.same([...tv.apps.keys()], ['a', 'c', 'd', 'e'])
})

t.test('a script comes back when the app that covered it ends', async (t) => {
  const { tv, launch } = await tvWithApps()
  const script = tv.join({ role: 'foreground' })
  await launch('a')
  await tv.viewer.call('apps.close', { id: 'a' })
  t.same([tv.shownApps, life(script)], [[script.id], ['background', 'resume']])
})

t.test('live TV gets its keys when the app leaves them, and no key that the app makes up', async (t) => {
  const { tv, launch, press } = await tvWithApps()
  const app = await launch('a')
  await press('AudioVolumeMute')
  await app.call('keys.listen', {})
  for (const key of ['AudioVolumeUp', 'ChannelUp', 'ArrowUp']) await press(key)
  const [volume = 0, channel = 0] = app.heard('key').map(({ offer }) => offer)
  await app.call('keys.answer', { offer: channel, isHandled: true })
  for (const offer of [volume, volume, channel, -1]) await app.call('keys.answer', { offer, isHandled: false })
  t.same(keys(app), ['AudioVolumeUp', 'ChannelUp', 'ArrowUp'])
  t.same(keys(tv.viewer), ['AudioVolumeMute', 'AudioVolumeUp'])
})

t.test('a held key repeats, is a long press once, and stops at its release or with its app', async (t) => {
  const { tv, launch } = await tvWithApps()
  const app = await launch('a')
  tv.tell('remote.down', { key: 'Enter' })
  await tv.time.pass(950)
  tv.tell('remote.up', { key: 'Enter' })
  await tv.time.pass(1000)
  const kinds = app.heard('key').map(({ isRepeat, isLongPress }) => (isLongPress ? 'L' : isRepeat ? 'r' : 'D'))
  t.equal(kinds.join(''), 'DrrrrLr')

  tv.tell('remote.down', { key: 'Enter' })
  const next = await launch('b')
  await tv.time.pass(1000)
  t.same([keys(app).length, keys(next)], [8, []])
})

t.test('repeats are dropped while the screen is behind, but not the long press', async (t) => {
  const { tv, launch } = await tvWithApps()
  const app = await launch('a')
  let catchUp = () => {}
  tv.appsCaughtUp = new Promise((resolve) => (catchUp = resolve))
  tv.tell('remote.down', { key: 'ArrowDown' })
  await tv.time.pass(3050)
  t.match(app.heard('key'), { length: 3, 2: { isLongPress: true } })
  catchUp()
  await tv.time.pass(200)
  t.equal(keys(app).length, 5)
})

t.test('GoHome and Guide open their apps and close them again, and one that leaves the screen ends', async (t) => {
  const { tv, press } = await tvWithApps()
  const running = []
  for (const key of ['GoHome', 'Guide', 'Guide', 'GoHome', 'GoHome']) {
    await press(key)
    running.push([...tv.apps.keys()].join())
  }
  t.same(running, ['home', 'guide', '', 'home', ''])
  t.same([tv.shownApps, keys(tv.viewer), life(tv.viewer).length], [[tv.viewer.id], [], 4])
})

t.test('every app reads the preferences, and only a system app changes them', async (t) => {
  const { tv, press } = await tvWithApps()
  const app = tv.join({ role: 'background', permissions: [] })
  await t.rejects(app.call('preferences.set', { largeText: true }), { name: 'SecurityError' })
  await t.rejects(tv.viewer.call('preferences.set', { country: 'Germany' }), { message: /^country: / })
  await tv.viewer.call('preferences.set', { language: 'de', country: ' at', screenReader: true, isSetUp: false })
  const chosen = { language: 'de', country: 'AT', largeText: false }
  t.match([await app.call('preferences.get', {}), app.heard('preferences'), tv.voice], [chosen, [chosen], 'de'])
  await press('Guide')
  t.same([...tv.apps.keys()], ['setup'], 'no key leaves set-up')
})
