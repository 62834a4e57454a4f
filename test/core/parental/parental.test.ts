import t from 'tap'
import type { RatingLimits } from '../../../runtime/protocol/parental.ts'
import { DEFAULT_SHARING } from '../../../runtime/protocol/resources.ts'
import type { GuideEvent, Rating } from '../../../runtime/protocol/tables.ts'
import { multiplex, service } from '../harness/air.ts'
import type { HostOptions } from '../harness/fake-host.ts'
import { FakeTv } from '../harness/fake-tv.ts'

const pin = '1234'
const at = (megahertz: number) => ({ deliverySystem: 'dvb-t', frequencyHz: megahertz * 1e6 }) as const
const age = (years: number, region = 'GBR'): Rating[] => [{ region, age: years }]
const us = (...names: string[]): Rating[] => [{ region: '1', values: Object.fromEntries(names.entries()) }]
const programme = (ratings: Rating[], startMs = 0, durationMs = 1e13): GuideEvent => ({
  eventId: 1,
  startMs,
  durationMs,
  ratings,
})

/** On One, under control. */
async function controlled(limits: RatingLimits = {}, options?: HostOptions) {
  const tv = await FakeTv.watching(options)
  await tv.viewer.call('parental.setPin', { pin: '', newPin: pin })
  await tv.viewer.call('parental.setLimits', { pin, limits })
  await tv.viewer.call('parental.setControlled', { pin, isControlled: true })
  return tv
}

async function lock(tv: FakeTv, name: string, isLocked = true) {
  await tv.viewer.call('parental.lockChannel', { pin, channel: (await tv.channel(name)).id, isLocked })
}

async function signal(tv: FakeTv, name: string, ratings: Rating[], megahertz = name === 'Three' ? 490 : 474) {
  const route = tv.tuners.routeAt(megahertz)
  tv.tell('parser.presentFollowing', { route, service: await tv.channel(name), slot: 'now', event: programme(ratings) })
  await tv.time.pass()
}

const unblock = (tv: FakeTv) => tv.viewer.call('parental.unblock', { pin, session: 0 })

/** From now on, whether any of a service's PIDs has been given to a decoder or to the subtitles. */
function tap(tv: FakeTv, serviceId: number): () => boolean {
  const count = () =>
    [
      ...[...tv.callsTo('decoder.start'), ...tv.callsTo('decoder.update')].flatMap(({ video, audio }) => [
        video?.pid,
        audio?.pid,
      ]),
      ...tv.callsTo('demux.open').flatMap(({ sink, pids }) => (sink === 'decoder' ? pids : [])),
      ...tv.callsTo('demux.setPids').flatMap(({ pids }) => pids),
      ...tv.callsTo('subtitles.start').map(({ pid }) => pid),
    ].filter((pid = 0) => Math.floor(pid / 100) === serviceId).length
  const before = count()
  return () => count() > before
}

t.test('a locked channel reaches no decoder, however it is asked for', async (t) => {
  const tv = await controlled({}, { decoders: 2, tuners: 3, sharing: DEFAULT_SHARING })
  await lock(tv, 'Two')
  const hasLeaked = tap(tv, 2)
  const { id, isLocked } = await tv.channel('Two')
  t.ok(isLocked)
  t.same(tv.viewer.heard('channelLock'), [{ channel: id, isLocked: true }])

  t.has(await tv.viewer.call('sessions.open', { channel: id }), { unavailable: 'blocked' }, 'in a second window')
  t.has(await tv.tune('Two'), { unavailable: 'blocked', block: { reason: 'channel' } })
  await t.rejects(tv.awaitPicture(), /blocked/)
  tv.restartDrivers()
  await tv.time.pass(5000)

  for (const [megahertz, originalNetworkId] of [
    [474, 9],
    [506, 9],
    [522, undefined],
  ] as const) {
    if (megahertz > 474) tv.air.transmit(megahertz, multiplex(1, [service(2, 'Renamed')], { originalNetworkId }))
    await tv.viewer.call('sessions.tuneTo', { tuning: at(megahertz), serviceId: 2 })
    await t.rejects(tv.awaitPicture(), /blocked/, `at ${megahertz} MHz`)
  }
  t.notOk(hasLeaked())
  await unblock(tv)
  await tv.time.pass(1000)
  t.ok(hasLeaked(), 'until it is unblocked')
})

t.test('nothing that is blocked is kept for a predicted channel change', async (t) => {
  const tv = await controlled({}, { sharing: DEFAULT_SHARING })
  const keptRoute = () => [...tv.decoder.standbys].find(([, { pids }]) => pids.includes(201))?.[0]
  await tv.time.pass(1000)
  t.ok(keptRoute())
  await lock(tv, 'Two')
  t.notOk(keptRoute(), 'a lock drops it')
  await tv.viewer.call('parental.setLimits', { pin, limits: { maxAge: 12 } })
  await lock(tv, 'Two', false)
  t.notOk(keptRoute(), 'it waits for the rating')
  await signal(tv, 'Two', age(6))
  const first = keptRoute()
  t.ok(first)
  await signal(tv, 'Two', age(16))
  t.notOk(keptRoute(), 'a rating drops it')
  await signal(tv, 'Two', age(6))
  t.notOk([undefined, first].includes(keptRoute()), 'the next programme is kept from its own start')
})

t.test('a lock that is set while control is off blocks once it is on', async (t) => {
  const tv = await FakeTv.watching()
  await tv.viewer.call('parental.setPin', { pin: '', newPin: pin })
  await lock(tv, 'One')
  t.has(tv.session, { unavailable: null, channel: { isLocked: true } })
  await tv.viewer.call('parental.setControlled', { pin, isControlled: true })
  t.equal(tv.session?.unavailable, 'blocked')
})

t.test('stored PIDs that have passed to another service are not decoded', async (t) => {
  const tv = await controlled()
  await lock(tv, 'Two')
  const hasLeaked = tap(tv, 3)
  tv.air.transmit(490, multiplex(2, [service(2, 'Other', { programme: service(3, '').programme })]))
  await tv.tune('Three')
  await t.rejects(tv.awaitPicture(), /off-air/)
  t.notOk(hasLeaked())
})

t.test('locks bite at once, only under control, and after a restart', async (t) => {
  const tv = await controlled()
  await lock(tv, 'One')
  t.same([tv.decoder.setup, tv.decoder.routes.size], [undefined, 0])
  t.equal(tv.callsTo('subtitles.stop').length, tv.callsTo('subtitles.start').length)

  const next = await FakeTv.watching({ store: tv.store })
  t.same(next.callsTo('decoder.start'), [])
  t.has(next.session, { unavailable: 'blocked', channel: { isLocked: true } })
  t.same(next.viewer.heard('parental'), [{ hasPin: true, isControlled: true, limits: {} }])
  await next.viewer.call('parental.setControlled', { pin, isControlled: false })
  await t.resolves(next.awaitPicture())
  await next.viewer.call('parental.setControlled', { pin, isControlled: true })
  t.equal(next.session?.unavailable, 'blocked')
  await lock(next, 'One', false)
  await t.resolves(next.awaitPicture())
})

t.test('nothing changes without the PIN and the permission', async (t) => {
  const tv = await controlled()
  await lock(tv, 'One')
  const { id: channel } = await tv.channel('One')
  const app = tv.join({ permissions: ['tv'] })
  for (const [client, guess, name] of [
    [tv.viewer, '0000', 'InvalidAccessError'],
    [app, pin, 'SecurityError'],
  ] as const) {
    await t.rejects(client.call('parental.unblock', { pin: guess, session: 0 }), { name })
    await t.rejects(client.call('parental.setPin', { pin: guess, newPin: '' }), { name })
    await t.rejects(client.call('parental.setControlled', { pin: guess, isControlled: false }), { name })
    await t.rejects(client.call('parental.setLimits', { pin: guess, limits: { maxAge: 3 } }), { name })
    await t.rejects(client.call('parental.lockChannel', { pin: guess, channel, isLocked: false }), { name })
  }
  t.equal(tv.callsTo('pin.verify').filter(({ ticket }) => ticket === pin).length, 3, 'the app made no guess')
  await t.rejects(tv.viewer.call('parental.setLimits', { pin, limits: { blockedUsRatings: ['TV-15'] } }), {
    name: 'TypeError',
  })
  t.equal(tv.session?.unavailable, 'blocked')
})

t.test('with limits set, the decoder waits for the rating', async (t) => {
  const tv = await controlled({ maxAge: 12 })
  const hasLeaked = tap(tv, 3)
  await signal(tv, 'Three', age(6), 474)
  await tv.tune('Three')
  await tv.time.pass(2000)
  t.equal(tv.session?.unavailable, 'tuning', "another multiplex's word is not enough")
  await signal(tv, 'Three', age(16))
  await tv.time.pass(20_000)
  t.has(tv.session, { unavailable: 'blocked', block: { reason: 'rating', rating: '16' } })
  t.notOk(hasLeaked())
  await signal(tv, 'Three', age(12))
  await t.resolves(tv.awaitPicture())

  await signal(tv, 'One', age(6), 490)
  await tv.tune('One')
  await t.resolves(tv.awaitPicture(), 'and plays after a time-out where none comes')
})

t.test('the stored guide stands in for a rating that is not signalled', async (t) => {
  const tv = await controlled({ maxAge: 12 })
  const { wallMs } = tv.time
  const ages = [18, 6, 18]
  tv.store.setEvents(
    await tv.channel('Three'),
    ages.map((years, index) => programme(age(years), wallMs + index * 60_000, 60_000)),
  )
  const hasLeaked = tap(tv, 3)
  await tv.tune('Three')
  await tv.time.pass()
  t.equal(tv.session?.unavailable, 'blocked')
  await tv.time.pass(59_000)
  t.notOk(hasLeaked())
  await tv.time.pass(59_000)
  t.equal(tv.session?.unavailable, null)
  await tv.time.pass(1900)
  t.equal(tv.decoder.setup, undefined, 'it stops before the next begins')
})

t.test('an unblock lasts until the rating rises or the channel changes', async (t) => {
  const tv = await controlled({ maxAge: 6 })
  await signal(tv, 'One', age(15))
  await unblock(tv)
  for (const years of [12, 15]) await signal(tv, 'One', age(years))
  tv.restartDrivers()
  await tv.time.pass(1000)
  t.equal(tv.session?.unavailable, null)
  await signal(tv, 'One', age(18))
  t.equal(tv.decoder.setup, undefined)
  await unblock(tv)
  await t.resolves(tv.awaitPicture())
  await tv.tune('Two')
  t.equal((await tv.tune('One')).unavailable, 'blocked')
})

t.test('each rating system is held to its limits', async (t) => {
  const tv = await controlled()
  const blocking = (...blockedUsRatings: string[]) => ({ blockedUsRatings })
  const cases: [RatingLimits, Rating[], string | undefined][] = [
    [{ maxAge: 12 }, [...age(18, 'FRA'), ...age(12)], undefined],
    [{ maxAge: 12 }, [...age(10, 'FRA'), ...age(16, 'DEU')], '16'],
    [{ maxAge: 18 }, age(20, 'JPN'), '20'],
    [{ maxAge: 0, blocksUnrated: true }, age(0, 'BRA'), undefined],
    [blocking('TV-14'), us('TV-PG', 'V'), undefined],
    [blocking(' tv-14'), us('TV-MA'), 'TV-MA'],
    [blocking('TV-PG-V'), us('TV-14', 'L'), undefined],
    [blocking('TV-PG-V'), us('TV-14', 'L', 'V'), 'TV-14-V'],
    [blocking('TV-14-V'), us('TV-PG', 'V'), undefined],
    [blocking('TV-MA-S'), us('S'), 'S'],
    [blocking('TV-Y7-FV'), us('TV-Y7'), undefined],
    [blocking('TV-Y7-FV'), us('TV-Y7', 'FV'), 'TV-Y7-FV'],
    [blocking('R'), us('PG-13'), undefined],
    [blocking('R'), us('NC-17'), 'NC-17'],
    [blocking('G'), us('NR'), undefined],
    [{ blocksUnrated: true }, us('NR'), 'unrated'],
    [{ blocksUnrated: true }, [], 'unrated'],
  ]
  for (const [limits, ratings, expected] of cases) {
    await signal(tv, 'One', ratings)
    await tv.viewer.call('parental.setLimits', { pin, limits })
    const block = tv.session?.block
    t.same(
      [block?.rating ?? block?.reason, !tv.decoder.setup],
      [expected, !!expected],
      JSON.stringify([limits, ratings]),
    )
  }
})
