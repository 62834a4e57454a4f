import fc from 'fast-check'
import { once } from 'node:events'
import { writeFileSync } from 'node:fs'
import { createServer, type RequestListener } from 'node:http'
import type { AddressInfo } from 'node:net'
import { join } from 'node:path'
import { Readable } from 'node:stream'
import { gzipSync } from 'node:zlib'
import t, { type Test } from 'tap'
import { Importer } from '../../../runtime/host/iptv/importer.ts'
import { readSource } from '../../../runtime/host/iptv/source.ts'
import { textOf } from '../../../runtime/host/iptv/text.ts'
import { XmlRecords } from '../../../runtime/host/iptv/xml.ts'
import { parseTime } from '../../../runtime/host/iptv/xmltv-time.ts'
import { keepAppsFrom } from '../../../runtime/host/network/own-ports.ts'
import { Store } from '../../../runtime/host/store/store.ts'
import type { Channel } from '../../../runtime/protocol/channels.ts'
import { inputChannelId } from '../../../runtime/protocol/inputs.ts'

const DAY_MS = Date.UTC(2025, 0, 31)
const HOUR_MS = 3_600_000
const always = { fromMs: 0, toMs: 8e15, limit: 10_000 }

const at = (hour: number) => new Date(DAY_MS + hour * HOUR_MS).toISOString().slice(0, 19).replace(/\D/g, '')
const entry = (name: string, attributes = '') => `#EXTINF:-1 ${attributes},${name}\nhttp://tv.example/live.ts\n`
const channel = (id: string, name: string) => `<channel id="${id}"><display-name>${name}</display-name></channel>\n`
const programme = (id: string, title: string, from: number, to?: number, more = '') =>
  `<programme start="${at(from)}" ${to ? `stop="${at(to)}"` : ''} channel="${id}"><title>${title}</title>${more}</programme>\n`
const tv = (...records: string[]) => `<tv>\n${records.join('')}</tv>\n`
const serviceOf = (serviceId: number) => ({ originalNetworkId: 0xfffe, transportStreamId: 0, serviceId })

function setUp(test: Test) {
  const folder = test.testdir()
  const store = new Store(folder, test.fail)
  const logged: string[] = []
  const importer = new Importer(store, (line) => logged.push(line))
  test.teardown(() => store.close())

  function saved(name: string, content: string | Buffer) {
    if (typeof content === 'string' && content.startsWith('http://127.')) return content
    writeFileSync(join(folder, name), content)
    return join(folder, name)
  }
  async function sync(playlist: string | Buffer, guide?: string | Buffer) {
    const report = await importer.readPlaylist(saved('list.m3u', playlist))
    const channels = importer.nextChannels()
    const stored = channels.map(({ key, name }, index) => ({
      ...{ id: inputChannelId('iptv', key), source: 'input', number: '', name },
      ...serviceOf(index),
    }))
    store.channels.save(stored as Channel[], [])
    const guideReport = await importer.readGuide(guide ? saved('guide.xml', guide) : '', DAY_MS)
    const events = channels.map((_, index) => store.guide.find(serviceOf(index), always))
    const hours = (ms: number) => (ms - DAY_MS) / HOUR_MS
    const listed = events.map((row) =>
      row.map(({ title, startMs, durationMs }) => `${title} ${hours(startMs)}-${hours(startMs + durationMs)}`),
    )
    return { report, channels, guideReport, events, listed }
  }
  return { sync, store, logged }
}

async function serve(test: Test, listener: RequestListener) {
  const server = createServer(listener).listen(0, '127.0.0.1')
  await once(server, 'listening')
  test.teardown(() => void server.close())
  return { server, origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}` }
}

t.test('entries are read however their attributes are quoted, and names keep their commas', async (t) => {
  const { channels, report } = await setUp(t).sync(
    [
      '#EXTM3U\n',
      entry('News, Sport, "Weather"', 'tvg-chno="007" group-title="A, B" tvg-logo="http://tv.example/1.png"'),
      entry("Rock 'n' roll", "TVG-ID=two group-title=Old music tvg-chno='2' radio=true"),
      '#extinf:0,tvg-name="Three" group-title="C",\n#EXTVLCOPT:http-user-agent=Box/1\n',
      ' http://me:p%40ss@tv.example/3|Referer=http://tv.example/ \n',
      'udp://@:1234\n',
      'udp://@239.1.1.1:1234',
    ].join(''),
  )
  t.same(report.problems, [])
  t.match(channels, [
    { name: 'News, Sport, "Weather"', number: '7', group: 'A, B', logo: 'http://tv.example/1.png' },
    { name: "Rock 'n' roll", number: '2', group: 'Old music', kind: 'radio' },
    {
      name: 'Three',
      url: /^http:..tv.example.3$/,
      headers: { authorization: `Basic ${btoa('me:p@ss')}`, 'user-agent': 'Box/1', referer: 'http://tv.example/' },
    },
    { url: 'udp://0.0.0.0:1234' },
    { name: '239.1.1.1:1234', url: 'udp://239.1.1.1:1234' },
  ])
})

t.test('every encoding and line ending reads alike, wherever the bytes are cut', async (t) => {
  const text = `${'#\n'.repeat(600)}Télé “1” €\nZwei\n`
  const legacy = text.replace('“', '\x93').replace('”', '\x94').replace('€', '\x80')
  const forms = [
    ...[text, `\ufeff${text}`, text.replaceAll('\n', '\r\n'), text.replaceAll('\n', '\r')].map((t) => Buffer.from(t)),
    Buffer.from(`\ufeff${text}`, 'utf16le'),
    Buffer.from(text, 'utf16le').swap16(),
    Buffer.from(legacy, 'latin1'),
  ]
  async function read(...chunks: Buffer[]) {
    let all = ''
    for await (const piece of textOf(Readable.from(chunks))) all += piece
    return all
  }
  for (const form of forms) t.equal(await read(...[...form].map((byte) => Buffer.of(byte))), text)
  t.equal(await read(Buffer.from('Télé\n'), Buffer.from('cfe5f0e2fbe9', 'hex')), 'Télé\nПервый')
  t.match(await read(Buffer.from('<?xml version="1.0" encoding="ISO-8859-2"?>\xa3\xf3d\xbc', 'latin1')), />Łódź$/)
  t.match(await read(Buffer.from('<?xml version="1.0" encoding="Shift_JIS"?>\x93\xfa\x96\x7b', 'latin1')), />日本$/)
})

t.test('a broken entry, or one that names a local file, is passed over and reported with its line', async (t) => {
  const { sync, logged } = setUp(t)
  const addresses = ['file:///media/a.ts', '/media/a.ts', 'a.ts', 'C:\\a.ts', 'concat:a.ts', 'http://']
  const { channels, report } = await sync(
    `#EXTM3U url-tvg="guide.xml"\n#EXTINF:-1,Lost\n${addresses.map((address) => `#EXTINF:-1,Bad\n${address}\n`).join('')}` +
      entry('Good', 'tvg-logo="file:///media/a.png"'),
  )
  t.match(channels, [{ name: 'Good', logo: undefined }])
  t.same(
    report.problems.map(({ line }) => line),
    [2, 3, 5, 7, 9, 11, 13],
  )
  t.match(logged.slice(0, 2), [/list.m3u, line 2: the entry has no URL/, /line 3: .* may not name a local file/])
  t.equal(logged.length, 7, 'and the file that it names as its guide is not looked for')
})

t.test('URLs are relative to where the playlist was found, and it may name its own guide', async (t) => {
  const { origin } = await serve(t, ({ url }, response) => {
    if (url === '/get') response.writeHead(302, { location: '/lists/all.m3u' }).end()
    else if (url === '/lists/all.m3u') response.end('#EXTM3U x-tvg-url="epg.gz"\n#EXTINF:-1 tvg-id=a,A\n../live/a.ts')
    else response.setHeader('content-encoding', 'gzip').end(gzipSync(gzipSync(tv(programme('a', 'News', 1, 2)))))
  })
  const { channels, listed } = await setUp(t).sync(`${origin}/get`)
  t.equal(channels[0].url, `${origin}/live/a.ts`)
  t.same(listed, [['News 1-2']])
})

t.test("an error page, an empty list and the TV's own port are failures, told without the password", async (t) => {
  const { sync } = setUp(t)
  const { origin, server } = await serve(t, (_, response) => response.writeHead(503).end())
  const failureOf = async (playlist: string) => (await sync(playlist)).report.failure
  t.equal(
    await failureOf(`${origin}/me/secret/a?p=secret`),
    `Cannot read the playlist ${origin}/…/a: the server answered 503`,
  )
  t.match(await failureOf('<html>\nSorry\n</html>'), /not an M3U playlist/)
  t.match(await failureOf('#EXTM3U\n'), /lists no channels/)
  t.match(await failureOf('#EXTM3U\n#EXT-X-TARGETDURATION:6\n'), /one HLS stream/)
  keepAppsFrom(server)
  t.match(await failureOf(origin), /the TV's own/)
})

t.test('the limit on size counts what is unpacked', async (t) => {
  const path = join(t.testdir({ packed: gzipSync(Buffer.alloc(2 ** 21)) }), 'packed')
  const limits = { maxBytes: 2 ** 20, signal: new AbortController().signal }
  await t.rejects(
    readSource(path, limits, ({ bytes }) => Readable.from(bytes).toArray()),
    /over the limit of 1 MB/,
  )
})

t.test('a channel keeps its key when its URL and its place change', async (t) => {
  const { sync } = setUp(t)
  const entries = [entry('A', 'tvg-id=a'), entry('A HD', 'tvg-id=a'), entry('B'), entry('C'), entry('C')]
  const keys = async (text: string) => (await sync(text)).channels.map(({ key, name }) => `${name} ${key}`).sort()
  const before = await keys(entries.join(''))
  t.equal(new Set(before).size, 5)
  t.same(await keys(entries.toReversed().join('').replaceAll('live.ts', 'live.ts?token=2')), before)
})

t.test('channels are matched by id, then by name, then without decorations', async (t) => {
  const playlist = [
    ...[entry('One', 'tvg-id="ID.1"'), entry('TÉLÉ two', 'tvg-id=unknown'), entry('UK: One HD')],
    ...[entry('One +1'), entry('Later', 'tvg-name=One tvg-shift=1')],
  ]
  const guide = [channel('x', 'One'), programme('x', 'Named', 1, 2), channel('2', 'Tele Two')]
  const rest = [programme('2', 'Second', 1, 2), programme('id.1', 'First', 3, 4)]
  const { listed } = await setUp(t).sync(playlist.join(''), tv(...guide, ...rest))
  t.same(listed, [['First 3-4'], ['Second 1-2'], ['Named 1-2'], [], ['Named 2-3']])
})

t.test('times are read in any zone, and impossible ones are refused', async (t) => {
  const forms = [
    '20250131120000',
    '202501311300 +0100',
    '20250131063000 -05:30',
    '2025013107 EST',
    '2025-01-31T12:00:00Z',
  ]
  for (const text of forms) t.equal(parseTime(text), DAY_MS + 12 * HOUR_MS, text)
  for (const text of ['20250231120000', '20250131126000', '20250131120000 IST', 'noon'])
    t.equal(parseTime(text), undefined)
})

t.test('a programme without a stop lasts until the next, in whatever order they come', async (t) => {
  const hours = Array.from({ length: 900 }, (_, index) => (index * 7) % 900)
  const guide = tv(...hours.map((hour) => programme('a', 'P', hour, undefined, `<desc>${'word '.repeat(30)}</desc>`)))
  const { listed, events } = await setUp(t).sync(entry('A', 'tvg-id=a'), guide)
  t.same(
    listed[0],
    hours.map((_, hour) => `P ${hour}-${hour < 899 ? hour + 1 : hour + 24}`),
  )
  t.equal(events[0].filter(({ hasOpenEnd }) => hasOpenEnd).length, 1)
})

t.test('a guide that is not well formed loses only its broken programmes', async (t) => {
  const { listed, guideReport, events } = await setUp(t).sync(
    entry('A', 'tvg-id=a'),
    tv(
      programme('a', 'Tom & Jerry &amp; caf&eacute; &#x263a; 1 < 2', 1, 2, '<rating><value>TV-14</value></rating>'),
      programme('a', 'Backwards', 3, 2),
      programme('a', 'Unclosed', 3, 4).replace('</programme>', ''),
      `<!-- ${programme('a', 'Comment', 4, 5)} -->`,
      `<programme start=${at(6)} +0100 stop='${at(6)}' channel=a><title><![CDATA[<b>&amp;]]></title></programme>`,
      programme('a', 'Long', 6, 7, `<desc>${'x'.repeat(600_000)}</desc>`),
      programme('a', 'Deep', 7, 8, '<i>'.repeat(100)),
    ),
  )
  t.same(listed, [['Tom & Jerry & café ☺ 1 < 2 1-2', '<b>&amp; 5-6']])
  t.match(events[0][0].ratings, [{ age: 14 }])
  t.match(guideReport.problems, [
    { line: 3, cause: /stops before/ },
    { line: 4, cause: /not closed/ },
    { line: 6, cause: /over the limit/ },
    { line: 7, cause: /nested/ },
  ])
})

t.test('no entity is fetched or expanded', async (t) => {
  const { origin } = await serve(t, (_, response) => response.end(String(t.fail('fetched'))))
  const doctype = `<!DOCTYPE tv SYSTEM "${origin}/dtd" [<!ENTITY far SYSTEM "${origin}/far"><!ENTITY aa "x"><!ENTITY bb "&aa;&aa;">]>`
  const { listed } = await setUp(t).sync(entry('A', 'tvg-id=a'), doctype + tv(programme('a', '&far; &bb;', 1, 2)))
  t.same(listed, [['&far; &bb; 1-2']])
})

t.test('the records of any text are the same wherever it is cut', async (t) => {
  const part = fc.constantFrom(...'<p>|</p>|<t a="1>">|</t>|<t/>|<!--|-->|<![CDATA[|]]>|&amp;|<|>|x|\n'.split('|'))
  function read(pieces: string[]) {
    const heard: unknown[] = []
    const hear = (...told: unknown[]) => heard.push(told)
    const xml = new XmlRecords({ records: ['p'], onRecord: hear, onBroken: hear })
    for (const piece of pieces) xml.write(piece)
    xml.end()
    return JSON.stringify(heard)
  }
  const isAlike = (parts: string[]) => read([parts.join('')]) === read([...parts.join('')])
  t.doesNotThrow(() => fc.assert(fc.property(fc.array(part, { size: 'medium' }), isAlike), { seed: 9, numRuns: 300 }))
})

t.test('a refresh updates programmes in place, and a failed one keeps them', async (t) => {
  const { sync, store } = setUp(t)
  const playlist = entry('A', 'tvg-id=a')
  const [news, late] = [programme('a', 'News', 1, 2), programme('a', 'Late', 4, 5)]
  const first = await sync(playlist, tv(news, programme('a', 'Film', 2, 4), late))
  const second = await sync(playlist, tv(programme('a', 'News', 1, 3), late))
  t.same(second.listed, [['News 1-3', 'Late 4-5']])
  t.equal(second.events[0][0].id, first.events[0][0].id)
  t.same(await store.guide.search({ ...always, text: 'film', services: [0xfffe * 2 ** 32] }), [])
  for (const broken of ['<html></html>', '<tv></tv>', `<tv>${late}<programme`, gzipSync(tv(news)).subarray(0, 20)]) {
    const { listed, guideReport } = await sync(playlist, broken)
    t.match(guideReport.failure, /^Cannot read the guide/)
    t.same(listed, second.listed)
  }
})
