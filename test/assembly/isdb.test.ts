import t from 'tap'
import * as make from '../../runtime/bench/generator/index.ts'
import { NOON, broadcast, eventSection, field, hex, raw } from './signalling.ts'

const { PID, descriptor } = make
const HOUR_MS = 3_600_000
const japan = { transportStreamId: 0x7fe0, originalNetworkId: 0x7fe0 }
const brazil = { transportStreamId: 0x2e1, originalNetworkId: 0x2e1 }
const titled = (title: Buffer) => make.shortEventDescriptor({ title })
const titleOf = (digits: string) => broadcast([PID.eit, eventSection(japan, titled(hex(digits)))]).guide[0]?.title

function nit(ids: make.MultiplexIds, oneSegServiceId: number): Buffer {
  const descriptors = [
    descriptor(0xfa, hex('0000 0cf0')),
    descriptor(0xfb, make.uint16(oneSegServiceId)),
    descriptor(0xcd, [7, 0]),
  ]
  return make.nit({ networkId: ids.originalNetworkId, multiplexes: [{ ...ids, descriptors }] })
}
const pat = (ids: make.MultiplexIds, ...serviceIds: number[]) =>
  make.pat({ ...ids, programs: serviceIds.map((serviceId) => ({ serviceId, pmtPid: 99 })) })

t.test('ARIB text shifts between kanji, kana, letters and symbols', async (t) => {
  t.equal(titleOf('467c 4b5c ce 0e 5456 0f 1d46 1b7c ec d3'), '日本のTVテレビ')
  t.equal(titleOf('1b243b 7a56 7521 7522'), '🈑㐂𠅘')
  t.equal(titleOf('89 9020 41 a2 0d 9b 31 20 53 a4'), 'あ\nい', 'parameters of controls are not text')
  t.equal(titleOf('1b282041 21 1b24'), '〓', 'a downloaded character, and a cut escape')
})

t.test('an item cut within a character is decoded whole', async (t) => {
  const part = (number: number, name: string, text: string) =>
    descriptor(0x4e, [number], raw('jpn'), make.sized(make.concat(field(name), field(text))), [0])
  const section = eventSection(japan, part(0x01, '\xa2', '\x46\x7c\x4b'), part(0x11, '', '\x5c'))
  t.same(broadcast([PID.eit, section]).guide[0]?.items, [{ name: 'あ', text: '日本' }])
})

t.test('Japan has its own time, genres, series, numbers and one-seg guide', async (t) => {
  const event = eventSection(japan, make.contentDescriptor(0x70), descriptor(0xd5, hex('01a4 00 ffff 001 00c')))
  const { guide, multiplex, all } = broadcast(
    [PID.time, make.tot(NOON)],
    [PID.pat, pat(japan, 0x400, 0x401, 0x580)],
    [PID.nit, nit(japan, 0x580)],
    [0x27, event],
  )
  t.has(guide, [{ startMs: NOON - 9 * HOUR_MS, genres: ['Animation'], seriesId: '7fe0/01a4' }])
  t.same(all('time'), [
    { type: 'time', utcMs: NOON - 9 * HOUR_MS, offsets: [{ country: 'JPN', region: 0, offsetMs: 9 * HOUR_MS }] },
  ])
  t.has(multiplex, {
    standard: 'isdb',
    services: [{ number: '071' }, { number: '072' }, { number: '671', isOneSeg: true, kind: 'tv' }],
    neighbours: [{ deliverySystem: 'isdb-t', frequencyHz: 473_142_857 }],
  })
})

t.test('what came before Brazil was recognised is read again, and no wrong time is told', async (t) => {
  const { guide, multiplex, all } = broadcast(
    [PID.time, make.tdt(NOON)],
    [PID.eit, eventSection(brazil, titled(raw('A\xe7\xe3o')), descriptor(0x55, raw('BRA\x14')))],
    [PID.pat, pat(brazil, 0x5c20, 0x5c38)],
    [PID.nit, nit(brazil, 0x5c38)],
  )
  t.has(guide.at(-1), { title: 'Ação', startMs: NOON + 3 * HOUR_MS, ratings: [{ region: 'BRA', age: 14 }] })
  t.same(
    all('time').map(({ utcMs }) => utcMs),
    [NOON + 3 * HOUR_MS],
  )
  t.has(multiplex.services, [{ number: '7.1' }, { number: '7.31' }])
})

t.test("a DVB operator's private descriptors do not make it ISDB", async (t) => {
  const audio = descriptor(0xc4, hex('f2 03 10 0f ff 6f'), raw('jpn'))
  const standardOf = (...descriptors: Buffer[]) =>
    broadcast([PID.eit, eventSection(brazil, ...descriptors)]).multiplex.standard
  t.same([standardOf(audio), standardOf(make.privateDataSpecifierDescriptor(2), audio)], ['isdb', 'dvb'])
})

t.test('an emergency warning lasts as long as the PMT carries it', async (t) => {
  const pmt = (version: number, ...descriptors: Buffer[]): [number, Buffer] => [
    99,
    make.pmt({ serviceId: 0x400, version, descriptors, streams: [] }),
  ]
  const warning = pmt(0, descriptor(0xfc, hex('0400 ff 04 34df 5a5f')))
  const network: [number, Buffer] = [PID.nit, nit(japan, 0)]
  t.same(broadcast(warning, network).multiplex.emergencies, [
    { serviceId: 0x400, isActive: true, category: 2, areaCodes: [0x34d, 0x5a5] },
  ])
  t.equal(broadcast(warning, network, pmt(1)).multiplex.emergencies, undefined)
  t.equal(broadcast(warning).multiplex.emergencies, undefined, 'only in ISDB')
})
