import t from 'tap'
import type { Content, Progress } from '../../../runtime/protocol/home.ts'
import type { Recording } from '../../../runtime/protocol/recordings.ts'
import type { FakeClient } from '../harness/fake-client.ts'
import { FakeStore } from '../harness/fake-store.ts'
import { FakeTv } from '../harness/fake-tv.ts'
import { MINUTE, Recorder, show } from '../recording/recorder.ts'

const film = (id: string, minutes = 100) => ({ id, title: id, durationMs: minutes * MINUTE })
const episode = (number: number) => ({ ...film(`e${number}`, 40), series: { id: 'show', season: 1, episode: number } })
const appOn = (tv: FakeTv, id: string, role: 'foreground' | 'background' = 'foreground') =>
  tv.join({ id, role, trust: 'installed', permissions: [] })
const report = (app: FakeClient, content: Progress['content'], minutes: number, more: Partial<Progress> = {}) =>
  app.call('home.report', { content, positionMs: minutes * MINUTE, ...more })
const add = (app: FakeClient, kind: 'new' | 'watchlist', content: Content) => app.call('home.add', { kind, content })
const setRow = (app: FakeClient, id: string, cards: string[], priority?: number) =>
  app.call('home.setRow', { id, title: id, priority, cards: cards.map((card) => film(card)) })
const watchNext = async (tv: FakeTv) =>
  (await tv.viewer.call('home.get', {})).watchNext.map(({ kind, id }) => `${kind} ${id}`)
const rows = async (tv: FakeTv) =>
  (await tv.viewer.call('home.get', {})).rows.map(({ id, cards }) => `${id}: ${cards.map((card) => card.id).join('')}`)

async function withApp(store = new FakeStore()) {
  const tv = await FakeTv.switchOn({ store })
  return { tv, app: appOn(tv, 'films') }
}

t.test('a film is listed from when it is started until its credits, with its latest position', async (t) => {
  const { tv, app } = await withApp()
  t.equal(await report(app, film('a'), 1.9), 'unstarted')
  t.equal(await report(app, film('trailer', 2), 1), 'started')
  t.same(await watchNext(tv), [])
  await report(app, film('a'), 2)
  await report(app, film('short', 10), 0.3)
  t.same(await watchNext(tv), ['continue short', 'continue a'])
  await report(app, film('a'), 96.9)
  t.match((await app.call('home.own', {})).watchNext[0], { id: 'a', positionMs: 96.9 * MINUTE })
  t.equal(await report(app, film('a'), 97), 'finished')
  await report(app, film('short', 10), 8, { creditsMs: 8 * MINUTE })
  t.same(await watchNext(tv), [])
})

t.test('a series has one entry: the last watched, then the next, then a new one', async (t) => {
  const { tv, app } = await withApp()
  t.notOk(await add(app, 'new', episode(9)), 'not for a series that nobody watched')
  await report(app, episode(3), 10)
  await report(app, episode(1), 10)
  t.notOk(await add(app, 'new', episode(9)))
  t.notOk(await add(app, 'watchlist', episode(1)))
  t.same(await watchNext(tv), ['continue e1'])
  await report(app, episode(1), 40, { next: episode(2) })
  await report(app, episode(2), 0.1)
  t.same(await watchNext(tv), ['next e2'])
  await report(app, episode(2), 40)
  t.ok(await add(app, 'new', episode(9)))
  t.same(await watchNext(tv), ['new e9'])
})

t.test('an app that the viewer has not opened can correct its entries, but neither add nor promote one', async (t) => {
  const { tv, app } = await withApp()
  for (const id of ['a', 'b']) await tv.time.pass(1000).then(() => report(app, film(id), 10))
  const woken = appOn(tv, 'films', 'background')
  await report(woken, film('a'), 50)
  await report(woken, film('c'), 50)
  t.notOk(await add(woken, 'watchlist', film('d')))
  t.same(await watchNext(tv), ['continue b', 'continue a'])
  t.equal((await app.call('home.own', {})).watchNext[1]?.positionMs, 50 * MINUTE)
})

t.test('an app changes only its own entries, which outlast a restart', async (t) => {
  const { tv, app } = await withApp()
  await add(app, 'watchlist', film('a'))
  await setRow(app, 'top', ['a'])
  const other = appOn(tv, 'other')
  await other.call('home.remove', { id: 'a' })
  await other.call('home.removeRow', { id: 'top' })
  await report(other, film('a'), 100)
  await t.rejects(other.call('home.dismiss', { app: 'films', id: 'a' }), { name: 'SecurityError' })
  await t.rejects(other.call('home.get', {}), { name: 'SecurityError' })
  await t.rejects(setRow(tv.join({ trust: 'broadcast' }), 'ad', ['x']), { name: 'SecurityError' })
  const again = await FakeTv.switchOn({ store: tv.store })
  t.same([await watchNext(again), await rows(again)], [['watchlist a'], ['top: a']])
})

t.test('rows go by priority, are updated in place, and lose what has been watched for good', async (t) => {
  const { tv, app } = await withApp()
  await setRow(app, 'low', ['a', 'b', 'c'])
  await setRow(app, 'high', ['b', 'z'], 100)
  await setRow(appOn(tv, 'other'), 'theirs', ['b'])
  await setRow(app, 'low', ['d', 'c', 'b', 'a'])
  t.same(await rows(tv), ['high: bz', 'theirs: b', 'low: abcd'])
  await report(app, film('b'), 100)
  await app.call('home.setRow', {
    id: 'low',
    title: 'Low',
    cards: [film('a'), film('b'), { ...film('d'), priority: 1 }],
  })
  t.same(await rows(tv), ['high: z', 'theirs: b', 'low: da'])
})

t.test('what is malformed or over a limit is refused by name', async (t) => {
  const { app } = await withApp()
  const many = Array.from({ length: 51 }, (_, index) => String(index))
  await t.rejects(setRow(app, 'r', many), /holds 50 cards/)
  await t.rejects(setRow(app, 'r', ['a', 'a']), /same id/)
  await t.rejects(add(app, 'watchlist', { ...film('a'), series: { id: 'show' } }), /series\.season/)
  await t.rejects(add(app, 'watchlist', { ...film('a'), image: 'poster.png' }), /image/)
  await t.rejects(report(app, episode(1), 40, { next: film('a') }), /same series/)
  await t.rejects(app.call('home.schedule', { everyMs: 1000 }), /everyMs/)
  const cards = many.slice(1).map((id) => ({ ...film(id), link: 'x'.repeat(8000) }))
  await app.call('home.setRow', { id: '0', title: 'Big', cards })
  await t.rejects(app.call('home.setRow', { id: '1', title: 'Big', cards }), /512 KB/)
  for (const id of many.slice(0, 5)) await setRow(app, id, ['a'])
  await t.rejects(setRow(app, 'sixth', ['a']), /5 rows/)
})

t.test('an app is woken out of sight for each refresh, and stopped when it is done or too slow', async (t) => {
  const before = await withApp()
  const everyMs = 15 * MINUTE
  await before.app.call('home.schedule', { everyMs })
  const tv = await FakeTv.switchOn({ store: before.tv.store })
  tv.installedApps = ['films']
  await tv.time.pass(MINUTE + 1000)
  const woken = tv.apps.get('films')!
  t.ok(await woken.call('home.isWoken', {}))
  await woken.call('home.schedule', { everyMs })
  t.equal(woken.heard('homeRefresh').length, 1)
  t.same(tv.shownApps, [tv.viewer.id])
  await woken.call('home.refreshed', {})
  await tv.time.pass(everyMs - MINUTE)
  t.equal(tv.apps.size, 0)
  await tv.time.pass(MINUTE + 1000)
  t.equal(tv.apps.size, 1)
  await tv.time.pass(30_000)
  t.equal(tv.apps.size, 0)

  for (let waitedMs = 0; !tv.apps.size && waitedMs < 2 * everyMs; waitedMs += 10_000) await tv.time.pass(10_000)
  t.equal(tv.apps.size, 1)
  await tv.viewer.call('apps.launch', { id: 'films' })
  await tv.time.pass(MINUTE)
  t.equal(tv.apps.size, 1, 'one that the viewer opens meanwhile stays')
})

t.test('recordings feed Watch Next, episode by episode', async (t) => {
  const tv = await Recorder.on()
  await tv.list('One', [show(1, 'Soap', 10, 20), show(2, 'Soap', 30, 40), show(3, 'Soap', 70, 80)])
  const ids: Recording['id'][] = []
  for (const program of [1, 2, 3]) ids.push(await tv.book('One', { program, paddingBeforeMs: 0, paddingAfterMs: 0 }))
  const [first = 0, second = 0, third = 0] = ids
  await tv.until(45)
  t.same(await watchNext(tv), [])
  await tv.viewer.call('playback.play', { recording: first, positionMs: 5 * MINUTE })
  await tv.tune('Two')
  t.same(await watchNext(tv), [`continue ${first}`])
  await tv.viewer.call('playback.play', { recording: first })
  await tv.until(55)
  t.same(await watchNext(tv), [`next ${second}`])
  await tv.viewer.call('recordings.remove', { recording: second })
  t.same(await watchNext(tv), [])
  await tv.until(85)
  t.same(await watchNext(tv), [`new ${third}`])
})
