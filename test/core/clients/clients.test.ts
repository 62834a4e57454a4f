import t from 'tap'
import { PERMISSIONS, type ApiMethods, type Permission } from '../../../runtime/protocol/api.ts'
import { FakeTv } from '../harness/fake-tv.ts'

const NEEDS: Partial<Record<keyof ApiMethods, Permission>> = {
  'apps.list': 'system',
  'apps.close': 'system',
  'sources.list': 'tv',
  'channels.list': 'tv',
  'scan.start': 'scan',
  'scan.stop': 'scan',
  'scan.all': 'scan',
  'setup.await': 'tv',
  'programs.list': 'tv',
  'programs.nowNext': 'tv',
  'sessions.list': 'tv',
  'sessions.tune': 'tv',
  'sessions.stop': 'tv',
  'sessions.awaitPicture': 'tv',
  'sound.get': 'system',
  'sound.set': 'system',
}

t.test('each method is refused to an app that has every permission but its own', async (t) => {
  const tv = await FakeTv.watching()
  for (const [method, needed] of Object.entries(NEEDS)) {
    const app = tv.join({ permissions: PERMISSIONS.filter((permission) => permission !== needed) })
    await t.rejects(app.call(method as never, {} as never), { name: 'SecurityError', message: needed }, method)
  }
})

t.test('an app without permissions hears only the time, and cannot move the picture', async (t) => {
  const tv = await FakeTv.watching()
  const app = tv.join({ role: 'foreground', permissions: [] })
  const area = { x: 0, y: 0, width: 1, height: 1 }
  tv.tell('client.videoPlaced', { client: app.id, views: [{ session: 0, area }] })
  await tv.viewer.call('sound.set', { volume: 1 })
  await tv.scan({ isRescanned: true })
  for (const name of ['scan', 'channels', 'session', 'sound'] as const) t.same(app.heard(name), [], name)
  t.equal(app.heard('clock').length, 1)
  t.same(tv.callsTo('plane.set'), [])
})

t.test('a bad call gets an error that names the cause, and changes nothing', async (t) => {
  const tv = await FakeTv.watching()
  const { id } = await tv.channel('Two')
  const calls: [string, unknown, string, RegExp][] = [
    ['constructor', {}, 'NotSupportedError', /no such method/],
    ['channels.list', null, 'TypeError', /^channels.list: /],
    ['scan.start', { source: 'cable' }, 'TypeError', /^source: /],
    ['sound.set', { volume: 101 }, 'TypeError', /^volume: /],
    ['sound.set', { volume: 1.5 }, 'TypeError', /^volume: /],
    ['sound.set', { volume: 5, muted: 'yes' }, 'TypeError', /^muted: /],
    ['sessions.tune', { channel: 2 }, 'TypeError', /^channel: /],
    ['sessions.tune', { channel: '__proto__' }, 'NotFoundError', /no such channel/],
    ['sessions.tune', { channel: id, session: 4 }, 'NotFoundError', /no such session/],
  ]
  for (const [method, params, name, message] of calls)
    await t.rejects(tv.viewer.call(method as never, params as never), { name, message })
  t.equal(tv.session?.channel?.name, 'One')
  t.same(tv.decoder.sound, { volume: 60, muted: false })
})

t.test('a foreground app has the screen and the keys, and live TV comes back when it ends', async (t) => {
  const tv = await FakeTv.watching()
  const app = tv.join({ role: 'foreground' })
  const area = { x: 10, y: 20, width: 320, height: 180 }
  tv.tell('client.videoPlaced', { client: app.id, views: [{ session: 0, area }] })
  tv.tell('remote.key', { key: 'Enter' })
  await app.call('sessions.stop', { session: 0 })
  t.same([tv.shownApps, tv.decoder.plane, tv.decoder.setup], [[app.id], area, undefined])

  tv.tell('client.left', { client: app.id })
  tv.tell('remote.key', { key: 'Info' })
  await tv.awaitPicture()
  t.same(
    [app, tv.viewer].map((client) => client.heard('key').map(({ key }) => key)),
    [['Enter'], ['Info']],
  )
  t.same([tv.shownApps, tv.decoder.plane], [[tv.viewer.id], { x: 0, y: 0, width: 1280, height: 720 }])
  t.equal(tv.session?.channel?.name, 'One')
})
