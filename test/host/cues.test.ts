import t from 'tap'
import { Packetiser, longSection, shortSection } from '../../runtime/bench/generator/index.ts'
import { CueReader } from '../../runtime/host/cues/cue-reader.ts'
import type { CuesHostEvents, SectionFilter } from '../../runtime/protocol/cues.ts'

const PID = 0x400
const hex = (text: string) => Buffer.from(text.replaceAll(' ', ''), 'hex')

function open(filter: Omit<SectionFilter, 'pid'>) {
  let events: CuesHostEvents['cues.received']['events'] = []
  const reader = new CueReader((more) => events.push(...more))
  const packetiser = new Packetiser()
  reader.select({ cuePids: [PID], filters: [{ ...filter, id: 1, pid: PID }] })
  return (nowMs: number, ...sections: Buffer[]) => {
    events = []
    reader.push(packetiser.sections(PID, sections), nowMs)
    return events
  }
}

await t.test('a filter passes each sound section that matches under its mask, once', async (t) => {
  const read = open({ tableId: 0x90, tableIdMask: 0xfe, match: [0x12, 0x30], mask: [0xff, 0xf0] })
  const wanted = [longSection(0x91, 0x1234, Buffer.alloc(900)), shortSection(0x90, [0x12, 0x3f])]
  const damaged = longSection(0x90, 0x1235, [1]).fill(2, 8, 9)
  const others = [longSection(0x92, 0x1234, []), longSection(0x90, 0x1244, []), shortSection(0x90, [0x12]), damaged]
  t.same(
    read(0, ...others, ...wanted, ...wanted),
    wanted.map((section) => ({ type: 'section', id: 1, data: section.toString('hex') })),
  )
})

await t.test('sections over the rate pass when they next come round', async (t) => {
  const read = open({ tableId: 0x90 })
  const table = Array.from({ length: 100 }, (_, extension) => longSection(0x90, extension, []))
  t.same(
    [0, 0, 1000, 2000].map((nowMs) => read(nowMs, ...table).length),
    [63, 0, 37, 0],
  )
})

await t.test('reads a lone packet at once, with all 33 bits of the times in its stream descriptors', async (t) => {
  const body = hex('1712 05 ff00000001 ffffffff00000002 ffff 0002  1a0b 0007 ffffffff00000003 21')
  t.has(open({ tableId: 0 })(0, longSection(0x3d, 0x8000, body))[0], {
    extension: 0x8000,
    references: [{ stcTicks: 2 ** 32 + 1, nptTicks: 2 ** 32 + 2, numerator: -1, denominator: 2 }],
    events: [{ eventId: 7, nptTicks: 2 ** 32 + 3, data: '21' }],
  })
})
