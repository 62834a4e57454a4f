import t from 'tap'
import type { CableAlert } from '../../../runtime/protocol/data.ts'
import { Air, multiplex, service } from '../harness/air.ts'
import type { HostOptions } from '../harness/fake-host.ts'
import { FakeTv } from '../harness/fake-tv.ts'

const APP = 'org.example.box'
const pin = '1234'

async function fronted(options: HostOptions = {}) {
  const tv = await FakeTv.watching({ passthroughs: ['hdmi1', 'hdmi2'], ...options })
  tv.installedApps = [APP]
  const app = tv.join({ id: APP, trust: 'installed', role: 'background' })
  tv.apps.set(APP, app)
  await app.call('inputs.declare', { hasSessions: true, needsSetUp: false })
  await app.call('inputs.putChannels', { channels: [{ key: 'box', name: 'Box' }] })
  await tv.tune('Box')
  const session = () => app.heard('inputOrder').findLast(({ type }) => type === 'tune')?.session ?? -1
  const show = (port = 'hdmi1') =>
    app.call('inputs.show', { session: session(), picture: { type: 'passthrough', port } })
  /** The ports on the screen, why there is no picture, and what the app was last told. */
  async function seen() {
    await tv.time.pass(10)
    const playback = app.heard('inputOrder').findLast((order) => 'conditions' in order)?.conditions.playback
    return [[...tv.passthrough.planes.values()], tv.session?.unavailable, playback]
  }
  return { tv, app, session, show, seen }
}

const SHOWN = [['hdmi1'], null, 'playing']

t.test('the viewer and the app follow the cable, and the port goes with the channel', async (t) => {
  const { tv, app, show, seen } = await fronted()
  await show()
  tv.passthrough.plug('hdmi2', false)
  await tv.time.pass(20_000)
  t.same(await seen(), SHOWN)
  t.equal(tv.decoder.setup, undefined)
  t.same(await app.call('inputs.listPassthroughs', {}), [
    { port: 'hdmi1', isConnected: true },
    { port: 'hdmi2', isConnected: false },
  ])
  await show('hdmi2')
  t.same(await seen(), [['hdmi2'], 'not-connected', 'failed'])
  tv.passthrough.plug('hdmi2', true)
  t.same(await seen(), [['hdmi2'], null, 'playing'])
  tv.restartDrivers()
  t.same(await seen(), [['hdmi2'], null, 'playing'])
  await tv.tune('One')
  await tv.awaitPicture()
  t.equal(tv.passthrough.planes.size, 0)
})

t.test('a port that is missing or busy is refused, and one whose app has died is taken off', async (t) => {
  await t.rejects((await fronted({ passthroughs: undefined })).show(), { name: 'NotSupportedError' })
  const { tv, show, seen } = await fronted()
  await t.rejects(show('scart'), { name: 'NotFoundError', message: /it has hdmi1, hdmi2/ })
  tv.passthrough.isBusy = true
  await show()
  t.same(await seen(), [[], 'input-failed', 'failed'])
  tv.passthrough.isBusy = false
  await show()
  t.same(await seen(), SHOWN)
  await tv.viewer.call('apps.close', { id: APP })
  t.same((await seen()).slice(0, 2), [[], 'input-failed'])
})

t.test('parental control takes the port off, and the app cannot put it back', async (t) => {
  const { tv, app, session, show, seen } = await fronted()
  await tv.viewer.call('parental.setPin', { pin: '', newPin: pin })
  await tv.viewer.call('parental.setLimits', { pin, limits: { maxAge: 12 } })
  await tv.viewer.call('parental.setControlled', { pin, isControlled: true })
  await show()
  t.same(await seen(), SHOWN)
  await app.call('inputs.report', { session: session(), rating: 16 })
  t.same(await seen(), [[], 'blocked', 'none'])
  await show()
  t.same(await seen(), [[], 'blocked', 'none'])
  t.equal(tv.callsTo('passthrough.show').length, 1)
  await tv.viewer.call('parental.unblock', { pin, session: 0 })
  t.same(await seen(), SHOWN)
})

t.test('standby takes the port off', async (t) => {
  const { tv, show, seen } = await fronted()
  await show()
  t.same(await seen(), SHOWN)
  tv.tell('remote.key', { key: 'Power' })
  t.same((await seen())[0], [])
})

const TORNADO: CableAlert = {
  type: 'cableAlert',
  isInBand: true,
  sequenceNumber: 1,
  eventId: 7,
  originator: 'WXR',
  eventCode: 'TOR',
  nature: [{ text: 'Tornado warning' }],
  remainingSeconds: 30,
  startGpsSeconds: 0,
  durationMinutes: 30,
  priority: 15,
  details: { sourceId: 0, major: 3, minor: 1 },
  audioSourceId: 0,
  text: [{ text: 'Take shelter' }],
  locations: [{ state: 0, subdivision: 0, county: 0 }],
  exceptions: [],
}

t.test('an alert takes the screen from the box, and gives it back', async (t) => {
  const air = new Air({ 63: multiplex(2, [service(3, 'Details', { number: '3.1' })], { standard: 'atsc' }) })
  const { tv, show, seen } = await fronted({ air, deliverySystems: ['atsc'], country: 'US' })
  await show()
  tv.tell('parser.alert', { alert: TORNADO })
  await tv.time.pass(1000)
  await show()
  t.same([tv.session?.channel?.name, (await seen())[0]], ['Details', []])
  await tv.time.pass(31_000)
  await show()
  t.same([tv.session?.channel?.name, await seen()], ['Box', SHOWN])
})
