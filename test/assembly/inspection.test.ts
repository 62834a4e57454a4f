import t from 'tap'
import * as air from '../../runtime/bench/generator/index.ts'
import { Inspection } from '../../runtime/host/parser/report.ts'
import { fuzz } from './fuzz.ts'
import { cut } from './parse.ts'

const PMT = air.pmt({ serviceId: 1, pcrPid: 300, streams: [{ pid: 256, streamType: 0x02 }] })
const PAT = air.pat({ transportStreamId: 1, programs: [{ serviceId: 1, pmtPid: 99 }] })

function inspect(...parts: Buffer[]) {
  const inspection = new Inspection()
  inspection.parser.assemblePes(256)
  inspection.parser.push(Buffer.concat(parts))
  return inspection.finish()
}

/** Ten seconds, in the middle six of which one thing is not sent. */
function broadcast(missing?: string): Buffer[] {
  const packets = new air.Packetiser()
  return Array.from({ length: 251 }, (_, frame) =>
    Object.entries({
      pcr: () => packets.pcr(300, frame * 40 * 27_000),
      pat: () => packets.sections(0, [PAT]),
      pmt: () => packets.sections(99, [PMT]),
      video: () => packets.pes(256, air.pesPacket({ payload: [1], pts: frame * 3600 })),
    }).flatMap(([name, send]) => (name === missing && frame > 50 && frame < 200 ? [] : send())),
  ).flat()
}

t.test('each gap raises its own indicators of TR 101 290, and no others', async (t) => {
  const cases = {
    nothing: {},
    pat: { PAT_error: 1 },
    pmt: { PMT_error: 1 },
    video: { PID_error: 1, PTS_error: 1 },
    pcr: { PCR_repetition_error: 1, PCR_discontinuity_indicator_error: 1 },
  }
  for (const [missing, expected] of Object.entries(cases)) {
    const { durationMs, tr101290 } = inspect(...broadcast(missing))
    const raised = Object.entries({ ...tr101290.priority1, ...tr101290.priority2 }).filter(([, count]) => count)
    t.same([durationMs, Object.fromEntries(raised)], [10_000, expected], missing)
  }
})

t.test('without a clock, timed indicators are not called sound', async (t) => {
  const { priority1 } = inspect(new air.Packetiser().sections(0, Array<Buffer>(6).fill(PAT))).tr101290
  t.strictSame([priority1.PAT_error, priority1.PID_error], [null, null])
})

t.test('PES packets are handed over whole or up to the cap, and a cut one is counted', async (t) => {
  const stream = (size: number) => new air.Packetiser().pes(256, air.pesPacket({ payload: Buffer.alloc(size - 9) }))
  for (const size of [2000, 100_000, 600_000])
    t.equal(inspect(stream(size)).pids[0]?.assembledBytes, Math.min(size, 512 << 10))
  t.has(inspect(...cut(stream(2000), 188).toSpliced(6, 1)), {
    errors: { cutPesPackets: 1 },
    pids: [{ assembledBytes: 0 }],
  })
})

t.test('lies under a sound CRC reach the readers, and are counted', async (t) => {
  const descriptors = [air.shortEventDescriptor({ title: 'Café', summary: 'News' }), air.contentDescriptor(0x10)]
  const present = { eventId: 1, startMs: Date.UTC(2025, 0, 1), durationMs: 60_000, descriptors }
  const guide = air.eitPresentFollowing({ originalNetworkId: 1, transportStreamId: 1, serviceId: 1, present })
  const stream = Buffer.concat([...broadcast().slice(0, 8), new air.Packetiser().sections(air.PID.eit, guide)])
  const { errors } = fuzz(stream, 1, 4000)
  for (const reason of ['malformedSections', 'badDescriptors', 'badTimes', 'badPesHeaders'])
    t.ok(errors[reason], reason)
})
