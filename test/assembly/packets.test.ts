import t from 'tap'
import { PID, Packetiser, pesPacket } from '../../runtime/bench/generator/index.ts'
import { parse, videoPackets } from './parse.ts'

const WRAP = 2 ** 33
const payload = Buffer.alloc(20)

t.test('a lost packet is a continuity error, and one duplicate is not', async (t) => {
  const packets = videoPackets(40)
  const again = packets[20]!
  t.same(parse(...packets.toSpliced(20, 1)).faults, { continuityErrors: 1 })
  t.same(parse(...packets.toSpliced(20, 0, again)).faults, {})
  t.same(parse(...packets.toSpliced(20, 0, again, again)).faults, { continuityErrors: 1 })
})

t.test('a duplicate is read once', async (t) => {
  const [first, ...rest] = videoPackets(6)
  t.has(parse(first!, first!, ...rest).all('pidStatistics'), [{ packets: 7, pesPackets: 1 }])
})

t.test('announced jumps, packets without payload and null packets do not break continuity', async (t) => {
  const stream = new Packetiser()
  const nothing = stream.packet(PID.null, payload)
  const before = [stream.packet(256, payload), stream.pcr(256, 0), stream.pcr(256, 300), stream.packet(256, payload)]
  const jump = new Packetiser().packet(256, payload, { discontinuity: true })
  const { faults, all } = parse(...before, jump, nothing, nothing, nothing)
  t.same(faults, {})
  t.has(all('pidStatistics'), [
    { pid: 256, packets: 5, pcrs: 2 },
    { pid: PID.null, packets: 3 },
  ])
})

t.test('a damaged packet is counted by its reason, and is not read', async (t) => {
  const damages = {
    transportErrors: (packet: Buffer) => (packet[1]! |= 0x80),
    badAdaptationFields: (packet: Buffer) => (packet[4] = 184),
    badPesHeaders: (packet: Buffer) => (packet[188 - 14 + 6] = 0),
  }
  for (const [reason, damage] of Object.entries(damages)) {
    const packet = new Packetiser().pes(256, pesPacket({ payload: [], pts: 1 }))
    damage(packet)
    const { faults, all } = parse(packet)
    t.same([faults, all('pidStatistics')[0]?.firstPts], [{ [reason]: 1 }, undefined])
  }
})

t.test('a PES header is read wherever packets cut it', async (t) => {
  const pes = pesPacket({ streamId: 0xc0, payload, pts: 0x1_2345_6789 })
  for (let at = 1; at <= 14; at++) {
    const stream = new Packetiser()
    const { all } = parse(
      stream.pes(256, pesPacket({ streamId: 0xc0, payload })),
      stream.packet(256, pes.subarray(0, at), { unitStart: true }),
      stream.packet(256, pes.subarray(at)),
    )
    t.has(all('pidStatistics'), [{ pesPackets: 2, streamId: 0xc0, firstPts: 0x1_2345_6789 }], `after ${at} bytes`)
  }
})

t.test('timestamps run on where they wrap', async (t) => {
  const span = (...frames: { pts: number; dts?: number }[]) => {
    const stream = new Packetiser()
    const [video] = parse(...frames.map((frame) => stream.pes(256, pesPacket({ payload, ...frame })))).all(
      'pidStatistics',
    )
    return [video?.firstPts, video?.lastPts]
  }
  t.same(span({ pts: WRAP - 3600 }, { pts: 0 }, { pts: 3600 }), [WRAP - 3600, WRAP + 3600])
  t.same(span({ pts: 0, dts: WRAP - 3600 }, { pts: 3600, dts: 0 }), [0, 3600], 'the PTS has wrapped before the DTS')
  t.same(span({ pts: 0 }, { pts: WRAP - 3600 }), [0, -3600], 'a reordered picture is from before the wrap')
})

/** The changes told, for a packet with each of the scrambling control values. */
function changesOver(controls: string): string[] {
  const stream = new Packetiser()
  const packets = Array.from(controls, (bits) => stream.packet(256, Buffer.alloc(184), { scrambling: Number(bits) }))
  return changesIn(...packets)
}

function changesIn(...packets: Buffer[]): string[] {
  return parse(...packets)
    .all('scrambling')
    .map(({ scrambled, parity }) => parity ?? (scrambled ? 'scrambled' : 'clear'))
}

t.test('a change of scrambling or of key is told once, at its third packet', async (t) => {
  t.same(changesOver('00022'), [])
  t.same(changesOver('000222'), ['even'])
  t.same(changesOver('2222233333222220000000'), ['even', 'odd', 'even', 'clear'])
  t.same(changesOver('33300'), ['odd'])
  t.same(changesOver('111'), ['scrambled'], 'the reserved value names no key')
})

t.test('stray packets change nothing, however many there are', async (t) => {
  t.same(changesOver('0002'.repeat(20)), [])
  t.same(changesOver('22202223'.repeat(20)), ['even'])
})

t.test('every packet of a long scrambled stretch is counted', async (t) => {
  const packets = new Packetiser().pes(256, pesPacket({ payload: Buffer.alloc(50 * 184 - 9) }), { scrambling: 3 })
  t.has(parse(packets).all('pidStatistics'), [{ packets: 50, scrambledPackets: 50, continuityErrors: 0 }])
})

t.test('a stream whose PES headers are left clear is scrambled', async (t) => {
  t.same(changesOver('03'.repeat(20)), ['odd'])
})

t.test('scrambling in PES headers is told too, but not that of one long PES packet', async (t) => {
  const stream = new Packetiser()
  const pes = (scrambling: number) => stream.pes(256, pesPacket({ payload: Buffer.alloc(2000), scrambling }))
  t.same(changesIn(...[0, 2, 2, 2, 3, 3, 3, 0].map(pes)), ['even', 'odd', 'clear'])
  t.same(changesIn(...[0, 2, 0].map(pes)), [])
  t.has(parse(pes(2)).all('pidStatistics'), [{ scrambled: true, scrambledPackets: 0 }], 'the report has it')
})
