import t from 'tap'
import {
  PID,
  Packetiser,
  concat,
  descriptor,
  eit,
  longSection,
  pat,
  pmt,
  type Versioning,
} from '../../runtime/bench/generator/index.ts'
import { cut, parse, parseSections } from './parse.ts'

const programs = (count: number) => Array.from({ length: count }, (_, index) => ({ serviceId: index + 1, pmtPid: 100 }))
const patOf = (count: number, fields: Versioning & { transportStreamId?: number } = {}) =>
  pat({ transportStreamId: 1, programs: programs(count), ...fields })
const sizes = ({ all }: ReturnType<typeof parse>) => all('pat').map(({ programs }) => programs.length)

t.test('a section is told when it is new, and only once it applies', async (t) => {
  const sections = [patOf(1), patOf(1), patOf(2, { version: 1, current: false }), patOf(3, { version: 31 }), patOf(1)]
  t.same(sizes(parseSections(PID.pat, ...sections)), [1, 3, 1])
  t.same(sizes(parseSections(PID.pat, patOf(1), patOf(2))), [1, 2], 'even if its version was not raised')
})

t.test('a PAT is told again when a stream goes back to its former id', async (t) => {
  t.same(sizes(parseSections(PID.pat, patOf(1), patOf(2, { transportStreamId: 2 }), patOf(1))), [1, 2, 1])
})

t.test('a section that fails its CRC is counted, and does not hide the sound one', async (t) => {
  const damaged = patOf(1)
  damaged[9]! ^= 1
  const result = parseSections(PID.pat, damaged, patOf(1), damaged)
  t.same([result.all('pat').map((table) => table.programs), result.faults], [[programs(1)], { crcErrors: 2 }])
})

t.test('sections packed back to back are all read, wherever packets cut them', async (t) => {
  for (let padding = 0; padding < 184; padding++) {
    const sections = [padding + 70, 0, 0, 0, 255].map((size, serviceId) => {
      const event = { eventId: 1, startMs: 0, durationMs: 0, descriptors: [descriptor(0x80, Buffer.alloc(size, 0xff))] }
      return eit({ tableId: 0x4e, originalNetworkId: 1, transportStreamId: 1, serviceId, events: [event] })
    })
    const { all, faults } = parse(new Packetiser().sections(PID.eit, sections, { packed: true }))
    t.same([all('eit').map(({ serviceId }) => serviceId), faults], [[0, 1, 2, 3, 4], {}])
  }
})

t.test('a long section survives a duplicate packet, and is dropped at a lost one', async (t) => {
  const packets = cut(new Packetiser().sections(PID.pat, [patOf(200), patOf(1)]), 188)
  t.same(sizes(parse(...packets.toSpliced(2, 0, packets[2]!))), [200, 1])
  const lossy = parse(...packets.toSpliced(2, 1))
  t.same([sizes(lossy), lossy.faults], [[1], { continuityErrors: 1 }])
})

t.test('a broken section is counted by its reason, and the next is read', async (t) => {
  const payloads = {
    badPointerFields: [200, 0, 0],
    badSectionLengths: [0, 0x00, 0xbf, 0xff],
    cutSections: concat([0], patOf(200).subarray(0, 100)),
    malformedSections: concat([0], longSection(0x00, 1, [0, 1, 0xe0])),
  }
  for (const [reason, payload] of Object.entries(payloads)) {
    const stream = new Packetiser()
    const result = parse(stream.packet(PID.pat, payload, { unitStart: true }), stream.sections(PID.pat, [patOf(1)]))
    t.same([sizes(result), result.faults], [[1], { [reason]: 1 }])
  }
})

t.test('more unfinished sections than there are buffers are counted, and the buffers come back', async (t) => {
  const stream = new Packetiser()
  const onPid = (pid: number) =>
    cut(
      stream.sections(pid, [pmt({ serviceId: pid, streams: [], descriptors: [descriptor(0x80, Buffer.alloc(200))] })]),
      188,
    )
  const crowd = Array.from({ length: 300 }, (_, index) => onPid(100 + index))
  const { all, faults } = parse(...crowd.map(([head]) => head!), ...crowd.map(([, tail]) => tail!), ...onPid(399))
  t.same([all('pmt').length, faults], [257, { sectionsWithoutBuffer: 44 }])
})
