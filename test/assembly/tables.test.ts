import t from 'tap'
import * as make from '../../runtime/bench/generator/index.ts'
import { parseSections } from './parse.ts'

const { PID } = make
const ids = { transportStreamId: 0x1004, originalNetworkId: 0x233a }

t.test('a PAT gives the programmes and the PID of the NIT', async (t) => {
  const programs = [{ serviceId: 0xffff, pmtPid: 0x1ffe }]
  const table = make.pat({ ...ids, version: 9, programs: [{ serviceId: 0, pmtPid: 16 }, ...programs] })
  t.same(parseSections(PID.pat, table).all('pat'), [
    { type: 'pat', transportStreamId: 0x1004, version: 9, section: 0, lastSection: 0, programs, networkPid: 16 },
  ])
})

t.test('a CAT gives the CA systems, up to a descriptor that overruns', async (t) => {
  const { all, faults } = parseSections(
    PID.cat,
    make.cat({ descriptors: [make.caDescriptor(0x500, 77), [0x09, 40, 1]] }),
  )
  t.same([all('cat')[0]?.caSystems, faults], [[{ systemId: 0x500, pid: 77 }], { badDescriptors: 1 }])
})

t.test('a PMT gives each track its kind, codec, language and CA systems', async (t) => {
  const streams = [
    { streamType: 0x24, descriptors: [make.caDescriptor(0x100, 90)] },
    { streamType: 0x11, descriptors: [make.languageDescriptor('FRA')] },
    { streamType: 0x06, descriptors: [make.descriptor(0x7a, [0]), make.languageDescriptor('---')] },
    { streamType: 0x06, descriptors: [make.descriptor(0x59, Buffer.from('eng'), [0x10, 0, 1, 0, 1])] },
    { streamType: 0x06, descriptors: [make.descriptor(0x56, Buffer.from('deu'), [0x09, 0])] },
    { streamType: 0x0b },
  ].map((stream, index) => ({ ...stream, pid: 200 + index }))
  const [table] = parseSections(100, make.pmt({ serviceId: 7, pcrPid: 199, streams })).all('pmt')
  t.has(table, { pid: 100, serviceId: 7, pcrPid: 199, tracks: [{ caSystems: [{ systemId: 0x100, pid: 90 }] }] })
  t.same(
    table?.tracks.map(({ pid, kind, codec, language }) => [pid, kind, codec, language].join(' ').trim()),
    [
      '200 video hevc',
      '201 audio aac_latm fra',
      '202 audio eac3',
      '203 subtitle dvb_subtitle eng',
      '204 teletext dvb_teletext deu',
      '205 data',
    ],
  )
})

t.test('an SDT names services, of this multiplex and of others', async (t) => {
  const descriptors = [make.serviceDescriptor({ name: 'Radio', provider: 'Us', type: 2 })]
  const services = [{ serviceId: 1, scrambled: true, descriptors }, { serviceId: 2 }]
  const tables = [{}, { other: true }, { other: true, originalNetworkId: 2 }].map((fields) =>
    make.sdt({ ...ids, services, ...fields }),
  )
  const found = parseSections(PID.sdt, ...tables, ...tables).all('sdt')
  t.same(
    found.map(({ actual, originalNetworkId }) => [actual, originalNetworkId]),
    [
      [true, 0x233a],
      [false, 0x233a],
      [false, 2],
    ],
  )
  t.same(found[0]?.services, [
    { serviceId: 1, usesCa: true, serviceType: 2, provider: 'Us', name: 'Radio' },
    { serviceId: 2, usesCa: false },
  ])
})

t.test('a NIT gives channel numbers, unless their tag belongs to someone else', async (t) => {
  const channelNumbers = [
    { serviceId: 1, number: 999, visible: true },
    { serviceId: 2, number: 7, visible: false },
  ]
  const descriptors = [
    make.channelNumberDescriptors(channelNumbers),
    make.channelNumberDescriptors([{ serviceId: 3, number: 3 }], 2),
  ]
  const table = make.nit({
    networkId: 5,
    descriptors: [make.networkNameDescriptor('Net')],
    multiplexes: [{ ...ids, descriptors }],
  })
  const [found] = parseSections(PID.nit, table).all('nit')
  t.has(found, { actual: true, networkId: 5, name: 'Net' })
  t.same(found?.multiplexes, [{ ...ids, channelNumbers }])
})

t.test('an EIT gives the present event, and an empty following one', async (t) => {
  const event = { eventId: 9, startMs: Date.UTC(2024, 1, 29, 23, 59, 58), durationMs: 90_061_000 }
  const words = { language: 'eng', title: 'News', summary: 'Today' }
  const present = { ...event, descriptors: [make.shortEventDescriptor(words)] }
  const found = parseSections(PID.eit, ...make.eitPresentFollowing({ ...ids, serviceId: 1, present })).all('eit')
  t.has(found[0], { ...ids, serviceId: 1, actual: true })
  t.same(
    found.map(({ section, events }) => [section, events]),
    [
      [0, [{ ...event, ...words, runningStatus: make.RUNNING }]],
      [1, []],
    ],
  )
})

t.test('time tables give UTC, also after the date wraps in 2038', async (t) => {
  const times = [Date.UTC(2025, 5, 1, 1, 2, 3), Date.UTC(2040, 0, 1)] as const
  const annexC = make.shortSection(0x70, [0xc0, 0x79, 0x12, 0x45, 0x00])
  const notDigits = make.shortSection(0x70, [0xc0, 0x79, 0x1a, 0x45, 0x00])
  const { all, faults } = parseSections(PID.time, annexC, notDigits, make.tot(times[0]), make.tdt(times[1]))
  t.same(
    all('time').map(({ utcMs }) => utcMs),
    [Date.UTC(1993, 9, 13, 12, 45), ...times],
  )
  t.same(faults, { badTimes: 1, malformedSections: 1 })
})
