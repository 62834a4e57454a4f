import t from 'tap'
import * as make from '../../../runtime/bench/generator/index.ts'
import { MultiplexTables } from '../../../runtime/host/parser/multiplex-tables.ts'
import { parse } from '../../assembly/parse.ts'

type Sent = [pid: number, section: Buffer]

const { PID } = make
const ids = { transportStreamId: 1, originalNetworkId: 9 }

const pat = (pmtPid: number, transportStreamId = 1): Sent => [
  PID.pat,
  make.pat({
    transportStreamId,
    programs: [
      { serviceId: 0, pmtPid: PID.nit },
      { serviceId: 1, pmtPid },
    ],
  }),
]
const pmt = (pid: number): Sent => [pid, make.pmt({ serviceId: 1, streams: [{ streamType: 2, pid: pid + 1 }] })]
const sdt = (name: string, fields: make.Versioning & { transportStreamId?: number } = {}): Sent => {
  const service = { serviceId: 1 + (fields.sectionNumber ?? 0), descriptors: [make.serviceDescriptor({ name })] }
  return [PID.sdt, make.sdt({ ...ids, services: [service], ...fields })]
}
const numbered = (transportStreamId: number, number: number) => ({
  ...ids,
  transportStreamId,
  descriptors: [make.channelNumberDescriptors([{ serviceId: 1, number }])],
})
const nit: Sent = [PID.nit, make.nit({ networkId: 1, multiplexes: [numbered(1, 7), numbered(2, 8)] })]

function describe(...sent: Sent[]) {
  const stream = new make.Packetiser()
  const tables = new MultiplexTables()
  for (const event of parse(...sent.map(([pid, section]) => stream.sections(pid, [section]))).events) tables.take(event)
  return tables.describe()
}
const names = (...sent: Sent[]) => describe(...sent).services.map(({ name }) => name)

t.test('the tables describe the same multiplex in any order', async (t) => {
  const sent = [pat(100), pmt(100), sdt('One'), nit]
  const services = [{ name: 'One', number: '7', kind: 'tv', programme: { tracks: [{ pid: 101 }] } }]
  t.has(describe(...sent), { ...ids, standard: 'dvb', services })
  t.same(describe(...sent.toReversed()), describe(...sent))
})

t.test('what is missing is awaited until it comes', async (t) => {
  const sent = [pat(100), pmt(100), sdt('One'), nit]
  const awaited = sent.map((_, index) => describe(...sent.slice(0, index + 1)).awaited)
  t.same(awaited, [['tracks', 'names', 'numbers'], ['names', 'numbers'], ['numbers'], []])
})

t.test('the PMT that counts is the one on the PID that the PAT names', async (t) => {
  t.equal(describe(pmt(200), pat(100), pmt(100)).services[0]?.programme?.pcrPid, 101)
  t.equal(describe(pmt(200), pat(100), pmt(100), pat(200)).services[0]?.programme?.pcrPid, 201)
})

t.test('a table in two sections stays in force until its new version is whole', async (t) => {
  const part = (name: string, sectionNumber: number, version: number) =>
    sdt(name, { sectionNumber, lastSectionNumber: 1, version })
  const first = [part('A', 0, 0), part('B', 1, 0)]
  t.same(names(...first, part('C', 0, 1)), ['A', 'B'])
  t.same(names(...first, part('C', 0, 1), part('D', 1, 1)), ['C', 'D'])
  t.same(names(part('A', 0, 3), part('B', 1, 8), part('C', 0, 4)), ['C', 'B'], 'versions counted for each section')
  t.same(names(...first, sdt('E', { version: 1 })), ['E'], 'a version with fewer sections')
})

t.test('a stream that changes its id for a regional programme gets its names back afterwards', async (t) => {
  const national = [pat(100), sdt('National')]
  const regional = [pat(100, 2), sdt('Regional', { transportStreamId: 2 })]
  t.same(names(...national, ...regional), ['Regional'])
  t.has(describe(...national, ...regional, ...national), { transportStreamId: 1, services: [{ name: 'National' }] })
})
