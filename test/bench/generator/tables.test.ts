import fc from 'fast-check'
import t from 'tap'
import * as generator from '../../../runtime/bench/generator/index.ts'
import { sectionsOf } from './packets.ts'

const hex = (bytes: generator.Bytes) => Buffer.from(bytes).toString('hex')
const HOUR_MS = 3_600_000

t.test('fields match the published examples', async (t) => {
  t.equal(generator.crc32(Buffer.from('123456789')), 0x0376e6e7)
  t.equal(hex(generator.tdt(Date.UTC(1993, 9, 13, 12, 45))), '707005c079124500', 'EN 300 468 §5.2.5')
  t.equal(hex(generator.dvbText('Cé')), '1543c3a9')
})

t.test('what does not fit its field is refused', async (t) => {
  t.throws(() => generator.serviceDescriptor({ name: 'x'.repeat(253) }), /limit of 255/)
  t.throws(() => generator.longSection(0x42, 1, new Uint8Array(4085)), /limit of 4096/)
})

t.test('sections come out of packets as they went in, packed or not', async (t) => {
  const sizes = fc.array(fc.oneof(fc.nat(400), fc.integer({ min: 176, max: 184 }), fc.integer({ min: 360, max: 366 })))
  const property = fc.property(sizes, fc.boolean(), (sizes, packed) => {
    const sections = sizes.map((size) => generator.shortSection(0x72, Buffer.alloc(size, size)))
    const stream = new generator.Packetiser().sections(0x12, sections, { packed })
    return sectionsOf(stream, 0x12).map(hex).join() === sections.map(hex).join()
  })
  t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: 500 }))
})

t.test('a schedule has a section for every three hours, more when full, and a table for every four days', async (t) => {
  const descriptors = Array.from({ length: 10 }, () => generator.descriptor(0x80, new Uint8Array(250)))
  const events = [1, 7, 8, 97].map((hour) => ({
    eventId: hour,
    startMs: hour * HOUR_MS,
    durationMs: HOUR_MS,
    descriptors,
  }))
  const sections = generator.eitSchedule({ serviceId: 1, transportStreamId: 1, originalNetworkId: 1, nowMs: 5, events })
  // Table, section, last section, segment's last section, last table.
  const placings = sections.map((section) => [0, 6, 7, 12, 13].map((at) => section[at]))
  t.same(placings.slice(0, 4), [
    [0x50, 0, 248, 0, 0x51],
    [0x50, 8, 248, 8, 0x51],
    [0x50, 16, 248, 17, 0x51],
    [0x50, 17, 248, 17, 0x51],
  ])
  t.same(placings.slice(33), [[0x51, 0, 0, 0, 0x51]])
})
