import { deepStrictEqual, ok } from 'node:assert'
import fc from 'fast-check'
import t from 'tap'
import * as make from '../../runtime/bench/generator/index.ts'
import { Parser } from '../../runtime/host/parser/parser.ts'
import { cut, framed, parse, parseBlocks, parseSections } from './parse.ts'

const { PID, concat } = make
const SEEDED = { seed: 1, numRuns: 150 }
const ids = { transportStreamId: 1, originalNetworkId: 2, serviceId: 3 }
const event = {
  eventId: 1,
  startMs: 0,
  durationMs: 0,
  descriptors: [make.shortEventDescriptor({ title: 'é'.repeat(110) })],
}
const ca = [make.caDescriptor(1, 90), make.languageDescriptor('eng')]
const numbers = [make.channelNumberDescriptors([{ ...ids, number: 1 }])]

const SECTIONS: [pid: number, section: Buffer][] = [
  [PID.pat, make.pat({ ...ids, programs: [{ ...ids, pmtPid: 100 }] })],
  [PID.cat, make.cat({ descriptors: ca })],
  [100, make.pmt({ ...ids, descriptors: ca, streams: [{ streamType: 6, pid: 256, descriptors: ca }] })],
  [PID.nit, make.nit({ networkId: 1, multiplexes: [{ ...ids, descriptors: numbers }] })],
  [PID.sdt, make.sdt({ ...ids, services: [{ ...ids, descriptors: [make.serviceDescriptor({ name: 'One' })] }] })],
  [PID.eit, make.eit({ ...ids, tableId: 0x4e, events: [event] })],
  [PID.time, make.tot(0)],
]

const packetiser = new make.Packetiser()
const PACKETS = SECTIONS.flatMap(([pid, section], pts) => [
  packetiser.sections(pid, [section]),
  packetiser.pes(256, make.pesPacket({ payload: Buffer.alloc(300), pts }), { scrambling: pts & 2 }),
]).flatMap((packets) => cut(packets, 188))

const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 0x47, 0xff))
/** Each replaces some bytes by others, which makes for junk, gaps and damage. */
const edits = fc.array(
  fc.record({ at: fc.nat(), removed: fc.nat(3), added: fc.array(byte, { maxLength: 300, size: 'max' }) }),
  { maxLength: 4 },
)
const streams = fc
  .tuple(fc.constantFrom(188, 192, 204), edits)
  .map(([size, changes]) =>
    changes.reduce(
      (stream, { at, removed, added }) =>
        concat(stream.subarray(0, at % stream.length), added, stream.subarray((at % stream.length) + removed)),
      concat(...PACKETS.map((packet) => framed(packet, size))),
    ),
  )

t.test('the result never depends on how a stream, sound or damaged, is cut into blocks', async (t) => {
  const blockSizes = fc.oneof(
    fc.integer({ min: 1, max: 8 }),
    fc.integer({ min: 180, max: 210 }),
    fc.integer({ min: 1, max: 3000 }),
  )
  const property = fc.property(streams, blockSizes, (stream, size) => {
    deepStrictEqual(parseBlocks(cut(stream, size)).events, parse(stream).events)
  })
  t.doesNotThrow(() => fc.assert(property, SEEDED))
})

t.test('a section that lies, under a sound CRC, is told or counted, and the next is read', async (t) => {
  const lies = fc.array(fc.tuple(fc.nat(), byte), { minLength: 1, maxLength: 6 })
  const property = fc.property(fc.constantFrom(...SECTIONS), lies, ([pid, section], changes) => {
    const body = Buffer.from(section.subarray(0, -4))
    for (const [at, value] of changes) body[8 + (at % (body.length - 8))] = value
    const { events, faults } = parseSections(pid, concat(body, make.uint32(make.crc32(body))), section)
    const tables = (all: typeof events) => all.filter(({ type }) => !/signalling|statistics/i.test(type))
    deepStrictEqual(tables(events).at(-1), tables(parseSections(pid, section).events)[0])
    ok(tables(events).length === 2 || faults.malformedSections === 1 || body.equals(section.subarray(0, -4)))
  })
  t.doesNotThrow(() => fc.assert(property, { ...SEEDED, numRuns: 400 }))
})

t.test('a flood of new sections is told in full from the same fixed memory', async (t) => {
  const flood = Array.from({ length: 20_000 }, (_, serviceId) => make.pmt({ serviceId, streams: [] }))
  let told = 0
  const parser = new Parser((events) => (told += events.length))
  const { buffer } = parser.input
  parser.push(new make.Packetiser().sections(100, flood, { packed: true }))
  parser.end()
  t.equal(told, flood.length)
  t.ok(parser.input.buffer === buffer && buffer.byteLength > 0)
  parser.close()
})

t.test('a parser knows nothing of the one whose memory it takes over', async (t) => {
  const expected = parse(...PACKETS).events
  const abandoned = new Parser(() => {})
  abandoned.push(concat(...PACKETS).subarray(0, -100))
  abandoned.close()
  t.same(parse(...PACKETS).events, expected)
})
