import t from 'tap'
import { multiplex } from '../harness/air.ts'
import { DAY, MINUTE, Recorder, at, named, show } from './recorder.ts'

t.test('a booking that makes no sense is refused by name, and one that is under way begins at once', async (t) => {
  const tv = await Recorder.idle()
  await t.rejects(tv.bookTime('One', 20, 10), { name: 'InvalidStateError', message: 'The end is not after the start' })
  await t.rejects(tv.bookTime('One', 0, 1), { name: 'InvalidStateError', message: 'The end is already past' })
  await t.rejects(tv.bookTime('One', 10, 2 * DAY), { name: 'QuotaExceededError', message: /24 hours/ })
  await t.rejects(tv.bookTime('One', 400 * DAY, 401 * DAY), { name: 'QuotaExceededError', message: /a year/ })
  await t.rejects(tv.ask('One', { paddingAfterMs: -1 }), { name: 'TypeError' })
  await t.rejects(tv.ask('One', { program: 7 }), { name: 'NotFoundError' })
  t.same(await tv.entries(), [])
  const id = await tv.bookTime('One', 0, 10)
  t.equal(await tv.bookTime('One', 0, 10), id)
  await tv.until(11)
  t.equal(await tv.outcome(id), 'stopped 2-10')
})

t.test('a booking with no end runs until it is stopped, and can be described', async (t) => {
  const tv = await Recorder.idle()
  const recording = await tv.book('One', { startMs: at(10) })
  await tv.until(250)
  await tv.viewer.call('recordings.describe', { recording, description: 'Election night' })
  t.match(await tv.viewer.call('recordings.stop', { recording }), { description: 'Election night' })
  t.equal(await tv.outcome(recording), 'stopped 10-250')
})

t.test('an app sees and touches only its own entries', async (t) => {
  const tv = await Recorder.on({ tuners: 1 })
  const recording = await tv.bookTime('One', 10, 20)
  const app = tv.join({ id: 'other', trust: 'installed' })
  t.same(await app.call('recordings.list', {}), [])
  for (const method of ['recordings.stop', 'recordings.remove'] as const)
    await t.rejects(app.call(method, { recording }), { name: 'NotFoundError' })
  t.strictSame(await tv.ask('Three', { startMs: at(10), endMs: at(20) }, app), { conflict: { with: [] } })
  await t.rejects(tv.ask('One', {}, tv.join({ permissions: ['tv'] })), { name: 'SecurityError' })
  await tv.book('Two', {}, app)
  t.equal((await tv.entries()).length, 2)
})

t.test('a conflict books nothing, and offers the first other showing that is free', async (t) => {
  const tv = await Recorder.idle({ tuners: 1 })
  const film = (id: number, from: number, summary = 'A heist') => show(id, 'Film', from, from + 30, { summary })
  await tv.list('Three', [film(1, 10), film(2, 50), film(3, 100, 'A wedding')])
  await tv.list('Four', [film(4, 200)])
  const rivals = [await tv.bookTime('One', 20, 60), await tv.bookTime('Two', 20, 30)]
  t.match(await tv.ask('Three', { program: 1 }), {
    conflict: { with: rivals.map((id) => ({ id })), otherShowing: { event: { id: 4 } } },
  })
  t.equal((await tv.entries()).length, 2)
})

t.test('a conflict that the guide brings later is told once, and only to those who may see it', async (t) => {
  const tv = await Recorder.idle({ tuners: 1 })
  const [owner, stranger] = ['owner', 'stranger'].map((id) => tv.join({ id, trust: 'installed' }))
  const episode = (id: number, from: number, summary: string) => show(id, 'Soap', from, from + 10, { summary })
  await tv.list('Three', [show(1, 'Film', 20, 30)])
  await tv.list('Four', [episode(2, 40, 'a')])
  const rival = await tv.bookTime('One', 60, 120)
  await tv.book('Three', { program: 1 }, owner)
  await owner.call('recordings.bookSeries', { channel: (await tv.channel('Four')).id, program: 2 })
  await tv.list('Three', [show(1, 'Film', 55, 65)])
  await tv.list('Four', [episode(2, 40, 'a'), episode(3, 80, 'b'), episode(4, 100, 'c'), episode(5, 130, 'c')])
  await tv.until(30)
  const told = (app: typeof owner) =>
    app
      .heard('conflict')
      .map(({ event, conflict }) => [event.eventId, ...conflict.with.map(({ id }) => id)])
      .sort()
  t.same(told(tv.viewer), [
    [1, rival],
    [3, rival],
  ])
  t.same(told(owner), [[1], [3]])
  t.same(told(stranger), [])
})

t.test("the viewer's padding holds for later programmes, and through a restart", async (t) => {
  const first = await Recorder.idle()
  await first.list('One', [show(1, 'News', 20, 30)])
  await first.viewer.call('recordings.setPadding', { paddingBeforeMs: 5 * MINUTE })
  await first.viewer.call('recordings.setPadding', { paddingAfterMs: 0 })
  await first.until(4)
  const tv = await first.reboot(5)
  const id = await tv.book('One', { program: 1 })
  await tv.viewer.call('power.set', { state: 'standby' })
  await tv.until(35)
  t.equal(await tv.outcome(id), 'stopped 15-30')
})

t.test("an app's 501st booking is refused, and another app's first is not", async (t) => {
  const tv = await Recorder.idle()
  const channel = (await tv.channel('One')).id
  const book = (day: number, app = tv.viewer) =>
    app.begin('recordings.book', { channel, startMs: at(day * DAY), endMs: at(day * DAY + 1) })
  await tv.time.finish(Promise.all(Array.from({ length: 500 }, (_, n) => book(1 + n / 2))))
  await t.rejects(tv.time.finish(book(300)), { name: 'QuotaExceededError', message: /500 bookings/ })
  await t.resolves(tv.time.finish(book(300, tv.join({ id: 'other', trust: 'installed' }))))
})

t.test('a programme that moves and gets a new event id keeps its one booking', async (t) => {
  const tv = await Recorder.idle()
  await tv.list('One', [show(1, 'News', 30, 60)])
  await tv.viewer.call('recordings.bookSeries', { channel: (await tv.channel('One')).id, program: 1 })
  await tv.list('One', [show(1, 'News', 70, 110, { eventId: 99 })])
  await tv.until(120)
  t.same(await Promise.all((await tv.entries()).map(({ id }) => tv.outcome(id))), ['stopped 69-113'])
})

t.test('a booking follows its channel through a rescan that renumbers it and moves it', async (t) => {
  const tv = await Recorder.on()
  const id = await tv.bookTime('Three', 10, 20)
  tv.air.silence(490)
  tv.air.transmit(522, multiplex(2, [named(9, 'New', { number: '3' }), named(3, 'Three', { number: '8' })]))
  await tv.scan({ isRescanned: true })
  await tv.until(21)
  t.equal(await tv.outcome(id), 'stopped 10-20')
  t.match(tv.callsTo('tape.start').at(-1), { tape: { kind: 'recording' }, serviceId: 3 })
})

t.test('a series takes each episode once, and leaves out one that the viewer has removed', async (t) => {
  const tv = await Recorder.idle()
  const episode = (id: number, summary: string, title = 'Drama', seriesId = 's') =>
    show(id, title, id * 40, id * 40 + 30, { summary, seriesId })
  const events = [episode(1, 'a'), episode(2, 'a'), episode(3, 'b', 'Finale'), episode(4, 'c', 'Drama', 'other')]
  await tv.list('One', events)
  const { rule } = await tv.viewer.call('recordings.bookSeries', { channel: (await tv.channel('One')).id, program: 1 })
  const booked = async () => (await tv.entries()).map(({ event }) => event?.id)
  t.same(await booked(), [1, 3])
  await tv.viewer.call('recordings.remove', { recording: (await tv.entries())[1]?.id ?? 0 })
  t.same(
    tv.viewer.heard('recording').map(({ change }) => change),
    ['added', 'added', 'removed'],
  )
  await tv.list('One', [...events, episode(5, 'd')])
  await tv.until(100)
  t.same(await booked(), [1, 5])
  await tv.viewer.call('recordings.removeSeries', { series: rule.id })
  await tv.until(110)
  t.same(await booked(), [1])
})

t.test('a week of bookings is recorded from standby, with sleep in between', async (t) => {
  const tv = await Recorder.idle()
  const days = [...Array(7).keys()]
  const evenings = (first: number, title: string) =>
    days.map((day) => show(first + day, title, day * DAY + 1200, day * DAY + 1230, { summary: 'The same every day' }))
  for (const [name, program] of [
    ['One', 10],
    ['Two', 20],
    ['Three', 30],
  ] as const) {
    await tv.list(name, evenings(program, name))
    await tv.viewer.call('recordings.bookSeries', { channel: (await tv.channel(name)).id, program })
  }
  for (const day of days) {
    await tv.until(day * DAY + 1100)
    t.equal(tv.power.mode, 'asleep')
    await tv.until(day * DAY + 1215)
    t.same([tv.power.mode, tv.tuners.frequencies], ['standby', [474, 490]])
  }
  await tv.until(7 * DAY)
  const entries = await tv.entries()
  const week = days.map((day) => `stopped ${day * DAY + 1199}-${day * DAY + 1233}`)
  t.same(await Promise.all(entries.map(({ id }) => tv.outcome(id))), [...week, ...week, ...week])
  t.same(new Set(entries.map(({ durationMs }) => Math.round(durationMs / MINUTE))), new Set([34]))
})
