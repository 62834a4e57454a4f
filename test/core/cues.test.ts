import t from 'tap'
import type { Cue, StreamEvents } from '../../runtime/protocol/data.ts'
import { Air, audio, multiplex, service, video } from './harness/air.ts'
import { FakeTv } from './harness/fake-tv.ts'

const CLIP = 'https://ads.example/clip.mp4'
const RANGE = 2 ** 33
const data = (pid: number, streamType: number) => ({ pid, kind: 'data', streamType }) as const

/** Its picture's clock wraps two seconds from now. */
async function watch() {
  const tracks = [video(101), audio(102), data(103, 0x86), data(104, 0x0c)]
  const air = new Air({ 474: multiplex(1, [service(1, 'One', { tracks }), service(2, 'Two')]) })
  const tv = await FakeTv.watching({ air })
  const startMs = tv.time.monotonicMs
  const ptsAt = (ms: number) => (RANGE + (ms - 2000) * 90) % RANGE
  tv.picturePts = () => ptsAt(tv.time.monotonicMs - startMs)
  const app = tv.join({ trust: 'broadcast', role: 'foreground', hosts: ['ads.example'] })
  await app.call('cues.listen', { session: 0, isListening: true })
  const send = (...events: (Cue | StreamEvents)[]) =>
    tv.tell('cues.received', { route: tv.callsTo('cues.start').at(-1)!.route, events })
  const heard = () => app.heard('cue').map(({ phase, cue }) => `${phase} ${cue.eventId}`)
  return { tv, app, ptsAt, send, heard, shownPid: () => tv.decoder.setup?.video?.pid }
}

const splice = (eventId: number, fields: Partial<Cue>): Cue => ({
  ...{ type: 'cue', pid: 103, command: 'splice_insert', isOutOfNetwork: true, segments: [] },
  ...{ eventId, ...fields },
})
const descriptors = (extension: number, fields: Partial<StreamEvents>): StreamEvents => ({
  ...{ type: 'streamEvents', pid: 104, version: 0, section: 0, lastSection: 0, events: [], references: [] },
  ...{ extension, ...fields },
})

await t.test('a cue waits for its picture across the wrap, comes once, and can be called off', async (t) => {
  const { tv, ptsAt, send, heard } = await watch()
  const kept = splice(1, { pts: ptsAt(4000) })
  send(kept, kept, splice(2, { pts: ptsAt(3000) }))
  await tv.time.pass(1000)
  send(splice(2, { isCancelled: true }))
  await tv.time.pass(2970)
  t.same(heard(), ['announced 2', 'announced 1', 'cancelled 2'])
  await tv.time.pass(40)
  t.same(heard().slice(3), ['due 1'])
  send(kept)
  await tv.time.pass(1000)
  t.equal(heard().length, 4)
})

await t.test('a stream event comes at once, or at its normal play time', async (t) => {
  const { tv, ptsAt, send, heard } = await watch()
  const now = descriptors(1, { events: [{ eventId: 1, nptTicks: 0, data: '' }] })
  const reference = { isPostDiscontinuity: false, stcTicks: ptsAt(0), nptTicks: 900, numerator: 1, denominator: 1 }
  send(now, now, descriptors(0x8000, { events: [{ eventId: 2, nptTicks: 900 + 3000 * 90, data: '' }] }))
  send(descriptors(0x4000, { references: [reference] }))
  await tv.time.pass(2900)
  t.same(heard(), ['due 1', 'announced 2'])
  await tv.time.pass(200)
  send(descriptors(0x4000, { version: 1, references: [reference] }))
  await tv.time.pass(200)
  t.same(heard().slice(2), ['due 2'])
})

await t.test("filters are limited in number, keep to the app's service, and end with the app", async (t) => {
  const { tv, app } = await watch()
  await t.rejects(app.call('cues.openFilter', { id: 0, pid: 201, tableId: 0x80 }), { name: 'SecurityError' })
  for (let id = 0; id < 8; id++) await app.call('cues.openFilter', { id, pid: 104, tableId: id })
  await t.rejects(app.call('cues.openFilter', { id: 8, pid: 0, tableId: 0 }), { name: 'QuotaExceededError' })
  tv.tell('client.left', { client: app.id })
  await tv.time.pass(1)
  t.equal(tv.callsTo('cues.stop').length, tv.callsTo('cues.start').length)
})

for (const [reason, clipMs] of [
  ['ended', 2000],
  ['overran', 60_000],
  ['failed', undefined],
] as const)
  await t.test(`the broadcast comes back when its replacement has ${reason}`, async (t) => {
    const { tv, app, ptsAt, shownPid } = await watch()
    if (clipMs) tv.streams.serve(CLIP, { durationMs: clipMs })
    const outcome = app.begin('cues.replace', { url: CLIP, pts: ptsAt(3000), durationMs: 5000 })
    await tv.time.pass(2900)
    t.equal(shownPid(), 101)
    await tv.time.pass(200)
    t.equal(shownPid(), clipMs ? 700 : 101)
    await tv.time.pass(6000)
    t.has(await outcome, { reason })
    t.same([shownPid(), tv.session?.unavailable, tv.streams.open.size], [101, null, 0])
  })

await t.test('the broadcast comes back when the app exits during its clip, or the viewer leaves', async (t) => {
  for (const isExit of [true, false]) {
    const { tv, app, shownPid } = await watch()
    tv.streams.serve(CLIP, { durationMs: 60_000 })
    void app.begin('cues.replace', { url: CLIP })
    await tv.time.pass(1000)
    t.equal(shownPid(), 700)
    if (isExit) tv.tell('client.left', { client: app.id })
    else await tv.tune('Two')
    await tv.time.pass(1000)
    t.same([shownPid(), tv.session?.unavailable, tv.streams.open.size], [isExit ? 101 : 201, null, 0])
  }
})
