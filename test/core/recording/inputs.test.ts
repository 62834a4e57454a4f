import t from 'tap'
import type { InputDeclaration } from '../../../runtime/protocol/inputs.ts'
import type { Tape } from '../../../runtime/protocol/tapes.ts'
import type { FakeClient } from '../harness/fake-client.ts'
import { at, Recorder } from './recorder.ts'

const APP = 'org.example.tv'
const [NEWS, FILMS, TICKET] = ['news', 'films', 'ticket'].map((name) => `https://tv.example/${name}.ts`)
const SESSIONS = { hasRecordingSessions: true }

const tapeOf = (id: number): Tape => ({ kind: 'recording', id })
const orders = (app: FakeClient) => app.heard('inputRecordingOrder')
const sessionOf = (app: FakeClient) => orders(app).at(-1)?.session ?? -1
const declare = (app: FakeClient, declaration: Partial<InputDeclaration>) =>
  app.call('inputs.declare', { hasSessions: false, needsSetUp: false, ...declaration })

function connect(tv: Recorder) {
  tv.installedApps = [APP]
  for (const url of [NEWS, FILMS, TICKET]) tv.streams.serve(url)
  tv.streams.onRecord = (tape) =>
    tv.tapes.handlers['tape.start']({ tape, tuner: 0, transportStreamId: 1, serviceId: 7, pmtPid: 0x20 })
}

async function supplied(declaration: Partial<InputDeclaration> = {}) {
  const tv = await Recorder.idle()
  connect(tv)
  const app = tv.join({ id: APP, trust: 'installed', role: 'background', hosts: ['tv.example'] })
  tv.apps.set(APP, app)
  await declare(app, declaration)
  const channels = [
    { key: 'news', name: 'News', url: NEWS, headers: { referer: 'guide' } },
    { key: 'films', name: 'Films', url: FILMS, rating: 16 },
    { key: 'clock', name: 'Clock' },
    { key: 'gone', name: 'Gone', url: 'https://tv.example/gone.ts' },
  ]
  await app.call('inputs.putChannels', { channels })
  return { tv, app }
}

t.test('a URL is recorded without its app or a tuner, and goes on after a failure', async (t) => {
  const { tv } = await supplied()
  const id = await tv.bookTime('News', 10, 40)
  await tv.until(20)
  t.match(tv.callsTo('stream.record'), [{ access: { hosts: ['tv.example'] }, headers: [['referer', 'guide']] }])
  t.same([tv.callsTo('apps.start'), tv.callsTo('tape.start').filter(({ tape }) => tape.kind === 'recording')], [[], []])
  t.equal(await tv.outcome(id), 'recording 10-20')
  tv.tell('stream.recorded', { tape: tapeOf(id), failure: { kind: 'network', message: 'Gone' } })
  await tv.until(45)
  t.equal(await tv.outcome(id), 'stopped no-signal 10-20 20-40')
  t.same(tv.tapes.writing, [])
})

t.test('a URL that never answers is tried ever less often, and one that ends is not fetched again', async (t) => {
  const { tv } = await supplied()
  const gone = await tv.bookTime('Gone', 10, 20)
  await tv.until(25)
  t.equal(await tv.outcome(gone), 'stopped no-signal')
  t.equal(tv.callsTo('stream.record').length, 14)
  const film = await tv.bookTime('Films', 30, 60)
  await tv.until(35)
  tv.tell('stream.recorded', { tape: tapeOf(film) })
  await tv.until(40)
  t.equal(await tv.outcome(film), 'stopped 30-35')
})

t.test('a recording outlives a power cut, and keeps its part when its app is removed', async (t) => {
  const { tv } = await supplied()
  const id = await tv.bookTime('News', 10, 40)
  await tv.until(15)
  tv.tapes.reset()
  const next = new Recorder({ air: tv.air, store: tv.store, wallMs: at(20) })
  connect(next)
  await next.start()
  next.viewer = next.join({ role: 'live-tv' })
  await next.until(25)
  await next.viewer.call('apps.remove', { id: APP })
  await next.until(41)
  t.equal(await next.outcome(id), 'stopped interrupted 10-15 20-25')
})

t.test('what cannot be recorded is refused', async (t) => {
  const { tv, app } = await supplied()
  await t.rejects(tv.book('Clock'), { name: 'NotSupportedError', message: 'Clock cannot be recorded' })
  await declare(app, { maxRecordings: 0 })
  await t.rejects(tv.book('News'), /News cannot be recorded/)
  await t.rejects(declare(app, { maxRecordings: 1.5 }), /maxRecordings/)
})

t.test("an input's limit makes conflicts with its own recordings alone, and padding gives way", async (t) => {
  const { tv } = await supplied({ maxRecordings: 1 })
  const aerial = await tv.bookTime('One', 10, 30)
  const news = await tv.book('News', { startMs: at(10), endMs: at(20), paddingAfterMs: 180_000 })
  const refused = await tv.ask('Films', { startMs: at(15), endMs: at(25) })
  t.same('conflict' in refused && refused.conflict.with.map(({ id }) => id), [news])
  const films = await tv.book('Films', { startMs: at(20), endMs: at(30), paddingBeforeMs: 120_000 })
  await tv.until(35)
  const outcomes = await Promise.all([aerial, news, films].map((id) => tv.outcome(id)))
  t.same(outcomes, ['stopped 10-30', 'stopped 10-20', 'stopped 20-30'])
})

t.test('a booking beyond a lowered limit waits for its turn', async (t) => {
  const { tv, app } = await supplied()
  await tv.bookTime('News', 10, 20)
  const films = await tv.bookTime('Films', 15, 30)
  await declare(app, { maxRecordings: 1 })
  await tv.until(35)
  t.equal(await tv.outcome(films), 'stopped no-tuner 20-30')
})

t.test('a series is booked, and each entry has the ratings of the channel and of all that was on', async (t) => {
  const { tv, app } = await supplied()
  const listed = (title: string, from: number, to: number, rating?: number) => ({
    channel: 'films',
    title,
    startMs: at(from),
    endMs: at(to),
    rating,
  })
  await app.call('inputs.putProgrammes', {
    programmes: [listed('Serial', 10, 20), listed('Horror', 22.5, 30, 18), listed('Serial', 40, 50)],
  })
  const channel = await tv.channel('Films')
  const [{ event }] = await tv.viewer.call('programs.search', { text: 'Serial', fromMs: 0 })
  await tv.viewer.call('recordings.bookSeries', { channel: channel.id, program: event.id })
  await tv.until(55)
  const entries = await tv.entries()
  t.same(await Promise.all(entries.map(({ id }) => tv.outcome(id))), ['stopped 9-23', 'stopped 39-53'])
  t.same(
    entries.map(({ ratings }) => ratings.map(({ age }) => age)),
    [[16, 18], [16]],
  )
  const pin = '1234'
  await tv.viewer.call('power.set', { state: 'on' })
  await tv.viewer.call('parental.setPin', { pin: '', newPin: pin })
  await tv.viewer.call('parental.setLimits', { pin, limits: { maxAge: 16 } })
  await tv.viewer.call('parental.setControlled', { pin, isControlled: true })
  const blocks = []
  for (const { id } of entries) {
    await tv.viewer.call('playback.play', { recording: id })
    await tv.time.pass(1000)
    blocks.push(tv.session?.block ?? null)
  }
  t.same(blocks, [{ reason: 'rating', rating: '18' }, null])
})

t.test('a session is tuned, started and stopped, and another follows its error', async (t) => {
  const { tv, app } = await supplied(SESSIONS)
  const id = await tv.bookTime('Clock', 10, 40)
  await tv.until(10.1)
  const session = sessionOf(app)
  const stranger = tv.join({ id: 'org.example.other' })
  await stranger.call('inputs.recordFrom', { session, url: FILMS })
  await t.rejects(app.call('inputs.recordFrom', { session, url: 'file:///film.ts' }), /must be an http/)
  await app.call('inputs.recordFrom', { session, url: TICKET })
  await app.call('inputs.rateRecording', { session, rating: 12 })
  await tv.until(21)
  await app.call('inputs.failRecording', { session, fault: 'scrambled' })
  await tv.until(21.1)
  await app.call('inputs.recordFrom', { session, url: FILMS })
  await app.call('inputs.recordFrom', { session: sessionOf(app), url: TICKET })
  await tv.until(30)
  await app.call('inputs.failRecording', { session: sessionOf(app), fault: 'no-tuner', isFinal: true })
  await tv.until(32)
  t.equal(await tv.outcome(id), 'stopped scrambled 10-21 21-30')
  t.match(await tv.entries(), [{ ratings: [{ age: 12 }] }])
  t.same(
    tv.callsTo('stream.record').map(({ url }) => url),
    [TICKET, TICKET],
    "neither another app's word counts, nor that of a session that is over",
  )
  t.match(orders(app), [
    { type: 'tune', channel: { key: 'clock' }, booking: { id, endMs: at(40) } },
    { type: 'start' },
    { type: 'stop', result: { fault: 'scrambled', durationMs: 600_000 } },
    { type: 'tune' },
    { type: 'start' },
    { type: 'stop', result: { fault: 'no-tuner' } },
  ])
})

t.test('an app that says nothing fails the recording', async (t) => {
  const { tv } = await supplied(SESSIONS)
  const id = await tv.bookTime('News', 10, 12)
  await tv.until(13)
  t.equal(await tv.outcome(id), 'stopped input-failed')
})

t.test('the stream is written on while its app restarts, and a full disk ends the session', async (t) => {
  const { tv, app } = await supplied(SESSIONS)
  const id = await tv.bookTime('News', 10, 40)
  await tv.until(10.1)
  await app.call('inputs.recordFrom', { session: sessionOf(app) })
  tv.apps.delete(APP)
  tv.tell('client.left', { client: app.id })
  await tv.until(11)
  const again = tv.apps.get(APP) ?? app
  await declare(again, SESSIONS)
  await again.call('inputs.recordFrom', { session: sessionOf(again) })
  await tv.until(20)
  tv.tapes.fail(tapeOf(id), 'no-space')
  await tv.until(21)
  t.equal(await tv.outcome(id), 'stopped no-space 10-20')
  t.match(orders(again), [{ type: 'tune' }, { type: 'start' }, { type: 'stop', result: { fault: 'no-space' } }])
})
