import fc from 'fast-check'
import t from 'tap'
import {
  ATSC_BASE_PID,
  atscEit,
  contentAdvisory,
  ett,
  gpsSeconds,
  multipleString,
  rrt,
  stt,
  vct,
} from '../../../runtime/bench/generator/atsc.ts'
import { Packetiser, concat, longSection, loop, type Bytes } from '../../../runtime/bench/generator/index.ts'
import { AtscChannels } from '../../../runtime/host/parser/atsc-channels.ts'
import { parse, parseSections } from '../../assembly/parse.ts'

const GUIDE_PID = 0x1d00
const NOON = Date.UTC(2024, 4, 1, 12)
const HOUR_MS = 3_600_000
const CHANNEL = { name: 'KYAG', major: 10, minor: 1, serviceId: 3, sourceId: 9 }

const show = (eventId: number, offsetSeconds = 18, descriptors: Bytes[] = []) => ({
  eventId,
  startGpsSeconds: gpsSeconds(NOON + (eventId - 1) * HOUR_MS, offsetSeconds),
  durationSeconds: 3600,
  title: `Show ${eventId}`,
  descriptors,
})

function receive(...sections: Buffer[]) {
  const packetiser = new Packetiser()
  const pidOf = ([tableId]: Buffer) => (tableId === 0xcb || tableId === 0xcc ? GUIDE_PID : ATSC_BASE_PID)
  const result = parse(...sections.map((section) => packetiser.sections(pidOf(section), [section])))
  return { ...result, schedule: result.all('eit').findLast((eit) => eit.isSchedule) }
}

function servicesOf(...sections: Buffer[]) {
  const channels = new AtscChannels()
  for (const event of receive(...sections).events) channels.take(event)
  return channels.services.map(({ number, name, isHidden = false }) => [number, name, isHidden])
}

await t.test('lists the channels of this multiplex that are on the air', async (t) => {
  const others = [
    { ...CHANNEL, name: 'Test', minor: 999, serviceId: 4, hidden: true },
    { ...CHANNEL, name: 'Away', transportStreamId: 6 },
    { ...CHANNEL, name: 'Off', serviceId: 0 },
    { ...CHANNEL, name: 'NTSC', serviceId: 0xffff },
  ]
  t.same(servicesOf(vct(5, [CHANNEL, ...others])), [
    ['10.1', 'KYAG', false],
    ['10.999', 'Test', true],
  ])
})

await t.test("prefers the cable system's number, which may have one part", async (t) => {
  const cable = vct(5, [{ ...CHANNEL, major: 1502, minor: undefined }], { cable: true })
  t.same(servicesOf(cable, vct(5, [CHANNEL])), [['1502', 'KYAG', false]])
})

await t.test('gives the same guide whatever order the tables come in', async (t) => {
  const advisories = [
    show(1, 18, [
      contentAdvisory(1, [
        [0, 4],
        [4, 1],
      ]),
    ]),
    show(2, 18, [contentAdvisory(5, [[0, 1]])]),
  ]
  const tables = [
    vct(5, [CHANNEL]),
    stt(NOON, 18),
    atscEit(9, advisories),
    ett(9, 1, multipleString('Café')),
    rrt(5, { Age: ['', '12+'] }),
  ]
  for (const order of fc.sample(fc.shuffledSubarray(tables, { minLength: 5 }), { seed: 1, numRuns: 20 }))
    t.has(receive(...order).schedule, {
      originalNetworkId: 0,
      transportStreamId: 5,
      serviceId: 3,
      events: [
        { title: 'Show 1', summary: 'Café', ratings: [{ label: 'TV-14-V', values: { 'Entire Audience': 'TV-14' } }] },
        { title: 'Show 2', ratings: [{ region: '5', values: { Age: '12+' } }] },
      ],
    })
})

await t.test("subtracts the station's own GPS offset from its clock and its events", async (t) => {
  for (const offset of [18, 16, 0]) {
    const { all, schedule } = receive(vct(5, [CHANNEL]), atscEit(9, [show(1, offset)]), stt(NOON, offset))
    t.same([all('time')[0]?.utcMs, schedule?.events[0]?.startMs], [NOON, NOON])
  }
})

await t.test('tells of the present and following events as the clock passes them', async (t) => {
  const ticks = [0, 1000, HOUR_MS, 2 * HOUR_MS].map((ms) => stt(NOON + ms, 18))
  const { all } = receive(vct(5, [CHANNEL]), atscEit(9, [show(1), show(2)]), ...ticks)
  const told = all('eit').filter((eit) => !eit.isSchedule)
  t.same(
    told.map(({ events }) => events[0]?.eventId ?? 0),
    [1, 2, 2, 0, 0, 0],
  )
})

await t.test('does not give the text of a past event to a new one with its id', async (t) => {
  const past = [atscEit(9, [show(1)]), ett(9, 1, multipleString('Old')), stt(NOON + HOUR_MS, 18)]
  const { schedule } = receive(
    vct(5, [CHANNEL]),
    ...past,
    atscEit(9, [], 1),
    atscEit(9, [{ ...show(3), eventId: 1 }], 2),
  )
  t.same(
    schedule?.events.map(({ title, summary }) => [title, summary]),
    [['Show 3', undefined]],
  )
})

await t.test('decodes each form of text', async (t) => {
  const decode = (compression: number, mode: number, hex: string) =>
    receive(ett(9, 1, multipleString({ compression, mode, bytes: Buffer.from(hex, 'hex') }))).all('ett')[0]?.text[0]
      ?.text
  t.equal(decode(1, 0xff, '4328dc84d4'), 'The next')
  t.equal(decode(2, 0xff, '5e57299eab3b3c577e92ce2240d19ce92e80'), 'A quiz in a café, with José.')
  t.equal(decode(0, 0x04, '1c3840'), 'Мир')
  t.equal(decode(0, 0x3f, 'd55cd83ddcfa'), '한📺')
})

await t.test('counts and drops a table that promises more than it holds', async (t) => {
  for (const tableId of [0xc7, 0xc8, 0xc9, 0xca, 0xcd, 0xd8]) {
    const { events, faults } = parseSections(ATSC_BASE_PID, longSection(tableId, 1, [0, 9, 9]))
    t.same(faults, { malformedSections: 1 })
    t.same(
      events.filter(({ type }) => !/statistics|signalling/i.test(type)),
      [],
    )
  }
})

await t.test('counts every damaged table or reads it, and never traps', async (t) => {
  const tables = [
    vct(5, [CHANNEL]),
    rrt(5, { Age: ['', '12+'] }),
    atscEit(9, [show(1, 18, [contentAdvisory(1, [[0, 4]])])]),
  ]
  for (const table of tables) {
    const body = table.subarray(8, -4)
    const damaged = [...body.keys()].slice(1).map((at) => longSection(table[0]!, at, body.with(at, 0xfe)))
    const { events, faults } = receive(...damaged)
    const read = events.filter(({ type }) => ['tvct', 'rrt', 'atscEit'].includes(type))
    t.equal(read.length + (faults.malformedSections ?? 0), damaged.length)
  }
})

await t.test("lists a video track's caption services", async (t) => {
  const services = concat(
    [0x86, 13, 0xc2],
    Buffer.from('eng'),
    [0x7f, 0x3f, 0xff],
    Buffer.from('spa'),
    [0xc2, 0x3f, 0xff],
  )
  const pmt = longSection(0x02, 1, concat([0xe1, 0], loop(), [0x02, 0xe1, 0], loop([services])))
  t.same(parseSections(0x30, pmt).all('pmt')[0]?.tracks[0]?.subtitles, [
    { format: 'cea608', page: 3, language: 'eng' },
    { format: 'cea708', page: 2, language: 'spa' },
  ])
})
