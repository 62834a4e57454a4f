import t from 'tap'
import { CONNECTION_NAMESPACE, PLATFORM_ID, RECEIVER_NAMESPACE } from '../../../runtime/core/cast/requests.ts'
import { MEDIA_NAMESPACE } from '../../../runtime/protocol/cast.ts'
import type { CableAlert } from '../../../runtime/protocol/data.ts'
import { Air, multiplex, service } from '../harness/air.ts'
import { FakeTv } from '../harness/fake-tv.ts'
import { answerLaunch, castingTv, LAUNCH, press, Sender } from './room.ts'

const FILM = 'https://films.test/film.mp4'

await t.test('casting is off until it is switched on, and then stays on under its name', async (t) => {
  const tv = await FakeTv.watching()
  t.same(tv.callsTo('cast.listen'), [])
  await tv.viewer.call('cast.setSettings', { isOn: true, name: ' Kitchen ' })
  await t.rejects(tv.viewer.call('cast.setSettings', { name: ' ' }), /must not be empty/)
  await t.rejects(tv.join({ permissions: ['tv'] }).call('cast.setSettings', { isOn: false }), { name: 'SecurityError' })
  const again = await FakeTv.watching({ store: tv.store })
  t.equal(again.cast.name, 'Kitchen')
  await new Sender(again).cast()
  await again.viewer.call('cast.setSettings', { isOn: false })
  await again.time.pass(10)
  t.same([again.cast.name, again.shownApps], [undefined, [again.viewer.id]])
})

await t.test('a launch gives the app the screen, and messages pass only in its namespaces', async (t) => {
  const tv = await castingTv()
  const [phone, tablet, onlooker] = [new Sender(tv), new Sender(tv), new Sender(tv)]
  const app = await phone.cast()
  t.same(tv.shownApps, [app.id])
  t.has(onlooker.status?.applications, [{ appId: 'CC1AD845', namespaces: [{ name: MEDIA_NAMESPACE }] }])
  await tablet.join()
  await phone.send(phone.transport, MEDIA_NAMESPACE, { type: 'PAUSE' })
  await phone.send(phone.transport, 'urn:x-cast:other', { type: 'PAUSE' })
  await onlooker.send(phone.transport, MEDIA_NAMESPACE, { type: 'PLAY' })
  const sender = app.heard('castSenderJoined')[0].id
  t.same(app.heard('castMessage'), [{ namespace: MEDIA_NAMESPACE, payload: '{"type":"PAUSE"}', sender }])
  t.same(onlooker.heard(CONNECTION_NAMESPACE), [{ type: 'CLOSE' }])
  await app.call('cast.sendMessage', { namespace: MEDIA_NAMESPACE, payload: '1', sender })
  await app.call('cast.sendMessage', { namespace: MEDIA_NAMESPACE, payload: '2' })
  t.same(
    [phone, tablet, onlooker].map((hearer) => hearer.heard(MEDIA_NAMESPACE)),
    [[1, 2], [2], []],
  )
  await t.rejects(app.call('cast.sendMessage', { namespace: RECEIVER_NAMESPACE, payload: '' }), /not declared/)
  await t.rejects(app.call('cast.update', { namespaces: [RECEIVER_NAMESPACE] }), /the TV's own/)
  await app.call('cast.update', { statusText: 'Tides' })
  t.has(onlooker.status?.applications, [{ statusText: 'Tides' }])
  t.same(tv.callsTo('cast.setStatus').at(-1), { text: 'Tides', isBusy: true })
})

await t.test('the session outlives every socket, and a second launch joins it', async (t) => {
  const tv = await castingTv()
  const phone = new Sender(tv)
  const app = await phone.cast()
  tv.cast.leave(phone.peer)
  await tv.time.pass(3_600_000)
  const returned = new Sender(tv)
  await returned.cast()
  t.equal(returned.transport, phone.transport)
  await returned.send(returned.transport, CONNECTION_NAMESPACE, { type: 'CLOSE' })
  t.has(app.heard('castSenderLeft'), [{ reason: 'lost' }, { reason: 'requested' }])
  t.equal(app.heard('castSession').length, 1)
})

await t.test('however a session ends, senders are told and the channel returns', async (t) => {
  const tv = await castingTv()
  const channel = tv.session?.channel?.name
  const phone = new Sender(tv)
  const ids = new Set<string>()
  tv.streams.serve(FILM, { durationMs: 600_000 })
  const endings = {
    stop: () => phone.ask({ type: 'STOP', sessionId: phone.transport }),
    'the app': () => void tv.apps.get('cast')!.begin('cast.endSession', {}),
    'its death': () => tv.viewer.call('apps.close', { id: 'cast' }),
    'the viewer': () => press(tv, 'GoHome').then(() => press(tv, 'GoHome')),
    standby: () => press(tv, 'Power').then(() => press(tv, 'Power')),
  }
  for (const [name, end] of Object.entries(endings)) {
    const app = await phone.cast()
    ids.add(phone.transport)
    await app.call('media.load', { player: 1, url: FILM })
    await tv.time.pass(1000)
    await end()
    await tv.time.pass(2000)
    t.same([phone.status?.applications, phone.heard(CONNECTION_NAMESPACE).length], [[], ids.size], name)
    t.same([tv.session?.channel?.name, tv.shownApps, tv.apps.has('cast')], [channel, [tv.viewer.id], false], name)
  }
  t.equal(ids.size, 5)
})

await t.test('an installed app is launched for its id, if its check accepts the credentials', async (t) => {
  const tv = await castingTv()
  tv.installedApps = ['films', 'quiz']
  tv.castAppIds.set('films', 'F11A5000')
  const phone = new Sender(tv)
  t.has(await phone.ask({ type: 'GET_APP_AVAILABILITY', appId: ['F11A5000', 'CC1AD845', '00000000'] }), {
    availability: { F11A5000: 'APP_AVAILABLE', CC1AD845: 'APP_AVAILABLE', '00000000': 'APP_UNAVAILABLE' },
  })
  const player = await phone.cast()
  const credentialsData = { credentials: 'ticket', credentialsType: 'ios' }
  const launch = { type: 'LAUNCH', appId: 'f11a5000', appParams: { launchCheckerParams: { credentialsData } } }
  const refused = await phone.begin(launch)
  t.has((await answerLaunch(tv, 'films', false)).heard('castLaunch'), [credentialsData])
  t.has(refused(), { type: 'LAUNCH_ERROR', reason: 'NOT_ALLOWED' })
  t.same([tv.shownApps, tv.apps.has('films')], [[player.id], false], 'what was being cast goes on')
  const accepted = await phone.begin(launch)
  const films = await answerLaunch(tv, 'films')
  t.has(accepted()?.status?.applications, [{ appId: 'F11A5000', displayName: 'films' }])
  t.same([tv.shownApps, player.heard('castSession').at(-1)], [[films.id], null])
  const quiz = tv.join({ id: 'quiz', trust: 'installed', role: 'background' })
  await t.rejects(quiz.call('cast.start', { namespaces: [] }), /no castAppId/)
  await t.rejects(quiz.call('cast.start', { namespaces: [], appId: 'F11A5000' }), /in its manifest/)
  await t.rejects(quiz.call('cast.setVolume', { level: 1 }), /no session/)
})

await t.test('a request that cannot be met is answered with its reason', async (t) => {
  const tv = await castingTv()
  const phone = new Sender(tv)
  for (const [request, type, reason] of [
    [{ type: 'constructor' }, 'INVALID_REQUEST', 'INVALID_COMMAND'],
    [{ type: 'SET_VOLUME', volume: { level: 'loud' } }, 'INVALID_REQUEST', 'INVALID_PARAMS'],
    [{ type: 'STOP', sessionId: 'gone' }, 'INVALID_REQUEST', 'INVALID_SESSION_ID'],
    [{ type: 'LAUNCH', appId: '00000000' }, 'LAUNCH_ERROR', 'NOT_FOUND'],
  ] as const)
    t.has(await phone.ask(request), { type, reason })
  for (const payload of ['{', 'null']) await phone.send(PLATFORM_ID, RECEIVER_NAMESPACE, payload)
  t.has(phone.heard().slice(-2), [{ reason: 'INVALID_COMMAND' }, { reason: 'INVALID_COMMAND' }])
  const silent = await phone.begin(LAUNCH)
  await tv.time.pass(10_000)
  t.same([silent()?.reason, tv.apps.has('cast')], ['CAST_INIT_TIMEOUT', false])
  const dying = await phone.begin(LAUNCH)
  await tv.viewer.call('apps.close', { id: 'cast' })
  await tv.time.pass(10)
  t.equal(dying()?.reason, 'CANCELLED')
})

await t.test("the volume is the TV's own, and every sender hears of a change", async (t) => {
  const tv = await castingTv()
  const [phone, tablet] = [new Sender(tv), new Sender(tv)]
  await phone.ask({ type: 'SET_VOLUME', volume: { level: 0.25 } })
  t.same([(await tv.viewer.call('sound.get', {})).volume, tablet.status?.volume.level], [25, 0.25])
  await tv.viewer.call('sound.set', { muted: true })
  t.has(phone.status?.volume, { level: 0.25, muted: true })
  t.equal((await phone.ask({ type: 'SET_VOLUME', volume: { level: 7 } }))?.status?.volume.level, 1)
})

await t.test('only a launch that succeeds wakes the TV', async (t) => {
  const tv = await castingTv()
  const phone = new Sender(tv)
  await press(tv, 'Power')
  await phone.begin(LAUNCH)
  await answerLaunch(tv, 'cast', false)
  t.equal(phone.status?.isStandBy, true)
  const app = await phone.cast()
  t.same([phone.status?.isStandBy, tv.shownApps], [false, [app.id]])
})

await t.test('a sender neither unlocks a channel nor gets round a block on unrated programmes', async (t) => {
  const tv = await castingTv()
  const phone = new Sender(tv)
  await tv.viewer.call('parental.setControlled', { pin: '', isControlled: true })
  await tv.viewer.call('parental.lockChannel', { pin: '', channel: tv.session!.channel!.id, isLocked: true })
  const locked = tv.session?.unavailable
  t.ok(locked)
  tv.streams.serve(FILM, { durationMs: 600_000 })
  await (await phone.cast()).call('media.load', { player: 1, url: FILM })
  await phone.ask({ type: 'STOP' })
  await tv.time.pass(2000)
  t.equal(tv.session?.unavailable, locked)
  const app = await phone.cast()
  await tv.viewer.call('parental.setLimits', { pin: '', limits: { blocksUnrated: true } })
  await tv.time.pass(10)
  t.equal(app.heard('castSession').at(-1), null)
  t.equal((await phone.ask(LAUNCH))?.reason, 'NOT_ALLOWED')
})

await t.test('no sender can cover, silence or end an emergency alert', async (t) => {
  const services = [service(1, 'One', { number: '2.1' }), service(2, 'Details', { number: '3.1' })]
  const air = new Air({ 57: multiplex(1, services, { standard: 'atsc' }) })
  const tv = await castingTv({ air, deliverySystems: ['atsc'], country: 'US' })
  const phone = new Sender(tv)
  await phone.cast()
  const alert: CableAlert = {
    ...{ type: 'cableAlert', isInBand: true, sequenceNumber: 1, eventId: 7, originator: 'WXR', eventCode: 'TOR' },
    ...{ remainingSeconds: 30, startGpsSeconds: 0, durationMinutes: 30, priority: 15, audioSourceId: 0 },
    ...{ nature: [], text: [], locations: [], exceptions: [], details: { sourceId: 0, major: 3, minor: 1 } },
  }
  tv.tell('parser.alert', { alert })
  await tv.time.pass(1000)
  t.equal((await phone.ask({ type: 'SET_VOLUME', volume: { muted: true } }))?.reason, 'NOT_ALLOWED')
  await phone.ask({ type: 'STOP' })
  t.equal((await phone.ask(LAUNCH))?.reason, 'NOT_ALLOWED')
  await tv.time.pass(2000)
  t.same([tv.session?.channel?.name, tv.shownApps], ['Details', []])
  await tv.time.pass(30_000)
  t.equal(tv.session?.channel?.name, 'One')
})

await t.test('an unknown sender learns nothing and waits for approval, while the cast goes on', async (t) => {
  const tv = await castingTv()
  const former = new Sender(tv, '192.0.2.9')
  const app = await former.cast()
  const { transport } = former
  await tv.viewer.call('cast.setSettings', { guests: 'approval' })
  await former.send(transport, CONNECTION_NAMESPACE, { type: 'CONNECT' })
  await former.send(transport, MEDIA_NAMESPACE, { type: 'PAUSE' })
  t.same([former.status?.applications, app.heard('castMessage')], [[], []])
  const phone = new Sender(tv)
  const muted = await phone.begin({ type: 'SET_VOLUME', volume: { muted: true } })
  const prompt = tv.apps.get('cast-guest')!
  await press(tv, 'Enter')
  t.same([muted(), tv.shownApps], [undefined, [app.id, prompt.id]])
  t.same([prompt.heard('key').length, app.heard('key').length], [1, 0])
  const { guest } = (await tv.viewer.call('cast.waitingGuest', {}))!
  await tv.viewer.call('cast.answerGuest', { guest, isAllowed: true })
  await tv.time.pass(10)
  t.has(muted()?.status, { volume: { muted: true }, applications: [{ transportId: transport }] })
  t.same([tv.shownApps, tv.apps.has('cast-guest')], [[app.id], false])
  t.ok(await new Sender(tv).ask({ type: 'SET_VOLUME', volume: { muted: false } }), 'its address is remembered')
  await tv.viewer.call('cast.forgetSenders', {})
  t.notOk(await phone.ask({ type: 'STOP' }))
})

await t.test('with the PIN for guests only the PIN lets one in, and one turned away cannot nag', async (t) => {
  const tv = await castingTv()
  await tv.viewer.call('parental.setPin', { pin: '', newPin: '1234' })
  await tv.viewer.call('cast.setSettings', { guests: 'pin' })
  await t.rejects(tv.viewer.call('cast.setSettings', { guests: 'open' }), { name: 'InvalidAccessError' })
  const phone = new Sender(tv)
  const ignored = await phone.begin(LAUNCH)
  t.has(phone.heard().at(-1), { type: 'LAUNCH_STATUS', status: 'USER_PENDING_AUTHORIZATION' })
  await tv.time.pass(60_000)
  t.same([ignored()?.reason, (await phone.ask(LAUNCH))?.reason], ['NOT_ALLOWED', 'NOT_ALLOWED'])
  await tv.time.pass(60_000)
  const launched = await phone.begin(LAUNCH)
  const { guest } = (await tv.viewer.call('cast.waitingGuest', {}))!
  for (const pin of [undefined, '0000'])
    await t.rejects(tv.viewer.call('cast.answerGuest', { guest, isAllowed: true, pin }), { name: 'InvalidAccessError' })
  t.notOk(tv.apps.has('cast'))
  await tv.viewer.call('cast.answerGuest', { guest, isAllowed: true, pin: '1234' })
  await tv.time.pass(10)
  await answerLaunch(tv)
  t.equal(launched()?.status?.applications.length, 1)
})
