import t from 'tap'
import { ATSC_BASE_PID, multipleString } from '../../../runtime/bench/generator/atsc.ts'
import { objectCarousel } from '../../../runtime/bench/generator/carousel.ts'
import {
  Packetiser,
  concat,
  longSection,
  loop,
  shortSection,
  sized,
  uint16,
  uint32,
  type Bytes,
} from '../../../runtime/bench/generator/index.ts'
import { DataReportPart } from '../../../runtime/host/parser/data-report.ts'
import { Parser } from '../../../runtime/host/parser/parser.ts'
import { parse, parseSections } from '../../assembly/parse.ts'

const PID = 0x400
const ascii = (text: string) => Buffer.from(text)
const hex = (text: string) => Buffer.from(text.replaceAll(' ', ''), 'hex')
const descriptor = (tag: number, ...parts: Bytes[]) => concat([tag], sized(concat(...parts)))
const cue = (body: string) => shortSection(0xfc, hex(body), { crc: true })

function report(sections: Buffer[], pid = PID) {
  const part = new DataReportPart()
  const parser = new Parser((events) => events.forEach((event) => part.take(event)))
  part.configure(parser)
  parser.push(new Packetiser().sections(pid, sections))
  parser.end()
  parser.close()
  return part.build()
}

function filesOf(sections: Buffer[]) {
  const { carousel, carouselErrors } = report(sections)
  return { sizes: Object.fromEntries(carousel.map(({ path, size }) => [path, size])), errors: carouselErrors }
}

await t.test("makes an application's URL from a common transport and its own path", async (t) => {
  const http = descriptor(0x02, [0, 3, 1], sized(ascii('http://tv.example/')), [0])
  const own = [
    descriptor(0x00, [0, 0xff, 5, 2, 1]),
    descriptor(0x01, ascii('eng'), sized(ascii('News'))),
    descriptor(0x02, [0, 1, 2, 0x7f, 0x0b]),
    descriptor(0x15, ascii('index.html')),
  ]
  const ait = (descriptors: Bytes[]) =>
    longSection(0x74, 0x10, concat(loop([http]), loop([uint32(0x13), uint16(2), [1], loop(descriptors)])))
  t.has(report([ait(own)]).applications, [
    {
      organisationId: 0x13,
      type: 0x10,
      controlCode: 1,
      priority: 5,
      isServiceBound: true,
      name: 'News',
      url: 'http://tv.example/index.html',
      transports: [{ componentTag: 0x0b }, { protocol: 3 }],
    },
  ])
  t.same(parseSections(PID, ait([descriptor(0x00, [9]), ...own])).faults, { malformedSections: 1 })
})

await t.test('reads a compressed carousel whose blocks come backwards, before their DII', async (t) => {
  const objects = [{ 'a.txt': 1, sub: 2 }, 'x'.repeat(900), { 'b.txt': 3 }, 'yy']
  for (const compressed of [false, true])
    t.same(filesOf(objectCarousel(objects, { compressed }).reverse()), {
      sizes: { '/a.txt': 900, '/sub/b.txt': 2 },
      errors: 0,
    })
})

await t.test('keeps a version of a module until the next is whole', async (t) => {
  const first = objectCarousel([{ a: 1 }, 'x'])
  const second = objectCarousel([{ a: 1 }, 'x'.repeat(500)], { version: 1 })
  t.same(filesOf([...first, ...second.slice(0, -1)]).sizes, { '/a': 1 })
  t.same(filesOf([...first, ...second]).sizes, { '/a': 500 })
})

await t.test('leaves out loops, and names that would lead out of the carousel', async (t) => {
  const root = { '..': 1, '../a': 1, 'b\\c': 1, '': 1, again: 0, fine: 1 }
  t.same(filesOf(objectCarousel([root, 'x'])), { sizes: { '/fine': 1 }, errors: 5 })
})

await t.test('stops walking directories that multiply', async (t) => {
  const doubling = Array.from({ length: 30 }, (_, key) => ({ a: key + 1, b: key + 1 }))
  const { carousel, carouselErrors } = report(objectCarousel([...doubling, 'x']))
  t.ok(carousel.length > 0 && carousel.length <= 10_000 && carouselErrors > 0)
})

await t.test('drops a module that inflates past its stated size, or states too much', async (t) => {
  for (const originalSize of [10, 2 ** 30])
    t.same(filesOf(objectCarousel([{ a: 1 }, 'x'], { compressed: true, originalSize })), { sizes: {}, errors: 1 })
})

await t.test('reads stream events, but no carousel unless asked', async (t) => {
  const event = longSection(0x3d, 1, descriptor(0x1a, hex('0001 fffffffe 00000000'), ascii('go')))
  const { all } = parseSections(PID, ...objectCarousel([{}]), event, event)
  t.same(
    all('streamEvents').map(({ events }) => events),
    [[{ eventId: 1, nptTicks: 0, data: '676f' }]],
  )
  t.same([...all('dsi'), ...all('dii'), ...all('ddb')], [])
})

const SPLICE = cue('00 0000000020 00 fff014 05 000000ff 7f ef fffffffff0 fe002932e0 00010000 0000')

await t.test("adds pts_adjustment to a splice's time, round the 33-bit wrap, and lists a repeat once", async (t) => {
  const { cues } = report([SPLICE, SPLICE])
  t.equal(cues.length, 1)
  t.has(cues[0], { command: 'splice_insert', eventId: 255, pts: 0x10, isOutOfNetwork: true, durationTicks: 2_700_000 })
})

await t.test('reads the segments of a time signal', async (t) => {
  const signal = cue(
    '00 0000000000 00 ffffff 06 fe00001000 0018 0216 43554549 00000009 7f ff 00002932e0 0902abcd 34 01 02',
  )
  t.has(report([signal]).cues, [
    {
      pts: 0x1000,
      segments: [{ eventId: 9, durationTicks: 2_700_000, upid: 'abcd', segmentationType: 0x34, expected: 2 }],
    },
  ])
})

await t.test('takes a table for a cue only on a PID that the PMT does not give to something else', async (t) => {
  const cuesWith = (streamType: number) => {
    const pmt = longSection(0x02, 1, concat(uint16(0xffff), loop(), [streamType], uint16(0xe000 | PID), loop()))
    return parse(new Packetiser().sections(0x100, [pmt]), new Packetiser().sections(PID, [SPLICE])).all('cue').length
  }
  t.same([0x86, 0x05].map(cuesWith), [1, 0])
})

await t.test('reads a cable alert in band and out of band', async (t) => {
  const text = multipleString('Take shelter')
  const body = concat(
    [0, 0, 7],
    ascii('WXR'),
    sized(ascii('TOR')),
    sized(multipleString('Tornado')),
    hex('3c 00000000 001e fffb 0102 fc0a fc02 0304'),
    uint16(text.length),
    text,
    hex('01 31 2c23 02 ff fc05 fc01 7f ffff 0009 fc00'),
  )
  for (const pid of [ATSC_BASE_PID, 0x1ffc])
    t.has(report([longSection(0xd8, 0, body, { version: 4 })], pid).alerts, [
      {
        isInBand: pid === ATSC_BASE_PID,
        sequenceNumber: 4,
        originator: 'WXR',
        eventCode: 'TOR',
        priority: 11,
        remainingSeconds: 60,
        text: 'Take shelter',
        details: { sourceId: 0x102, major: 10, minor: 2 },
        locations: [{ state: 49, subdivision: 2, county: 35 }],
        exceptions: [{ major: 5, minor: 1 }, { sourceId: 9 }],
      },
    ])
})

await t.test('lists an emergency warning as an alert only in an ISDB stream', async (t) => {
  const emergency = descriptor(0xfc, uint16(1), [0xbf], sized([0x34, 0xdf]))
  const { events } = parseSections(0x100, longSection(0x02, 1, concat(uint16(0xffff), loop([emergency]))))
  const part = new DataReportPart()
  for (const event of events) part.take(event)
  t.same(part.build().alerts, [])
  part.take({ type: 'isdb', variant: 'japan' })
  for (const event of events) part.take(event)
  t.has(part.build().alerts, [{ eventCode: 'EWS', serviceId: 1, isActive: true, areaCodes: [0x34d] }])
})
