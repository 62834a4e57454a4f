import t from 'tap'
import { canContinue, dial } from '../../../runtime/core/channels/dial.ts'
import type { InputChannel, InputDeclaration } from '../../../runtime/protocol/inputs.ts'
import type { FakeClient } from '../harness/fake-client.ts'
import { FakeTv } from '../harness/fake-tv.ts'

const APP = 'org.example.tv'
const URL = 'https://tv.example/news.m3u8'
const NEWS = { key: 'news', name: 'News', url: URL }
const CLOCK = { key: 'clock', name: 'Clock' }
const pin = '1234'

async function sync(app: FakeClient, channels: InputChannel[]) {
  await app.call('inputs.beginSync', {})
  await app.call('inputs.putChannels', { channels })
  await app.call('inputs.pruneChannels', {})
  await app.call('inputs.endSync', {})
}

async function supplied(declaration: Partial<InputDeclaration> = {}) {
  const tv = await FakeTv.watching()
  tv.installedApps = [APP]
  tv.streams.serve(URL)
  const app = tv.join({ id: APP, trust: 'installed', role: 'background', hosts: ['tv.example'] })
  tv.apps.set(APP, app)
  await app.call('inputs.declare', { hasSessions: false, needsSetUp: false, ...declaration })
  await sync(app, [NEWS, CLOCK])
  return { tv, app }
}

/** Gives the number by which the app knows the session. */
async function draw(tv: FakeTv, app: FakeClient) {
  await tv.tune('Clock')
  const session = app.heard('inputOrder').findLast(({ type }) => type === 'tune')?.session ?? -1
  await app.call('inputs.show', { session, picture: { type: 'drawn' } })
  return session
}

async function control(tv: FakeTv, maxAge?: number) {
  await tv.viewer.call('parental.setPin', { pin: '', newPin: pin })
  await tv.viewer.call('parental.setLimits', { pin, limits: { maxAge } })
  await tv.viewer.call('parental.setControlled', { pin, isControlled: true })
}

const inputLineUp = async (tv: FakeTv) =>
  (await tv.viewer.call('channels.list', { source: 'input' })).map(({ number, name }) => `${number} ${name}`)

t.test('channels are updated in place, outlive a rescan and a restart, and go with their app', async (t) => {
  const { tv, app } = await supplied()
  const { id, serviceId } = await tv.channel('News')
  await sync(app, [
    { key: 'new', name: 'New', number: '1' },
    { ...NEWS, name: 'World' },
  ])
  t.match(await tv.channel('World'), { id, serviceId, number: '1001', app: APP })
  await tv.scan({ isRescanned: true })
  t.same(await inputLineUp(tv), ['1001 World', '1003 New'], 'a broadcast channel keeps its number')
  const next = new FakeTv({ store: tv.store })
  next.installedApps = [APP]
  await next.start()
  next.viewer = next.join({ role: 'live-tv' })
  t.same(await inputLineUp(next), ['1001 World', '1003 New'])
  await next.viewer.call('apps.remove', { id: APP })
  t.same(await inputLineUp(next), [])
  t.notOk(tv.store.channels.has(id))
})

t.test('a bad batch changes nothing, and says what is wrong', async (t) => {
  const { tv, app } = await supplied()
  const put = (channel: InputChannel) =>
    app.call('inputs.putChannels', { channels: [{ key: 'a', name: 'A' }, channel] })
  await t.rejects(put({ ...NEWS, url: 'file:///film.ts' }), /channels.1.url: must be an http/)
  await t.rejects(put({ ...NEWS, logo: 'https://other.example/a.png' }), /not on one of the app's hosts/)
  t.same(await inputLineUp(tv), ['1001 News', '1002 Clock'])
})

t.test('a URL plays without its app, within its hosts, and is tried again when it fails', async (t) => {
  const { tv } = await supplied()
  await tv.viewer.call('apps.close', { id: APP })
  await tv.tune('News')
  t.match(tv.callsTo('stream.open'), [{ url: URL, access: { hosts: ['tv.example'] } }])
  t.same(tv.callsTo('apps.start'), [])
  tv.streams.stall({ kind: 'network', message: 'Gone' })
  await tv.time.pass(100)
  t.equal(tv.session?.unavailable, 'not-connected')
  await tv.time.pass(11_000)
  t.equal(tv.callsTo('stream.open').length, 2)
  await tv.tune('One')
  await tv.awaitPicture()
  t.equal(tv.streams.open.size, 0)
})

t.test('a silent input shows a message, and the viewer leaves at once', async (t) => {
  const { tv, app } = await supplied()
  await tv.tune('Clock')
  await tv.time.pass(3500)
  t.equal(tv.session?.unavailable, 'buffering')
  await tv.time.pass(7000)
  t.equal(tv.session?.unavailable, 'input-failed')
  await tv.tune('One')
  await tv.awaitPicture()
  t.equal(app.heard('inputOrder').at(-1)?.type, 'release')
})

t.test('an app that dies is started again, and tuned again', async (t) => {
  const { tv, app } = await supplied()
  await draw(tv, app)
  await tv.viewer.call('apps.close', { id: APP })
  t.equal(tv.session?.unavailable, 'input-failed')
  await tv.time.pass(1500)
  const again = tv.apps.get(APP)
  await again?.call('inputs.declare', { hasSessions: true, needsSetUp: false })
  t.match(again?.heard('inputOrder'), [{ type: 'tune', channel: CLOCK }])
})

t.test('a session carries tracks, keys, layout, time-shift, requests and messages', async (t) => {
  const { tv, app } = await supplied()
  const session = await draw(tv, app)
  const last = () => app.heard('inputOrder').at(-1)
  t.same(tv.shownApps, [app.id, tv.viewer.id])
  await app.call('inputs.report', {
    session,
    tracks: [{ id: 'de', kind: 'audio', isSelected: false }],
    keys: ['Enter'],
    signalStrength: 40,
    layout: { x: 0.5, y: 0, width: 0.5, height: 0.5 },
    timeShift: { startMs: 1000, endMs: 9000, positionMs: 9000, speed: 1 },
  })
  t.match(tv.session, { unavailable: null, signalStrength: 40, input: { keys: ['Enter'] } })
  t.match(tv.callsTo('plane.set').at(-1), { x: 640, y: 0, width: 640, height: 360 })
  await t.rejects(app.call('inputs.report', { session, keys: ['ChannelUp'] }), /belongs to the TV/)
  await tv.viewer.call('sessions.sendKey', { session: 0, key: 'Enter', isRepeat: false })
  t.match(app.heard('key'), [{ key: 'Enter' }])
  await tv.viewer.call('sessions.selectTrack', { session: 0, track: 'de' })
  t.match(last(), { type: 'selectTrack', track: 'de' })
  await tv.viewer.call('playback.seek', { session: 0, positionMs: 0 })
  t.match(last(), { type: 'seek', positionMs: 1000 })
  await tv.viewer.call('sound.set', { volume: 25 })
  t.match(last(), { conditions: { volume: 0.25 } })
  await t.rejects(tv.viewer.call('sessions.request', { session: 0, kind: 'command', name: 'a' }), /did not answer/)
  await app.call('inputs.sendMessage', { session, type: 'goal' })
  t.match(tv.viewer.heard('inputMessage'), [{ session: 0, type: 'goal' }])
  await app.call('inputs.retune', { session, key: 'news' })
  t.equal(tv.session?.channel?.name, 'News')
  t.same(tv.shownApps, [tv.viewer.id])
  await app.call('inputs.retune', { session, key: 'clock' })
  t.equal(tv.session?.channel?.name, 'News', 'a session that is over has no say')
})

t.test('a locked channel is not fetched, even when it is written again under another key', async (t) => {
  const { tv, app } = await supplied()
  await control(tv)
  await tv.viewer.call('parental.lockChannel', { pin, channel: (await tv.channel('News')).id, isLocked: true })
  await sync(app, [{ ...NEWS, key: 'other' }])
  await tv.tune('News')
  t.equal(tv.session?.unavailable, 'blocked')
  t.same(tv.callsTo('stream.open'), [])
  await tv.viewer.call('parental.unblock', { pin, session: 0 })
  t.equal(tv.callsTo('stream.open').length, 1)
})

t.test("the guide's rating blocks a drawn channel, whatever its session says", async (t) => {
  const { tv, app } = await supplied()
  await control(tv, 12)
  const startMs = tv.time.wallMs + 20_000
  const programmes = [{ channel: 'clock', title: 'Late', startMs, endMs: startMs + 3_600_000, rating: 16 }]
  await app.call('inputs.putProgrammes', { programmes })
  const session = await draw(tv, app)
  await app.call('inputs.report', { session, rating: 0 })
  t.equal(tv.session?.unavailable, null)
  await tv.time.pass(20_000)
  t.match(tv.session, { unavailable: 'blocked', block: { rating: '16' } })
  t.same(tv.shownApps, [tv.viewer.id])
  t.match(app.heard('inputOrder').at(-1), { conditions: { content: 'blocked' } })
})

t.test('a sync is asked for when it is due, and one that fails keeps the list', async (t) => {
  const { tv, app } = await supplied({ syncEveryMs: 20 * 60_000 })
  await tv.viewer.call('sessions.stop', { session: 0 })
  await tv.time.pass(19 * 60_000)
  t.equal(app.heard('inputSync').length, 0)
  await tv.time.pass(3 * 60_000)
  t.equal(app.heard('inputSync').length, 1)
  await app.call('inputs.beginSync', {})
  await app.call('inputs.endSync', { failure: 'No network' })
  t.match(await tv.viewer.call('inputs.list', {}), [{ channelCount: 2, failure: 'No network' }])
})

t.test('the keys step from broadcast channels to supplied ones, and round', async (t) => {
  const { tv } = await supplied()
  const all = await tv.channels()
  const step = async (at: number, direction: 1 | -1) =>
    (await tv.viewer.call('channels.step', { from: all.at(at)?.id, direction }))?.name
  t.same([await step(-3, 1), await step(-1, 1), await step(0, -1)], ['News', 'One', 'Clock'])
  t.match(
    await tv.viewer.call('channels.around', { channel: all[0]?.id, count: 3 }),
    [CLOCK, all[0], all[1]].map((channel) => ({ name: channel?.name })),
  )
})

t.test('a typed number finds its channel in each standard', async (t) => {
  const channels = ['7', '10.1', '10.2', '011', '2000'].map((number) => ({ number }) as never)
  const found = (...typed: string[]) => typed.map((digits) => dial(channels, digits)?.number)
  t.same(found('7', '007', '011', '11', '10', '10.2', '1'), ['7', '7', '011', '011', '10.1', '10.2', undefined])
  t.same(
    ['0', '01', '011', '10', '7', '2', '10.'].map((digits) => canContinue(channels, digits)),
    [true, true, false, true, false, true, true],
  )
})
