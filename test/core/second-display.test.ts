import t from 'tap'
import { FakeTv } from './harness/fake-tv.ts'

const secondDisplay = { name: 'Monitor', width: 1280, height: 720 }

async function presenting() {
  const tv = await FakeTv.watching({ secondDisplay })
  const app = tv.join({ id: 'org.example.slides', trust: 'installed', role: 'foreground', permissions: [] })
  const { presentation } = await app.call('secondDisplay.present', {})
  async function seen() {
    await tv.time.pass(10)
    return [tv.secondDisplay.shown, app.heard('secondDisplay.dismissed').map(({ reason }) => reason)]
  }
  return { tv, app, presentation, seen }
}

t.test('another app dismisses a presentation only by replacing it, from the foreground', async (t) => {
  const { tv, app, presentation, seen } = await presenting()
  const hidden = tv.join({ id: 'org.example.hidden', trust: 'installed', role: 'background' })
  await hidden.call('secondDisplay.dismiss', { presentation })
  await t.rejects(hidden.call('secondDisplay.present', {}), { name: 'InvalidStateError' })
  const aired = tv.join({ id: 'broadcast', trust: 'broadcast', role: 'foreground' })
  await t.rejects(aired.call('secondDisplay.present', {}), { name: 'SecurityError' })
  t.same(await seen(), [app.id, []])
  await tv.viewer.call('secondDisplay.present', {})
  t.same(await seen(), [tv.viewer.id, ['replaced']])
})

t.test('standby dismisses a presentation, and none can be shown in it', async (t) => {
  const { tv, seen } = await presenting()
  tv.tell('remote.key', { key: 'Power' })
  await tv.time.pass(100)
  t.same(await seen(), [null, ['standby']])
  await t.rejects(tv.viewer.call('secondDisplay.present', {}), { name: 'InvalidStateError' })
})

t.test('a presentation outlasts a restart of the drivers if the display is still plugged in', async (t) => {
  const { tv, app, seen } = await presenting()
  tv.restartDrivers()
  t.same(await seen(), [app.id, []])
  tv.secondDisplay.isConnected = false
  tv.restartDrivers()
  t.same(await seen(), [null, ['unplugged']])
  t.same(app.heard('secondDisplay.changed'), [{ display: null }])
})

t.test('a daemon without a second display is never asked about one', async (t) => {
  const tv = await FakeTv.watching()
  tv.restartDrivers()
  t.equal(await tv.viewer.call('secondDisplay.get', {}), null)
  t.same(tv.callsTo('secondDisplay.status'), [])
})
