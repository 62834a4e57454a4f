import t from 'tap'
import type { ClientInfo } from '../../../runtime/protocol/core.ts'
import type { MediaLoad } from '../../../runtime/protocol/media.ts'
import { Air, audio, multiplex, service, video } from '../harness/air.ts'
import type { HostOptions } from '../harness/fake-host.ts'
import { STREAM_PROGRAMME } from '../harness/fake-streams.ts'
import { FakeTv } from '../harness/fake-tv.ts'

const FILM = 'https://films.test/film.m3u8'
const FILM_MS = 600_000
const player = 1

async function cinema(about: Partial<ClientInfo> = {}, options?: HostOptions) {
  const tv = await FakeTv.watching(options)
  const identity = { id: 'films', trust: 'installed', permissions: ['tv'], hosts: ['films.test'] } as ClientInfo
  const app = tv.join({ ...identity, role: 'foreground', ...about })
  tv.streams.serve(FILM, { durationMs: FILM_MS })
  const statuses = (id = player) => app.heard('media').flatMap((event) => (event.player === id ? event.status : []))
  return {
    tv,
    app,
    status: (id = player) => statuses(id).at(-1)!,
    states: () => statuses().flatMap(({ state }, at, all) => (state === all[at - 1]?.state ? [] : state)),
    async load(fields: Partial<MediaLoad> & { player?: number } = {}) {
      await app.call('media.load', { player, url: FILM, ...fields })
      await tv.time.pass(1000)
    },
    async press(key: string) {
      tv.tell('remote.key', { key })
      await tv.time.pass(10)
    },
    /** The channel whose picture is being decoded. */
    async watched() {
      await tv.time.pass(2000)
      return tv.session?.unavailable === null && !tv.streams.open.size ? tv.session.channel?.name : undefined
    },
  }
}

await t.test('a film loads, plays from its start position, buffers, ends and plays again', async (t) => {
  const { tv, app, load, status, states } = await cinema()
  await load({ positionMs: FILM_MS - 5000 })
  t.has(status(), { url: FILM, durationMs: FILM_MS, isLive: false, seekable: { fromMs: 0, toMs: FILM_MS } })
  t.equal(tv.decoder.setup?.video?.pid, 700)
  tv.streams.stall()
  await tv.time.pass(100)
  await app.call('media.play', { player })
  await tv.time.pass(5000)
  t.same(states(), ['loading', 'buffering', 'playing', 'buffering', 'playing', 'ended'])
  t.has(status(), { positionMs: FILM_MS, isPaused: true })
  await app.call('media.play', { player })
  await tv.time.pass(1100)
  t.has(status(), { state: 'playing', positionMs: 1000 })
})

await t.test('without autoplay it waits, and a seek is kept within the film', async (t) => {
  const { tv, app, load, status } = await cinema()
  await load({ autoplay: false })
  t.has(status(), { state: 'paused', positionMs: 0 })
  for (const [positionMs, expectedMs] of [
    [5000, 5000],
    [-1, 0],
    [2 * FILM_MS, FILM_MS],
  ]) {
    await app.call('media.seek', { player, positionMs })
    await tv.time.pass(1000)
    t.has(status(), { state: 'paused', positionMs: expectedMs })
  }
})

await t.test('a seek made while it loads is not lost', async (t) => {
  const { tv, app, status } = await cinema()
  const loading = app.begin('media.load', { player, url: FILM, autoplay: false })
  await tv.time.finish(Promise.all([loading, app.begin('media.seek', { player, positionMs: 7000 })]))
  await tv.time.pass(1000)
  t.equal(status().positionMs, 7000)
})

await t.test('HbbTV: the broadcast comes back however a clip is left', async (t) => {
  type Cinema = Awaited<ReturnType<typeof cinema>>
  const ways: Record<string, (set: Cinema) => unknown> = {
    'the app stops it': ({ app }) => app.call('media.stop', { player }),
    'the app rebinds': async ({ tv, app }) => app.call('sessions.tune', { channel: (await tv.channel('Two')).id }),
    'the app exits': ({ tv, app }) => tv.tell('client.left', { client: app.id }),
    'the clip ends': ({ tv }) => tv.time.pass(5000),
    'the clip fails': ({ tv }) => tv.streams.stall({ kind: 'network', message: 'cut off' }),
  }
  for (const [way, leave] of Object.entries(ways)) {
    const set = await cinema({ trust: 'broadcast' })
    await set.tv.tune('Two')
    await set.load({ positionMs: FILM_MS - 5000 })
    t.equal(set.status().state, 'playing')
    await leave(set)
    t.equal(await set.watched(), 'Two', way)
    t.equal(set.tv.decoder.setup?.video?.pid, 201)
  }
})

await t.test("an installed app's film holds its last picture until the app ends", async (t) => {
  const { tv, app, load, watched } = await cinema()
  await load({ positionMs: FILM_MS - 500 })
  t.equal(await watched(), undefined)
  tv.tell('client.left', { client: app.id })
  t.equal(await watched(), 'One')
})

await t.test('a failure names its cause, and playing tries again from the same place', async (t) => {
  const { tv, app, load, status, watched } = await cinema()
  await t.rejects(load({ url: 'https://films.test/none' }), { name: 'NetworkError', message: /404/ })
  t.has(status(), { state: 'error', error: { kind: 'network' } })
  t.equal(await watched(), 'One')
  await load({ positionMs: 9000 })
  tv.streams.stall({ kind: 'network', message: 'cut off' })
  await tv.time.pass(5000)
  const { positionMs } = status()
  await app.call('media.play', { player })
  await tv.time.pass(1100)
  t.has(status(), { state: 'playing', error: null, positionMs: positionMs + 1000 })
  tv.streams.serve(FILM, { programme: { ...STREAM_PROGRAMME, tracks: [video(700, 'av1')] } })
  await load()
  t.has(status(), { state: 'error', error: { kind: 'format' } })
  t.equal(await watched(), 'One')
})

await t.test('only an app with the system permission goes beyond its hosts', async (t) => {
  const { tv, app, load } = await cinema()
  await app.call('media.load', { player, url: FILM, access: 'viewer' } as MediaLoad & { player: number })
  await tv.viewer.call('media.load', { player, url: FILM })
  t.same(
    tv.callsTo('stream.open').map(({ access }) => access),
    [{ hosts: ['films.test'] }, 'viewer'],
  )
  await t.rejects(tv.join({ permissions: [] }).call('media.load', { player, url: FILM }), { name: 'SecurityError' })
  await t.rejects(load({ url: ' ' }), { name: 'TypeError', message: /url/ })
  await t.rejects(app.call('media.play', { player: 2 }), { name: 'InvalidStateError' })
})

await t.test('a load gives way to the next, and a player to another', async (t) => {
  const { tv, app, load, status } = await cinema()
  const overtaken = t.rejects(app.begin('media.load', { player, url: FILM }), { name: 'AbortError' })
  await load()
  await overtaken
  await load({ player: 2 })
  t.has([status(1), status(2)], [{ state: 'paused', interruption: 'replaced' }, { state: 'playing' }])
  await app.call('media.stop', { player })
  t.has([status(1), status(2)], [{ state: 'idle' }, { state: 'playing' }])
  t.equal(tv.streams.open.size, 1)
})

await t.test('the transport keys work the player, unless the app takes the action', async (t) => {
  const { tv, app, load, status, press, watched } = await cinema()
  await load()
  await press('MediaPlayPause')
  t.equal(status().state, 'paused')
  await press('MediaFastForward')
  await press('MediaFastForward')
  const { positionMs } = status()
  await tv.time.pass(5000)
  t.has(status(), { rate: 4, positionMs: positionMs + 20_000 })
  await press('MediaRewind')
  await tv.time.pass(12_000)
  t.has(status(), { state: 'playing', rate: 1 }, 'at the start it plays on')
  t.ok(status().positionMs < 3000)
  await app.call('media.takeActions', { player, actions: ['pause'] })
  await press('MediaPause')
  t.same([status().state, app.heard('mediaAction')], ['playing', [{ player, action: 'pause' }]])
  await press('MediaStop')
  t.same([status().state, await watched(), tv.viewer.heard('key')], ['idle', 'One', []])
})

await t.test("the player's volume is a part of the TV's, and goes with it", async (t) => {
  const { tv, app, load, watched } = await cinema()
  await load()
  await app.call('media.setVolume', { player, volume: 0.5, isMuted: false })
  t.has(tv.decoder.sound, { volume: 30 })
  await app.call('media.setVolume', { player, volume: 0.5, isMuted: true })
  t.has([tv.decoder.sound, await tv.viewer.call('sound.get', {})], [{ volume: 0 }, { volume: 60 }])
  await app.call('media.stop', { player })
  await watched()
  t.has(tv.decoder.sound, { volume: 60 })
})

await t.test('position and tracks outlast a restart of the drivers, and standby', async (t) => {
  const { tv, app, load, status, press } = await cinema()
  tv.streams.serve(FILM, {
    durationMs: FILM_MS,
    programme: { ...STREAM_PROGRAMME, tracks: [video(700), audio(701), audio(702)] },
    tracks: [{ id: 'vtt', kind: 'subtitles', isSelected: false }],
  })
  await load({ positionMs: 60_000 })
  await app.call('media.selectTrack', { player, kind: 'subtitles', id: 'vtt' })
  await app.call('media.selectTrack', { player, kind: 'audio', id: 'in-band:702' })
  await t.rejects(app.call('media.selectTrack', { player, kind: 'audio', id: 'vtt' }), { name: 'NotFoundError' })
  async function isAsItWas() {
    await tv.time.pass(1000)
    const { state, positionMs, tracks } = status()
    const chosen = tracks.filter(({ isSelected }) => isSelected).map(({ id }) => id)
    t.same([state, chosen, tv.decoder.setup?.audio?.pid], ['playing', ['vtt', 'in-band:700', 'in-band:702'], 702])
    t.ok(positionMs > 61_000 && positionMs < 64_000)
  }
  tv.restartDrivers()
  await isAsItWas()
  await tv.viewer.call('power.set', { state: 'standby' })
  await tv.time.pass(10_000)
  t.has([status(), tv.streams.open.size], [{ state: 'paused', interruption: 'standby' }, 0])
  await t.rejects(app.call('media.play', { player }), { message: /standby/ })
  await tv.viewer.call('power.set', { state: 'on' })
  tv.installedApps = ['films']
  tv.apps.set('films', app)
  await tv.viewer.call('apps.launch', { id: 'films' })
  await press('MediaPlay')
  await isAsItWas()
})

await t.test('in the background it waits, and cannot take the picture', async (t) => {
  const { app, load, status, watched } = await cinema()
  await load()
  await app.call('apps.leave', {})
  t.equal(await watched(), 'One')
  t.has(status(), { state: 'paused', interruption: 'background' })
  await t.rejects(app.call('media.play', { player }), { message: /background/ })
  await t.rejects(load(), { message: /background/ })
})

await t.test(
  'an emergency alert borrows the picture, and returns it only to a film that is still wanted',
  async (t) => {
    const air = new Air({
      57: multiplex(1, [service(1, 'One', { number: '2.1' }), service(2, 'Details', { number: '3.1' })], {
        standard: 'atsc',
      }),
    })
    const { tv, app, load, status, watched } = await cinema({}, { air, deliverySystems: ['atsc'], country: 'US' })
    async function alert(eventId: number) {
      const timing = { remainingSeconds: 30, startGpsSeconds: 0, durationMinutes: 30 }
      const words = { originator: 'WXR', eventCode: 'TOR', nature: [], text: [], locations: [], exceptions: [] }
      const details = { sourceId: 0, major: 3, minor: 1 }
      const about = { type: 'cableAlert', isInBand: false, priority: 15, audioSourceId: 0 } as const
      tv.tell('parser.alert', { alert: { ...about, ...timing, ...words, details, eventId, sequenceNumber: eventId } })
      t.equal(await watched(), 'Details')
    }
    await load()
    await alert(1)
    t.has(status(), { state: 'paused', interruption: 'alert' })
    await t.rejects(app.call('media.play', { player }), { message: /alert/ })
    await tv.time.pass(30_000)
    t.has(status(), { state: 'playing', interruption: null })
    t.ok(status().positionMs < 5000)
    await alert(2)
    await app.call('media.stop', { player })
    await tv.time.pass(30_000)
    t.equal(await watched(), 'One')
  },
)

await t.test('Watch Next follows the film, through the end of the app, to the next episode', async (t) => {
  const episode = (n: number) => ({ id: `e${n}`, title: 'Tides', series: { id: 'tides', season: 1, episode: n } })
  const metadata = { ...episode(1), next: episode(2) }
  const { tv, app, load, status } = await cinema()
  const watchNext = async () => (await tv.viewer.call('home.get', {})).watchNext
  await load({ metadata, positionMs: FILM_MS - 3000 })
  await tv.time.pass(3000)
  t.has(await watchNext(), [{ id: 'e2', kind: 'next' }])
  await load({ metadata: episode(2), positionMs: 100_000 })
  await tv.time.pass(12_100)
  t.has(await watchNext(), [{ id: 'e2', kind: 'continue', durationMs: FILM_MS, positionMs: 110_000 }])
  const { positionMs } = status()
  tv.tell('client.left', { client: app.id })
  t.has(await watchNext(), [{ positionMs }])
})

await t.test('a live radio stream has no end, and is sought only within its buffer', async (t) => {
  const { tv, app, load, status } = await cinema()
  tv.streams.serve(FILM, { programme: { ...STREAM_PROGRAMME, tracks: [audio(701)] } })
  await load()
  t.has(status(), { state: 'playing', isLive: true, isAudioOnly: true, durationMs: null })
  await app.call('media.seek', { player, positionMs: 99_000 })
  t.ok(status().positionMs <= 1000)
})
