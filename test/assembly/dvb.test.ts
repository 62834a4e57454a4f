import fc from 'fast-check'
import t from 'tap'
import * as make from '../../runtime/bench/generator/index.ts'
import { NOON, broadcast, eventSection, field, hex, raw } from './signalling.ts'

const { PID, descriptor, privateDataSpecifierDescriptor: owner } = make
const ids = { transportStreamId: 4, originalNetworkId: 0x233a }
const eventOf = (...descriptors: make.Bytes[]) => broadcast([PID.eit, eventSection(ids, ...descriptors)]).guide[0]
const sdt = (...descriptors: make.Bytes[]) => make.sdt({ ...ids, services: [{ serviceId: 1, descriptors }] })
const nit = (...descriptors: make.Bytes[]) => make.nit({ networkId: 1, multiplexes: [{ ...ids, descriptors }] })
const multiplexOf = (...descriptors: make.Bytes[]) =>
  broadcast([PID.sdt, sdt()], [PID.nit, nit(...descriptors)]).multiplex
const trackOf = (...descriptors: make.Bytes[]) =>
  broadcast([99, make.pmt({ serviceId: 1, streams: [{ pid: 100, streamType: 6, descriptors }] })]).all('pmt')[0]
    ?.tracks[0]
const extended = (number: number, language: string, items: string[], text: string) =>
  descriptor(0x4e, [(number << 4) | 1], raw(language), make.sized(make.concat(...items.map(field))), field(text))

t.test('schedules are told from now and next, and this multiplex from others', async (t) => {
  const kinds = [0x4e, 0x4f, 0x5f, 0x60].map((tableId) => {
    const [eit] = broadcast([PID.eit, make.eit({ ...ids, serviceId: 1, tableId, events: [] })]).all('eit')
    return `${eit?.actual} ${eit?.isSchedule}`
  })
  t.same(kinds, ['true undefined', 'false undefined', 'true true', 'false true'])
})

t.test('extended events are joined in order, in one language, before they are decoded', async (t) => {
  const event = eventOf(
    make.shortEventDescriptor({ title: 'T', language: 'ces' }),
    extended(0, 'eng', [], 'Other'),
    extended(1, 'ces', ['', 'cek', 'Rok', '1999'], '\x15\xa9!'),
    extended(0, 'ces', ['Role', 'Krte\xcf'], '\x15Caf\xc3'),
  )
  t.equal(event?.description, 'Café!')
  t.same(event?.items, [
    { name: 'Role', text: 'Krteček' },
    { name: 'Rok', text: '1999' },
  ])
})

t.test('an event has its genres, ratings and components', async (t) => {
  const event = eventOf(
    make.contentDescriptor(0x10, 0x14, 0xf0, 0x43),
    descriptor(0x55, raw('fra\x09GBR\x00')),
    descriptor(0x50, hex('f5 0b 01'), raw('engHD')),
    descriptor(0x50, hex('f3 10 02'), raw('cym')),
  )
  t.same(event?.genres, ['Movie/Drama', 'Sports'])
  t.same(event?.ratings, [{ region: 'FRA', age: 12 }])
  t.same(event?.components, [
    { kind: 'video', language: 'eng', text: 'HD' },
    { kind: 'subtitle', language: 'cym' },
  ])
})

t.test('an event without a duration has an open end', async (t) => {
  const section = make.longSection(0x4e, 1, hex('0004 233a 00 4e 0001 c079124500 ffffff 8000'))
  t.has(broadcast([PID.eit, section]).guide, [{ durationMs: 0, hasOpenEnd: true, runningStatus: 4 }])
})

t.test('an event without a start is kept, and says so', async (t) => {
  const section = make.longSection(0x4e, 1, hex('0004 233a 00 4e 0001 ffffffffff 000500 0000'))
  t.same(broadcast([PID.eit, section]).guide, [{ eventId: 1, startMs: 0, durationMs: 300_000, hasUnknownStart: true }])
})

t.test('ids get the nearest default authority, even one that comes after them', async (t) => {
  const event = eventSection(ids, descriptor(0x76, [0xc4], field('/AB1'), [0x08], field('CRID://Own.tv/S')))
  const { guide } = broadcast(
    [PID.eit, event],
    [PID.sdt, sdt(descriptor(0x73, raw('one.tv')))],
    [PID.nit, nit(descriptor(0x73, raw('all.tv')))],
  )
  t.has(guide.at(-1), { programmeId: 'one.tv/ab1', seriesId: 'own.tv/s' })
  const inherited = broadcast([PID.nit, nit(descriptor(0x73, raw('all.tv')))], [PID.eit, event])
  t.has(inherited.guide, [{ programmeId: 'all.tv/ab1' }])
})

t.test('delivery descriptors name the neighbours', async (t) => {
  const { neighbours } = multiplexOf(
    descriptor(0x44, hex('03120000 fff2 05 0069000f')),
    descriptor(0x43, hex('01175725 0300 26 02750003')),
    descriptor(0x79, hex('40 07')),
    descriptor(0x7f, hex('04 01 0001 04 00 0001 02d34440 05 01 02df7940')),
    make.terrestrialDeliveryDescriptor(506e6),
    descriptor(0x62, [3], make.uint32(51_400_000)),
  )
  t.has(neighbours, [
    { deliverySystem: 'dvb-c', frequencyHz: 312e6, modulation: 'qam256', symbolRate: 6_900_000, transportStreamId: 4 },
    {
      deliverySystem: 'dvb-s2',
      frequencyHz: 11_757_250_000,
      orbitalPosition: -30,
      polarisation: 'vertical',
      modulation: '8psk',
      symbolRate: 27_500_000,
      streamId: 7,
    },
    { deliverySystem: 'dvb-t2', frequencyHz: 474e6, bandwidthHz: 7e6, streamId: 1 },
    { deliverySystem: 'dvb-t2', frequencyHz: 482e6 },
    { deliverySystem: 'dvb-t', frequencyHz: 506e6, bandwidthHz: 8e6, modulation: 'qam64' },
    { deliverySystem: 'dvb-t', frequencyHz: 514e6 },
  ])
})

t.test('each variant of channel numbers is read', async (t) => {
  const serviceOf = (...descriptors: make.Bytes[]) => multiplexOf(...descriptors).services[0]
  const seven = descriptor(0x83, hex('0001 fc07'))
  t.has(serviceOf(owner(0x28), seven, descriptor(0x88, hex('0001 fc39'))), { number: '7', simulcastNumber: '57' })
  t.has(serviceOf(owner(0x28), descriptor(0x83, hex('0001 7c07'))), { number: '7', isHidden: true })
  t.has(serviceOf(owner(0x29), descriptor(0x83, hex('0001 c7d0'))), { number: '2000' })
  const list = descriptor(0x87, [1], field('Oslo'), raw('NOR'), hex('04 0001 fc09'))
  t.has(serviceOf(owner(0x29), seven, list), { number: '9' })
  t.has(serviceOf(owner(0x233a), seven, descriptor(0x86, hex('0001 fe'))), { number: '7', isHidden: true })
})

t.test('a bouquet names its services, and numbers those that the network does not', async (t) => {
  const list = make.serviceListDescriptor([{ serviceId: 1, type: 1 }])
  const entry = make.concat(hex('0004 233a'), make.loop([list, descriptor(0x83, hex('0001 fc65'))]))
  const bat = make.longSection(0x4a, 9, make.concat(make.loop([descriptor(0x47, raw('Basic'))]), make.loop([entry])))
  t.has(broadcast([PID.sdt, sdt()], [PID.sdt, bat]).multiplex.services, [{ bouquets: ['Basic'], number: '101' }])
})

t.test('a service tells which announcements it supports', async (t) => {
  const { multiplex } = broadcast([PID.sdt, sdt(descriptor(0x6e, hex('0021 0a 233a 0004 0002 07 58')))])
  t.same(multiplex.services[0]?.announcements, [
    { kind: 'emergency', carrier: { ...ids, serviceId: 2, componentTag: 7 } },
    { kind: 'weather' },
  ])
})

t.test('a TOT gives the offset and its next change', async (t) => {
  const offset = descriptor(0x58, raw('PRT'), hex('0b 0130'), make.dvbTime(NOON), hex('0030'))
  t.same(broadcast([PID.time, make.tot(NOON, [offset])], [PID.sdt, sdt()]).all('time')[0]?.offsets, [
    { country: 'PRT', region: 2, offsetMs: -5_400_000, changeAtMs: NOON, nextOffsetMs: -1_800_000 },
  ])
})

t.test('a track tells its subtitle pages, whom it is for, and its presentations', async (t) => {
  t.same(trackOf(descriptor(0x59, raw('eng'), hex('20 0001 0002')))?.subtitles, [
    { format: 'dvb', page: 1, ancillaryPage: 2, language: 'eng', hardOfHearing: true },
  ])
  t.same(trackOf(descriptor(0x56, raw('deu\x09\x00fra\x10\x88')))?.subtitles, [
    { format: 'teletext', page: 888, language: 'fra' },
  ])
  t.has(trackOf(make.languageDescriptor('eng', 3)), { purpose: 'audio-description' })
  t.has(trackOf(descriptor(0x7a, hex('80 da'))), { purpose: 'hard-of-hearing' })
  t.has(trackOf(make.languageDescriptor('qad'), descriptor(0x7f, hex('06 87'), raw('fra'))), {
    purpose: 'audio-description',
    language: 'fra',
  })
  const mixes = descriptor(0x7f, hex('19 10 09 0e'), raw('eng'), hex('01 20 05 11 80'))
  t.has(trackOf(descriptor(0x7f, hex('15 00')), mixes), {
    codec: 'ac4',
    presentations: [
      { id: 1, language: 'eng', hasAudioDescription: false },
      { id: 2, hasAudioDescription: true },
    ],
  })
})

t.test('no descriptor, however it lies, costs a section its event', async (t) => {
  const tags = [0x43, 0x44, 0x4d, 0x4e, 0x50, 0x54, 0x55, 0x5a, 0x62, 0x6e, 0x73, 0x76, 0x7f, 0x87, 0xc4, 0xfa, 0xfc]
  const byte = fc.oneof(fc.nat(6), fc.nat(255))
  const lying = fc.tuple(fc.constantFrom(...tags), fc.array(byte, { maxLength: 30, size: 'max' }))
  const property = fc.property(fc.array(lying, { maxLength: 20, size: 'max' }), fc.boolean(), (parts, isIsdb) => {
    const descriptors = parts.map(([tag, body]) => descriptor(tag, body))
    const event = eventSection(isIsdb ? { ...ids, originalNetworkId: 0x7fe0 } : ids, ...descriptors)
    const { all } = broadcast(
      [PID.eit, event],
      [PID.nit, nit(owner(0x29), ...descriptors)],
      [PID.sdt, sdt(...descriptors)],
    )
    return all('eit').length > 0 && all('nit').length > 0 && all('sdt').length > 0
  })
  t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: 150 }))
})
