import t from 'tap'
import { FakeTv } from '../harness/fake-tv.ts'

const HOUR_MS = 3_600_000

/** Channel One, with four programmes of an hour stored, of which the first starts now. */
async function withGuide() {
  const tv = await FakeTv.watching()
  const channel = await tv.channel('One')
  const startMs = tv.time.wallMs
  const events = ['A', 'B', 'C', 'D'].map((title, eventId) => {
    return { eventId, title, startMs: startMs + eventId * HOUR_MS, durationMs: HOUR_MS }
  })
  tv.store.setEvents(channel, events)
  const signal = (slot: 'now' | 'next', eventId: number) =>
    tv.tell('parser.presentFollowing', {
      route: tv.tuners.routeAt(474),
      service: channel,
      slot,
      event: events[eventId] ?? null,
    })
  const titles = async () => {
    const { now, next } = await tv.viewer.call('programs.nowNext', { channel: channel.id })
    return [now?.title, next?.title]
  }
  return { tv, channel, startMs, signal, titles }
}

t.test('without word from the broadcaster, now and next follow the clock', async (t) => {
  const { tv, titles } = await withGuide()
  t.same(await titles(), ['A', 'B'])
  await tv.time.pass(3 * HOUR_MS)
  t.same(await titles(), ['D', undefined])
})

t.test('apps hear of now and next once for each change', async (t) => {
  const { tv, signal } = await withGuide()
  signal('now', 0)
  signal('next', 1)
  signal('now', 0)
  await tv.time.pass()
  const heard = tv.viewer.heard('nowNext').map(({ channel, now, next }) => [channel.name, now?.title, next?.title])
  t.same(heard, [
    ['One', 'A', undefined],
    ['One', 'A', 'B'],
  ])
})

t.test('a programme that overruns stays on for as long as its multiplex says so', async (t) => {
  const { tv, signal, titles } = await withGuide()
  signal('now', 0)
  signal('next', 1)
  await tv.time.pass(1.5 * HOUR_MS)
  t.same(await titles(), ['A', 'B'])
  await tv.tune('Three')
  await tv.time.pass(120_000)
  t.same(await titles(), ['B', 'C'])
})

t.test('an overrun heard of in passing is not believed for ever', async (t) => {
  const { tv, signal, titles } = await withGuide()
  await tv.time.pass(1.1 * HOUR_MS)
  signal('now', 0)
  await tv.tune('Three')
  await tv.time.pass(120_000)
  t.same(await titles(), ['A', undefined])
  await tv.time.pass(HOUR_MS)
  t.same(await titles(), ['C', 'D'])
})

t.test('programmes are listed for a span of time', async (t) => {
  const { tv, channel, startMs } = await withGuide()
  const span = { fromMs: startMs + 1.5 * HOUR_MS, toMs: startMs + 3 * HOUR_MS }
  const events = await tv.viewer.call('programs.list', { channel: channel.id, ...span })
  t.same(
    events.map(({ title }) => title),
    ['B', 'C'],
  )
})

t.test('a grid has a row for each channel asked for, up to a limit', async (t) => {
  const { tv, channel, startMs } = await withGuide()
  const channels = [(await tv.channel('Three')).id, channel.id]
  const rows = await tv.viewer.call('programs.grid', { channels, fromMs: startMs, toMs: startMs + 2 * HOUR_MS })
  t.same(
    rows.map((row) => row.map(({ title }) => title)),
    [[], ['A', 'B']],
  )
  await t.rejects(tv.viewer.call('programs.grid', { channels: Array(101).fill(channel.id) }), { name: 'TypeError' })
})

t.test('a programme with an open end is not on for ever', async (t) => {
  const { tv, channel, startMs, titles } = await withGuide()
  const event = { eventId: 9, title: 'Open', startMs, durationMs: 0, hasOpenEnd: true }
  tv.tell('parser.presentFollowing', { route: tv.tuners.routeAt(474), service: channel, slot: 'now', event })
  await tv.time.pass(23 * HOUR_MS)
  t.equal((await titles())[0], 'Open')
  await tv.time.pass(2 * HOUR_MS)
  t.equal((await titles())[0], undefined)
})

t.test('a spare tuner visits the other multiplexes, and then rests', async (t) => {
  const tv = await FakeTv.watching()
  const before = tv.callsTo('tuner.tune').length
  await tv.time.pass(HOUR_MS)
  const visited = tv.callsTo('tuner.tune').slice(before)
  t.same(
    visited.map(({ frequencyHz }) => frequencyHz),
    [490e6],
  )
  t.same(tv.tuners.frequencies, [474])
})

t.test('the only tuner is never taken from the picture for the guide', async (t) => {
  const tv = await FakeTv.watching({ tuners: 1 })
  const before = tv.callsTo('tuner.tune').length
  await tv.time.pass(HOUR_MS)
  t.equal(tv.callsTo('tuner.tune').length, before)
})
