import Sqlite from 'better-sqlite3'
import fc from 'fast-check'
import t from 'tap'
import { XmltvGuide } from '../../../runtime/host/guide/xmltv.ts'
import { GUIDE_TABLES, GuideStore } from '../../../runtime/host/store/guide-store.ts'
import { serviceKey } from '../../../runtime/protocol/guide.ts'
import type { Eit, GuideEvent } from '../../../runtime/protocol/tables.ts'

const MINUTE_MS = 60_000
const DAY = 24 * 60
const ZERO_MS = Date.UTC(2019, 2, 24)
const service = { originalNetworkId: 0xffff, transportStreamId: 2, serviceId: 3 }
const always = { fromMs: 0, toMs: 8e15, limit: 10_000 }
const PRESENT = { isSchedule: false }
const OPEN = { durationMs: 0, hasOpenEnd: true }

/** Times are in minutes. */
function event(eventId: number, title: string | undefined, from: number, to: number, more = {}): GuideEvent {
  return {
    eventId,
    ...(title && { title }),
    startMs: ZERO_MS + from * MINUTE_MS,
    durationMs: (to - from) * MINUTE_MS,
    ...more,
  }
}

function section(events: GuideEvent[], more = {}): Eit {
  return {
    type: 'eit',
    ...service,
    actual: true,
    isSchedule: true,
    version: 0,
    section: 0,
    lastSection: 0,
    events,
    ...more,
  }
}

function open(maxEvents?: number, log: (text: string) => void = t.fail) {
  const database = new Sqlite(':memory:').exec(GUIDE_TABLES)
  const store = new GuideStore(database, log, maxEvents)
  const all = (genre?: string) => store.find(service, { ...always, genre })
  const minute = (ms: number) => (ms - ZERO_MS) / MINUTE_MS
  return {
    database,
    store,
    all,
    send: (...events: GuideEvent[]) => store.save([section(events)]),
    /** Like '#1 News 0-30', with the row's id. */
    listing: () => all().map((e) => `#${e.id} ${e.title} ${minute(e.startMs)}-${minute(e.startMs + e.durationMs)}`),
    search: async (text: string, more = {}) =>
      (await store.search({ ...always, services: [serviceKey(service)], text, ...more })).map(
        ({ event }) => event.title,
      ),
  }
}

t.test('of overlapping events the newest wins, and neighbours are trimmed', async (t) => {
  const { send, listing } = open()
  send(event(1, 'A', -3, 31), event(2, 'B', 30, 87), event(3, 'B', 31, 89), event(4, 'C', 89, 120))
  t.same(listing(), ['#1 A -3-30', '#3 B 31-89', '#4 C 89-120'])
  send(event(5, 'Flash', 80, 95))
  t.same(listing(), ['#1 A -3-30', '#3 B 31-80', '#5 Flash 80-95', '#4 C 95-120'])
})

t.test('an id that is used again names a new programme', async (t) => {
  const { send, all } = open()
  send(event(7, 'Film', 0, 90))
  send(event(7, 'Film', 21 * DAY, 21 * DAY + 90))
  send(event(7, undefined, 21 * DAY, 21 * DAY + 90, { summary: 'New' }))
  t.same(
    all().map(({ id, title, summary }) => [id, title, summary]),
    [
      [1, 'Film', undefined],
      [2, 'Film', 'New'],
    ],
  )
})

t.test('an event told again with its title and start corrected replaces itself', async (t) => {
  const { send, listing } = open()
  send(event(7, 'Garbled', 540, 570))
  send(event(7, 'News', 0, 30))
  t.same(listing(), ['#1 News 0-30'])
})

t.test('a programme keeps its row when its id changes with its times', async (t) => {
  const { send, listing } = open()
  send(event(1, 'News', 0, 30), event(2, 'Quiz', 30, 60))
  send(event(10, 'Sport', 0, 40), event(11, 'News', 40, 70), event(12, 'Quiz', 70, 100))
  t.same(listing(), ['#3 Sport 0-40', '#1 News 40-70', '#2 Quiz 70-100'])
})

t.test(
  'episodes that follow each other stay apart, and one pushed out by an overrun comes back as itself',
  async (t) => {
    const { send, listing } = open()
    send(event(1, 'Cartoon', 0, 11))
    send(event(2, 'Cartoon', 10, 20))
    t.same(listing(), ['#1 Cartoon 0-10', '#2 Cartoon 10-20'])
    send(event(1, 'Cartoon', 0, 25))
    send(event(2, 'Cartoon', 25, 35))
    t.same(listing(), ['#1 Cartoon 0-25', '#2 Cartoon 25-35'])
  },
)

t.test('an open end lasts a day at most, spares later programmes, and closes when another is on', async (t) => {
  const { store, send, all, listing } = open()
  store.save([section([event(1, 'Match', 0, 0, OPEN)], PRESENT)])
  t.same(listing(), [`#1 Match 0-${DAY}`])
  send(event(2, 'Film', 200, 300))
  store.save([section([event(1, 'Match', 0, 0, OPEN)], PRESENT)])
  t.same([listing(), all()[0].hasOpenEnd], [['#1 Match 0-200', '#2 Film 200-300'], true])
  store.save([section([event(3, 'News', 150, 200)], PRESENT)])
  t.same([listing()[0], all()[0].hasOpenEnd], ['#1 Match 0-150', undefined])
})

t.test("programmes expire by their own service's time, which a wrong clock cannot outrun", async (t) => {
  const { store, send, listing, search } = open()
  send(event(1, 'Old', 0, 60), event(2, 'Later', 3 * DAY, 3 * DAY + 60))
  store.save([section([event(3, 'Next', 60, 90)])], ZERO_MS + 900 * DAY * MINUTE_MS)
  store.save([section([event(1, 'Other', 900 * DAY, 900 * DAY + 5)], { ...PRESENT, serviceId: 4 })])
  t.equal(listing().length, 3)
  store.save([section([event(4, 'Now', 2 * DAY, 2 * DAY + 60)], PRESENT)])
  t.same(listing(), ['#4 Now 2880-2940', '#2 Later 4320-4380'])
  t.same(await search('old'), [])
})

t.test('a full guide drops what was stored first', async (t) => {
  const { send, listing } = open(2)
  send(event(1, 'A', 0, 1), event(2, 'B', 1, 2), event(3, 'C', 2, 3))
  t.same(listing(), ['#2 B 1-2', '#3 C 2-3'])
})

t.test('search disregards case and accents, finds words within CJK text, and takes no syntax', async (t) => {
  const { send, search, all } = open()
  const titles = ['Večerníček', 'Straße in Łódź', 'ＮＨＫニュース７東京', 'ΕΙΔΉΣΕΙΣ', 'Cats OR dogs', '뉴스데스크']
  send(...titles.map((title, at) => event(at, title, at, at + 1, { genres: [at ? 'News' : 'Movie/Drama'] })))
  const queries = { VECERN: 0, 'lodz strasse': 1, nhk: 2, ニュース: 2, 東京: 2, ειδησεις: 3, '"cats" OR (': 4, 뉴스: 5 }
  for (const [text, at] of Object.entries(queries)) t.same(await search(text), [titles[at]], text)
  for (const text of ['', '*', '"', '京東', 'cats OR lodz', 'genres:news', '\0']) t.same(await search(text), [])
  t.same([await search('', { genre: 'drama' }), all('DRAMA').length, all('ram').length], [[titles[0]], 1, 0])
  t.same(await search('cats', { fromMs: ZERO_MS + 5 * MINUTE_MS }), [])
  t.same(await search('cats', { services: [] }), [])
  send(event(4, 'Birds', 4, 5))
  t.same([await search('cats'), await search('birds')], [[], ['Birds']])
})

t.test('saving leaves the writing for later, unless too much is waiting', async (t) => {
  const { database, send, all } = open()
  const written = () => database.prepare('SELECT count(*) FROM events').pluck().get()
  send(event(0, 'A', 0, 1))
  t.equal(written(), 0)
  for (let at = 1; at < 5050; at++) send(event(at, undefined, at * 60, at * 60 + 60))
  t.equal(written(), 100)
  t.equal(all().length, 5050)
})

t.test('a disk that takes no more is reported once, and the guide can still be read', async (t) => {
  const logged: string[] = []
  const { database, send, all } = open(undefined, (text) => logged.push(text))
  database.pragma('query_only = ON')
  for (const at of [0, 1]) t.same((send(event(at, 'A', at, at + 1)), all()), [])
  t.match([logged.length, logged[0]], [1, /The guide was not stored/])
})

t.test('whatever is sent, no two programmes overlap, and search finds exactly those listed', async (t) => {
  const anEvent = fc
    .tuple(fc.nat(5), fc.constantFrom('x a', 'x b'), fc.nat(100), fc.nat(40), fc.nat(5))
    .map(([id, title, from, length, odds]) => event(id, title, from, from + length, odds ? {} : OPEN))
  const sections = fc.array(fc.tuple(fc.array(anEvent, { maxLength: 4 }), fc.boolean()))
  const holds = fc.asyncProperty(sections, async (sent) => {
    const { store, all, search } = open()
    store.save(sent.map(([events, isSchedule]) => section(events, { isSchedule })))
    const listed = all()
    const isApart = listed.slice(1).every(({ startMs }, at) => startMs >= listed[at].startMs + listed[at].durationMs)
    return isApart && String(await search('x')) === String(listed.map(({ title }) => title))
  })
  await t.resolves(fc.assert(holds, { seed: 1, numRuns: 200 }))
})

t.test('XMLTV keeps text as text, names every channel, and gives an open end no stop', async (t) => {
  const guide = new XmltvGuide()
  guide.add(section([event(1, '<b>"A" & B\u0001', 0, 30), event(2, 'C', 30, 30, OPEN)]))
  guide.add(section([event(3, 'It\u0092s', 60, 90), event(4, 'Sometime', 0, 5, { hasUnknownStart: true })]))
  const xml = [...guide.write([])].join('')
  t.match(xml, 'It’s')
  t.notMatch(xml, 'Sometime')
  t.match(xml, '<channel id="3.2.65535.yagi">')
  t.match(xml, '<title>&lt;b&gt;&quot;A&quot; &amp; B</title>')
  t.match(xml, '<programme start="20190324000000 +0000" stop="20190324003000 +0000" channel="3.2.65535.yagi">')
  t.match(xml, '<programme start="20190324003000 +0000" channel=')
})
