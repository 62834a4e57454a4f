import t from 'tap'
import { routesServices } from '../../../runtime/host/network/handed-urls.ts'
import { MEDIA_NAMESPACE } from '../../../runtime/protocol/cast.ts'
import type { ClientInfo } from '../../../runtime/protocol/core.ts'
import type { RouteCategory } from '../../../runtime/protocol/routes.ts'
import { FakeTv } from '../harness/fake-tv.ts'
import { ScriptedReceivers } from './scripted-receivers.ts'

const DEN = { id: 'address:10.0.0.2:8009' }
const LOFT = { id: 'address:10.0.0.3:8009' }
const SPEAKER = { id: 'app:hifi:speaker' }
const film = (name: string) => ({ url: `https://films.test/${name}.mp4`, contentType: 'video/mp4', title: name })
const LOAD = { type: 'load' as const, items: [film('a'), film('b'), film('c')], index: 1, positionMs: 42_500 }
const FOUND = { id: 'k', name: 'Kitchen', model: 'Stick', host: '10.0.0.9', port: 8009, statusText: '' }
const KITCHEN = { ...FOUND, hasVideo: true, hasAudio: true, isBusy: false }

async function house() {
  const receivers = ['Den', 'Loft'].map((name, at) => ({ name, host: `10.0.0.${at + 2}`, port: 8009 }))
  const tv = await FakeTv.switchOn({
    cast: { start: 'off', isAudioOnly: false, receivers },
    secondDisplay: { name: 'HDMI 2', width: 1280, height: 720 },
  })
  const network = new ScriptedReceivers(tv.tell)
  tv.serve({ ...network.handlers, ...routesServices, 'cast.browse': () => {} })
  const join = (about: Partial<ClientInfo> = {}) =>
    tv.join({
      id: 'films',
      trust: 'installed',
      permissions: ['tv'],
      hosts: ['films.test'],
      role: 'foreground',
      ...about,
    })
  const app = join()
  return {
    tv,
    network,
    join,
    app,
    den: network.add('10.0.0.2'),
    loft: network.add('10.0.0.3'),
    names: () =>
      app
        .heard('routes')
        .at(-1)
        ?.map(({ name }) => name),
    status: () => app.heard('remoteStatus').at(-1)!,
    async castToDen() {
      await app.call('routes.select', DEN)
      await app.call('routes.control', LOAD)
    },
    /** An app with a speaker, which agrees to every order while `obey` waits for the work. */
    async hifi() {
      const provider = join({ id: 'hifi', permissions: ['inputs'], role: 'background' })
      const categories: RouteCategory[] = ['remote-playback', 'org.hifi.zones']
      await provider.call('routes.provide', { routes: [{ id: 'speaker', name: 'Speaker', categories }] })
      let answered = 0
      async function obey(work: Promise<null>) {
        work.catch(() => {})
        await tv.time.pass()
        for (let next; (next = provider.heard('routeOrder').at(answered)); answered++)
          await provider.call('routes.answer', { request: next.request })
        await work
      }
      return { provider, obey, orders: () => provider.heard('routeOrder').map(({ order }) => order) }
    },
  }
}

await t.test(
  'routes come, change and go by category, and the network is searched only while an app looks',
  async (t) => {
    const { tv, app, names } = await house()
    await app.call('routes.watch', { categories: ['live-audio'] })
    t.same([names(), tv.callsTo('cast.browse')], [[], []])
    await app.call('routes.watch', { categories: ['remote-playback'] })
    tv.tell('cast.found', KITCHEN)
    tv.tell('cast.found', { ...KITCHEN, id: 'den', host: '10.0.0.2', isBusy: true })
    tv.tell('cast.changed', { ...KITCHEN, statusText: 'Radio' })
    await tv.time.pass()
    t.has(app.heard('routes').at(-1), [{ ...DEN, isBusy: true }, LOFT, { id: 'cast:k', description: 'Radio' }])
    t.same(names(), ['Den', 'Loft', 'Kitchen'])
    tv.tell('cast.lost', { id: 'k' })
    await tv.time.pass()
    t.same(names(), ['Den', 'Loft'])
    tv.tell('client.left', { client: app.id })
    await tv.time.pass()
    t.same(tv.callsTo('cast.browse'), [{ isOn: true }, { isOn: false }])
  },
)

await t.test('the second display is a route while it is plugged in', async (t) => {
  const { tv, app, names } = await house()
  await app.call('routes.watch', { categories: ['live-video'] })
  tv.tell('secondDisplay.changed', { isConnected: true })
  await app.call('routes.select', { id: 'display' })
  t.has(app.heard('routeSelected'), [{ route: { name: 'HDMI 2', presentationDisplay: { width: 1280 } } }])
  await t.rejects(app.call('routes.control', LOAD), { name: 'NotSupportedError' })
  tv.tell('secondDisplay.changed', { isConnected: false })
  await tv.time.pass()
  t.same([names(), app.heard('routeUnselected')], [[], [{ reason: 'lost' }]])
})

await t.test('a load launches the default receiver, and a thin status keeps the queue', async (t) => {
  const { app, den, castToDen, status } = await house()
  await castToDen()
  t.same(den.types, ['CONNECT', 'GET_STATUS', 'LAUNCH', 'CONNECT', 'LOAD'])
  t.has(den, { appId: 'CC1AD845', loaded: { currentTime: 42.5, media: { contentId: film('b').url } } })
  await app.call('routes.control', { type: 'pause' })
  t.has(den.heard.at(-1), { type: 'PAUSE', mediaSessionId: 7 })
  t.has(status(), { state: 'paused', positionMs: 42_500, itemId: 2, queue: LOAD.items, volume: 0.4 })
})

await t.test('a route plays on when it is left, is found playing again, and stops when asked', async (t) => {
  const { app, den, network, castToDen } = await house()
  await castToDen()
  await app.call('routes.unselect', { stop: false })
  t.same([den.appId, network.peers.size], ['CC1AD845', 0])
  await app.call('routes.select', DEN)
  t.has(app.heard('routeSelected').at(-1)?.status, { state: 'playing', itemId: 2 })
  await app.call('routes.unselect', { stop: true })
  t.same([den.appId, app.heard('routeUnselected')], [undefined, [{ reason: 'disconnected' }, { reason: 'stopped' }]])
})

await t.test('a stream moves with its position and queue, and only then does its source stop', async (t) => {
  const { app, den, loft, network, castToDen } = await house()
  await castToDen()
  const playing = den.loaded
  loft.refusals.set('RESUME_SESSION', { type: 'LOAD_FAILED' })
  await t.rejects(app.call('routes.transfer', LOFT), { message: 'Loft answered LOAD_FAILED' })
  t.same([den.loaded, app.heard('routeUnselected'), network.peers.size], [playing, [], 1])
  loft.refusals.clear()
  await app.call('routes.transfer', LOFT)
  t.same([loft.loaded, den.appId, network.peers.size], [playing, undefined, 1])
  t.same(app.heard('routeUnselected'), [{ reason: 'moved' }])
  t.has(app.heard('routeSelected').at(-1), { route: LOFT, status: { positionMs: 42_500, queue: LOAD.items } })
})

await t.test('an app sends only URLs on its own hosts, whether it loads, resumes or moves', async (t) => {
  const { app, den, loft, castToDen } = await house()
  await castToDen()
  const foreign = 'https://other.test/a'
  for (const [item, name] of [
    [{ url: foreign }, 'SecurityError'],
    [{ image: foreign }, 'SecurityError'],
    [{ url: 'https://films.test:25/a' }, 'SecurityError'],
    [{ url: 'https://films.test\\@other.test/a' }, 'TypeError'],
    [{ url: 'file:///a.mp4' }, 'TypeError'],
  ] as const)
    await t.rejects(app.call('routes.control', { type: 'enqueue', items: [{ ...film('d'), ...item }] }), { name })
  const media = { contentId: film('a').url, tracks: [{ trackId: 1, type: 'TEXT' as const, trackContentId: foreign }] }
  const session = { appId: 'CC1AD845', sessionState: { loadRequestData: { media } } }
  await t.rejects(app.call('routes.resume', session), { name: 'SecurityError' })
  t.equal(den.types.at(-1), 'LOAD')
  den.loaded = { media }
  await t.rejects(app.call('routes.transfer', LOFT), { name: 'SecurityError' })
  t.equal(loft.appId, undefined)
})

await t.test('the router is kept from apps without the permission, broadcast apps and the background', async (t) => {
  const { join, app, network } = await house()
  for (const other of [join({ permissions: [] }), join({ trust: 'broadcast' })]) {
    await t.rejects(other.call('routes.watch', { categories: ['remote-playback'] }), { name: 'SecurityError' })
    await t.rejects(other.call('routes.select', DEN), { name: 'SecurityError' })
  }
  await t.rejects(join({ role: 'background' }).call('routes.select', DEN), { name: 'InvalidStateError' })
  await t.rejects(app.call('routes.provide', { routes: [] }), { name: 'SecurityError' })
  t.equal(network.peers.size, 0)
})

await t.test('a receiver that is silent, talks nonsense or hangs up fails only what waits for it', async (t) => {
  const { tv, app, den, network, castToDen, status } = await house()
  await castToDen()
  network.byHost.delete('10.0.0.3')
  await t.rejects(app.call('routes.select', LOFT), { name: 'NetworkError' })
  const [peer] = network.peers.keys()
  for (const payload of ['{', 'null', '{"type":"MEDIA_STATUS","status":[{"mediaSessionId":{}}]}'])
    tv.tell('cast.received', { peer, source: 'app', destination: '*', namespace: MEDIA_NAMESPACE, payload })
  den.refusals.set('PLAY', null)
  await t.rejects(app.call('routes.control', { type: 'play' }), { name: 'TimeoutError' })
  t.equal(status().state, 'playing')
  const waiting = app.begin('routes.control', { type: 'play' })
  await tv.time.pass()
  network.drop(peer)
  await t.rejects(tv.time.finish(waiting), { name: 'NetworkError' })
  t.same(app.heard('routeUnselected'), [{ reason: 'lost' }])
})

await t.test('a later choice calls off one that is still connecting', async (t) => {
  const { tv, app, den, network } = await house()
  den.refusals.set('GET_STATUS', null)
  const first = t.rejects(app.begin('routes.select', DEN), { name: 'AbortError' })
  await tv.time.pass()
  await app.call('routes.select', LOFT)
  await first
  t.same([app.heard('routeSelected').map(({ route }) => route.name), network.peers.size], [['Loft'], 1])
})

await t.test("a stream moves to an app's route and back, and the route goes with its provider", async (t) => {
  const { tv, app, loft, castToDen, hifi, names } = await house()
  const { provider, obey, orders } = await hifi()
  await app.call('routes.watch', { categories: ['org.hifi.zones'] })
  t.same(names(), ['Speaker'])
  await castToDen()
  await obey(app.begin('routes.transfer', SPEAKER))
  t.has(orders(), [{ type: 'select' }, LOAD])
  const queue = LOAD.items.map((item, id) => ({ ...item, id }))
  const status = { state: 'playing' as const, queue, itemId: 2, positionMs: 1000 }
  await provider.call('routes.report', { route: 'speaker', status })
  await tv.time.pass(4000)
  await obey(app.begin('routes.transfer', LOFT))
  t.has(loft.loaded, { currentTime: 5, queueData: { startIndex: 2 } })
  t.same(orders().slice(2), [{ type: 'stop' }, { type: 'unselect' }])
  await obey(app.begin('routes.select', SPEAKER))
  tv.tell('client.left', { client: provider.id })
  await tv.time.pass()
  t.same([names(), app.heard('routeUnselected').at(-1)], [[], { reason: 'lost' }])
})
