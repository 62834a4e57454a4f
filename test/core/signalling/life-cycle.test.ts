import t from 'tap'
import { CONTROL_CODES, YAGI_APPLICATION_TYPE, type ApplicationEntry } from '../../../runtime/protocol/signalling.ts'
import { FakeTv } from '../harness/fake-tv.ts'

function entry(applicationId: number, control: keyof typeof CONTROL_CODES, details = {}): ApplicationEntry {
  const launch = {
    priority: 1,
    isServiceBound: true,
    version: 0,
    sources: [{ pids: [60], path: '/a.zip' }],
    ...details,
  }
  return { organisationId: 1, applicationId, type: YAGI_APPLICATION_TYPE, controlCode: CONTROL_CODES[control], launch }
}

async function watching() {
  const tv = await FakeTv.watching()
  const settle = () => tv.time.pass(2000)
  const [first, second] = await tv.channels()
  async function signal(...entries: ApplicationEntry[]) {
    const { originalNetworkId, transportStreamId, serviceId } = tv.session.channel
    const services = [{ service: { originalNetworkId, transportStreamId, serviceId }, byPid: { 50: entries } }]
    const route = tv.tuners.routeAt(tv.session.tuning.frequencyHz / 1e6)
    tv.tell('parser.applications', { route, services })
    await settle()
    return tv.broadcastOrder?.id
  }
  async function arrive() {
    const app = tv.join({ id: tv.broadcastOrder.id, trust: 'broadcast', role: 'background' })
    await settle()
    return app
  }
  async function press(key: string) {
    tv.tell('remote.key', { key })
    await settle()
  }
  async function end(hasFailed: boolean) {
    tv.tell('apps.broadcastEnded', { turn: tv.broadcastOrder.turn, hasFailed })
    await settle()
  }
  return { tv, first, second, settle, signal, arrive, press, end }
}

const keysOf = (client: FakeTv['viewer']) => client.heard('key').map(({ key }) => key)

await t.test('the autostart app of highest priority runs until it is killed or disabled', async (t) => {
  const { tv, signal } = await watching()
  t.equal(await signal({ ...entry(9, 'autostart'), type: 16, launch: undefined }, entry(3, 'present')), undefined)
  t.equal(await signal(entry(1, 'autostart'), entry(2, 'autostart', { priority: 5 })), 'broadcast:1.2')
  t.equal(await signal(entry(1, 'autostart'), entry(2, 'present')), 'broadcast:1.2')
  t.equal(await signal(entry(1, 'autostart'), entry(2, 'kill')), 'broadcast:1.1')
  t.equal(await signal(entry(1, 'disabled')), undefined)
  t.equal(tv.viewer.heard('applications').length, 5)
})

await t.test('an app has no keys until it listens and Red is pressed, and cannot hold the viewer', async (t) => {
  const { tv, second, signal, arrive, press } = await watching()
  await signal(entry(1, 'autostart'))
  const app = await arrive()
  t.same(tv.shownApps, [app.id, tv.viewer.id])
  await press('ColorF0Red')
  await app.call('keys.listen', {})
  await press('Enter')
  await t.rejects(app.call('sessions.tune', { channel: second.id }), { name: 'InvalidStateError' })
  for (const key of ['ColorF0Red', '5', 'AudioVolumeUp', 'ChannelUp', '6']) await press(key)
  t.same(keysOf(app), ['ColorF0Red', '5'])
  t.same(keysOf(tv.viewer), ['ColorF0Red', 'Enter', 'AudioVolumeUp', 'ChannelUp', '6'])

  await press('ColorF0Red')
  await app.call('sessions.stop', { session: 0 })
  tv.tell('remote.down', { key: 'GoBack' })
  await tv.time.pass(2000)
  t.same([tv.broadcastOrder, tv.shownApps], [null, [tv.viewer.id]])
  t.ok(tv.session.channel, 'the broadcast is back')
})

await t.test('a bound app that tunes away ends, and the tune stands', async (t) => {
  const { tv, second, signal, arrive, press, settle } = await watching()
  await signal(entry(1, 'present'))
  await press('ColorF0Red')
  const app = await arrive()
  t.same(tv.shownApps, [app.id], 'Red starts a present app in front')
  await app.call('sessions.tune', { channel: second.id })
  await settle()
  t.same([tv.broadcastOrder, tv.shownApps, tv.session.channel.id], [null, [tv.viewer.id], second.id])
})

await t.test('an unbound app lives on only where it is signalled', async (t) => {
  const { tv, first, second, signal, arrive, settle } = await watching()
  await signal(entry(1, 'autostart', { isServiceBound: false }))
  const app = await arrive()
  const { turn } = tv.broadcastOrder
  await signal()
  t.equal(tv.broadcastOrder, null)
  await signal(entry(1, 'autostart', { isServiceBound: false }))
  const again = tv.broadcastOrder.turn
  t.not(again, turn)
  await tv.tune(second.name)
  await settle()
  t.notOk(tv.shownApps.includes(app.id))
  await signal(entry(1, 'present', { isServiceBound: false }))
  t.equal(tv.broadcastOrder.turn, again)
  await tv.tune((await tv.channels()).at(-1).name)
  await tv.time.pass(11_000)
  t.equal(tv.broadcastOrder, null)
  t.not(first.id, tv.session.channel.id)
})

await t.test('an app that fails gives way to the next, and waits for a new version', async (t) => {
  const { tv, signal, end, press } = await watching()
  await signal(entry(1, 'autostart', { priority: 2 }), entry(2, 'autostart'))
  await end(true)
  const { id, turn } = tv.broadcastOrder
  await end(true)
  await press('ColorF0Red')
  t.same([id, tv.broadcastOrder.turn, keysOf(tv.viewer)], ['broadcast:1.2', turn, ['ColorF0Red']])
  t.equal(await signal(entry(1, 'autostart', { version: 1 })), 'broadcast:1.1')
})

await t.test('an app that has stopped the picture can still be killed', async (t) => {
  const { tv, first, signal, arrive, press, settle } = await watching()
  await signal(entry(1, 'autostart'))
  const app = await arrive()
  await app.call('keys.listen', {})
  await press('ColorF0Red')
  const { channel, tuning } = tv.session
  await app.call('sessions.stop', { session: 0 })
  await tv.time.pass(120_000)
  t.same([tv.session.channel, tv.broadcastOrder.id], [null, 'broadcast:1.1'])
  const services = [{ service: channel, byPid: { 50: [entry(1, 'kill')] } }]
  tv.tell('parser.applications', { route: tv.tuners.routeAt(tuning.frequencyHz / 1e6), services })
  await settle()
  t.same([tv.broadcastOrder, tv.session.channel.id], [null, first.id])
})
