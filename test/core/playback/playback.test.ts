import t from 'tap'
import type { Recording } from '../../../runtime/protocol/recordings.ts'
import type { Rating } from '../../../runtime/protocol/tables.ts'
import { Air, audio, multiplex, service, video } from '../harness/air.ts'
import { FakeStore } from '../harness/fake-store.ts'
import { FakeTv } from '../harness/fake-tv.ts'

const session = 0
const pin = ''
const MINUTE_MS = 60_000
const age = (years: number): Rating[] => [{ region: 'GBR', age: years }]
const programme = { pcrPid: 900, caSystemIds: [], tracks: [video(901), audio(902), audio(903)] }

/** On One, with two minutes in the buffer, and recording 1: ten minutes of Two. */
async function watching(fields: Partial<Recording> = {}) {
  const services = ['One', 'Two'].map((name, at) => service(at + 1, name, { number: `${at + 1}`, pmtPid: 32 + at }))
  const store = new FakeStore()
  store.tapes.set('recording 1', { stretches: [{ serviceId: 2, fromMs: 0, toMs: 10 * MINUTE_MS }], programme })
  store.library.recordings.set(1, {
    ...{ id: 1, owner: 'maker', title: 'Film', description: '', channel: { id: 'gone', name: 'Two', number: '2' } },
    ...{ startMs: 0, endMs: 10 * MINUTE_MS, paddingBeforeMs: 0, paddingAfterMs: 0, state: 'stopped', ratings: [] },
    ...{ disk: 'internal', sizeBytes: 1, durationMs: 10 * MINUTE_MS, resumeMs: 0, isWatched: false },
    isProtected: false,
    ...fields,
  })
  const tv = await FakeTv.watching({ air: new Air({ 474: multiplex(1, services) }), store })
  await tv.time.pass(2 * MINUTE_MS)
  return tv
}

const get = (tv: FakeTv) => tv.viewer.call('playback.get', { session })
const pause = (tv: FakeTv) => tv.viewer.call('playback.pause', { session })
const play = (tv: FakeTv, positionMs?: number) => tv.viewer.call('playback.play', { recording: 1, positionMs })
const seek = (tv: FakeTv, positionMs: number) => tv.viewer.call('playback.seek', { session, positionMs })
const setSpeed = (tv: FakeTv, speed: number | 'start' | 'end') =>
  tv.viewer.call('playback.setSpeed', { session, speed })
const edges = (tv: FakeTv) => tv.viewer.heard('playback').flatMap(({ edge }) => edge ?? [])
const speeds = (tv: FakeTv) => [...tv.players.open.values()].map(({ speed }) => speed)
const stored = (tv: FakeTv) => tv.store.library.recordings.get(1)
const bufferOf = (tv: FakeTv) => tv.callsTo('tape.start').at(-1)!.tape

async function limit(tv: FakeTv, maxAge: number) {
  await tv.viewer.call('parental.setLimits', { pin, limits: { maxAge } })
  await tv.viewer.call('parental.setControlled', { pin, isControlled: true })
}

async function air(tv: FakeTv, ratings: Rating[], forMs: number) {
  const event = { eventId: 1, startMs: 0, durationMs: 1e13, ratings }
  const route = tv.tuners.routeAt(474)
  tv.tell('parser.presentFollowing', { route, service: await tv.channel('One'), slot: 'now', event })
  await tv.time.pass(forMs)
}

void t.test('a pause holds the position without restarting the decoder, and resumes at the speed before', async (t) => {
  const tv = await watching()
  const starts = tv.callsTo('decoder.start').length
  const paused = await pause(tv)
  await tv.time.pass(MINUTE_MS)
  t.match(await get(tv), {
    status: 'shifted',
    speed: 0,
    positionMs: paused.positionMs,
    endMs: paused.endMs + MINUTE_MS,
  })
  t.equal(tv.callsTo('decoder.start').length, starts)
  t.equal((await setSpeed(tv, -3.5)).speed, -4)
  await setSpeed(tv, 0)
  t.equal((await tv.viewer.call('playback.resume', { session })).speed, -4)
  t.equal((await setSpeed(tv, 0.1)).speed, 1)
  t.equal((await setSpeed(tv, 1e300)).speed, 64)
})

void t.test('winding into an end of the buffer stops there, at normal speed, and is told once', async (t) => {
  const tv = await watching()
  await setSpeed(tv, -64)
  await tv.time.pass(10_000)
  const view = await get(tv)
  t.same([view.status, speeds(tv), edges(tv)], ['shifted', [1], ['start']])
  t.ok(view.positionMs > view.startMs && view.positionMs < view.startMs + 10_000)
  await setSpeed(tv, 64)
  await tv.time.pass(10_000)
  t.same([(await get(tv)).status, speeds(tv), edges(tv)], ['live', [], ['start', 'end']])
  t.equal(tv.session?.unavailable, null)
})

void t.test('the infinite speeds go to the ends and play on, and seeks are kept within the buffer', async (t) => {
  const tv = await watching()
  const first = await setSpeed(tv, 'start')
  t.match(first, { status: 'shifted', speed: 1, positionMs: first.startMs })
  t.match(await setSpeed(tv, 'end'), { status: 'live', speed: 1 })
  t.match(await setSpeed(tv, 8), { status: 'live', speed: 1 })
  t.equal((await seek(tv, 0)).positionMs, first.startMs)
  t.equal((await seek(tv, first.startMs + 30_000)).positionMs, first.startMs + 30_000)
  t.equal((await seek(tv, 1e15)).status, 'live')
})

void t.test('a pause that the ring overtakes plays on from its start', async (t) => {
  const tv = await watching()
  tv.tapes.bufferMs = MINUTE_MS
  await pause(tv)
  await tv.time.pass(2 * MINUTE_MS)
  t.same([speeds(tv), edges(tv)], [[1], ['start']])
})

void t.test('the buffer starts after the picture, and goes with the channel and in standby', async (t) => {
  const tv = await watching()
  await pause(tv)
  await tv.tune('Two')
  t.equal((await get(tv)).status, 'live', 'it is offered while it tunes')
  await tv.awaitPicture()
  t.same([tv.tapes.writing, speeds(tv)], [[], []])
  t.equal((await pause(tv)).status, 'shifted', 'an early pause starts it')
  await tv.viewer.call('power.set', { state: 'standby' })
  await tv.time.pass(60 * MINUTE_MS)
  t.same([tv.tapes.writing, [...tv.store.tapes.keys()], speeds(tv)], [[], ['recording 1'], []])
})

void t.test(
  'with no room, what is buffered plays out, time-shift is refused by name, and live TV goes on',
  async (t) => {
    const tv = await watching()
    await setSpeed(tv, 'start')
    tv.tapes.fail(bufferOf(tv), 'no-space')
    t.equal((await setSpeed(tv, 64)).status, 'shifted')
    await tv.time.pass(10_000)
    t.match(await get(tv), { status: 'unavailable', usedBytes: 0 })
    await t.rejects(pause(tv), { name: 'QuotaExceededError', message: /no-space/ })
    t.same([tv.session?.unavailable, [...tv.store.tapes.keys()]], [null, ['recording 1']])
  },
)

void t.test('new drivers carry on with the buffer and at the position', async (t) => {
  const tv = await watching()
  await setSpeed(tv, 'start')
  await tv.time.pass(20_000)
  await pause(tv)
  tv.restartDrivers()
  await tv.time.pass(3000)
  t.match([...tv.players.open.values()], [{ positionMs: 20_000, speed: 0 }])
  t.same([tv.tapes.writing.length, tv.session?.unavailable], [1, null])
})

void t.test('time-shift is judged by what was on at the position, under limits set since too', async (t) => {
  const tv = await watching()
  await air(tv, age(18), MINUTE_MS)
  await air(tv, age(6), MINUTE_MS)
  await limit(tv, 12)
  const { endMs } = await get(tv)
  const moves = tv.callsTo('player.move').length
  await seek(tv, endMs - 90_000)
  t.same([tv.session?.block, tv.decoder.setup], [{ reason: 'rating', rating: '18' }, undefined])
  t.equal(tv.callsTo('player.move').length, moves)
  await seek(tv, endMs - 40_000)
  await air(tv, age(16), 10_000)
  t.equal(tv.session?.unavailable, null, 'what is on the air now does not count')
  await tv.time.pass(MINUTE_MS)
  t.same(tv.session?.block, { reason: 'rating', rating: '16' })
  t.ok((await get(tv)).positionMs <= endMs + 1000, 'it stopped before the programme')
  await tv.viewer.call('parental.unblock', { pin, session })
  await tv.awaitPicture()
  t.same(speeds(tv), [1])
})

void t.test('a recording plays without a tuner, with its tracks, and keeps the place', async (t) => {
  const tv = await watching({ resumeMs: MINUTE_MS })
  t.match(await play(tv), { status: 'recording', recording: 1, positionMs: MINUTE_MS, endMs: 10 * MINUTE_MS })
  await tv.awaitPicture()
  t.match(tv.session, { recording: 1, channel: null, tuner: null })
  await tv.viewer.call('sessions.selectTrack', { session, track: '903' })
  t.equal(tv.decoder.setup?.audio?.pid, 903)
  await seek(tv, 5 * MINUTE_MS)
  await tv.tune('Two')
  t.match(stored(tv), { resumeMs: 5 * MINUTE_MS, isWatched: false })
  t.same(speeds(tv), [])
})

void t.test('live TV returns when a recording ends, or fails', async (t) => {
  const tv = await watching()
  await play(tv, 10 * MINUTE_MS - 5000)
  await tv.time.pass(10_000)
  t.match(stored(tv), { resumeMs: 0, isWatched: true })
  t.same([tv.session?.channel?.name, tv.session?.unavailable, edges(tv)], ['One', null, ['end']])
  tv.store.tapes.delete('recording 1')
  await t.rejects(play(tv), { name: 'NotFoundError' })
  t.equal(tv.session?.channel?.name, 'One')
})

void t.test('only those who may see a recording play it, move it or hear of it', async (t) => {
  const tv = await watching()
  const app = (id: string, permissions: ('tv' | 'record')[]) => tv.join({ id, trust: 'installed', permissions })
  const [owner, other, bare] = [app('maker', ['tv', 'record']), app('other', ['tv', 'record']), app('maker', ['tv'])]
  await t.rejects(other.call('playback.play', { recording: 1 }), { name: 'NotFoundError' })
  await t.rejects(bare.call('playback.play', { recording: 1 }), { name: 'SecurityError' })
  await owner.call('playback.play', { recording: 1 })
  await t.rejects(other.call('playback.pause', { session }), { name: 'NotFoundError' })
  const hasHeard = [owner, other, bare].map((client) => client.heard('playback').some(({ recording }) => recording))
  t.same(hasHeard, [true, false, false])
})

void t.test('a recording is blocked by its rating or its channel until the PIN is given', async (t) => {
  const tv = await watching({ ratings: [...age(6), ...age(16)] })
  await limit(tv, 12)
  await play(tv)
  t.same([tv.session?.block, tv.callsTo('player.open')], [{ reason: 'rating', rating: '16' }, []])
  await tv.viewer.call('parental.unblock', { pin, session })
  await tv.awaitPicture()
  await tv.tune('One')
  await limit(tv, 18)
  await tv.viewer.call('parental.lockChannel', { pin, channel: (await tv.channel('Two')).id, isLocked: true })
  await play(tv)
  t.same(tv.session?.block, { reason: 'channel' })
})

void t.test('live TV returns when the recording is deleted', async (t) => {
  const tv = await watching()
  await play(tv)
  await tv.viewer.call('recordings.remove', { recording: 1 })
  await tv.awaitPicture()
  t.same([tv.session?.channel?.name, tv.session?.recording, speeds(tv)], ['One', undefined, []])
})

void t.test("the first channel's buffer tells its size before anything is in it", async (t) => {
  const tv = await FakeTv.watching()
  const first = tv.viewer.heard('playback').find(({ status }) => status === 'live')
  t.match(first, { capacityBytes: 2 ** 29, usedBytes: 0 })
})

void t.test('winding into the end of a growing recording plays on, until the recording is over', async (t) => {
  const tv = await watching()
  const channel = (await tv.channel('Two')).id
  await tv.viewer.call('recordings.book', { channel, endMs: tv.time.wallMs + 3 * MINUTE_MS })
  await tv.time.pass(MINUTE_MS)
  await tv.viewer.call('playback.play', { recording: 2 })
  await setSpeed(tv, 16)
  await tv.time.pass(MINUTE_MS)
  const view = await get(tv)
  t.match(view, { status: 'recording', speed: 1 })
  t.ok(view.positionMs > 2 * MINUTE_MS - 5000, 'it keeps up with the end')
  t.same(edges(tv), ['end'])
  await tv.time.pass(MINUTE_MS + 10_000)
  t.match(await get(tv), { status: 'live' })
  t.match(tv.store.library.recordings.get(2), { isWatched: true, resumeMs: 0 })
})
