import { createHash } from 'node:crypto'
import t from 'tap'
import { concat } from '../../runtime/bench/generator/index.ts'
import { framed, parse, videoPackets } from './parse.ts'

for (const packetSize of [188, 192, 204]) {
  const packets = () => videoPackets(20).map((packet) => framed(packet, packetSize))
  const summary = (packets: number, faults = {}) => ({ packetSize, packets, faults })

  t.test(`packets of ${packetSize} bytes are found, however few`, async (t) => {
    for (const count of [2, 3, 20]) t.same(parse(...packets().slice(0, count)).summary, summary(count))
  })

  t.test(`junk around packets of ${packetSize} bytes is counted, and costs no packet`, async (t) => {
    const junk = Buffer.alloc(1001, 'junk with a G in it')
    t.same(parse(junk, ...packets()).summary, summary(20, { junkBytes: 1001 }))
    const resynced = parse(...packets().toSpliced(10, 0, junk))
    t.same(resynced.summary, summary(20, { junkBytes: 1001, syncLosses: 1 }))
  })

  t.test(`a damaged sync byte costs one packet of ${packetSize} bytes`, async (t) => {
    const damaged = packets()
    damaged[10]![packetSize === 192 ? 4 : 0] = 0x46
    t.same(parse(...damaged).summary, summary(19, { syncByteErrors: 1, continuityErrors: 1 }))
  })
}

t.test('a cut tail is counted', async (t) => {
  const { summary } = parse(concat(...videoPackets(10)).subarray(0, -88))
  t.same(summary, { packetSize: 188, packets: 9, faults: { cutTailBytes: 100 } })
})

t.test('an arrival time that holds the sync byte is not taken for the start of a packet', async (t) => {
  for (const time of [
    [0x47, 0, 0, 0],
    [0, 0x47, 0, 0],
    [0x47, 0x47, 0, 0],
  ]) {
    const { all, faults } = parse(...videoPackets(20).map((packet) => concat(time, packet)))
    t.same([all('pidStatistics').map(({ pid, packets }) => [pid, packets]), faults], [[[256, 20]], {}])
  }
})

t.test('random bytes hold no packets', async (t) => {
  for (const size of [0, 1, 187, 188, 204, 376, 600, 1021, 5000, 65_536, 1 << 20]) {
    const summaries = Array.from({ length: size > 5000 ? 2 : 20 }, (_, seed) => {
      return parse(createHash('shake128', { outputLength: size }).update(`${size}.${seed}`).digest()).summary
    })
    const nothing = { packetSize: 0, packets: 0, faults: size ? { junkBytes: size } : {} }
    t.same(
      summaries,
      summaries.map(() => nothing),
      `${size} bytes`,
    )
  }
})
