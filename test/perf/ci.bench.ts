// Conditional access: the test module's ciphers, the parser's tracking, and how soon an app hears of a change.

import { readFileSync } from 'node:fs'
import { PACKET_SIZE, scramblePackets } from '../../runtime/bench/generator/index.ts'
import { buildFilter } from '../drivers/descrambling/filter.ts'
import { scratchFolder } from '../fixtures/scratch.ts'
import { changeLatency } from './ci/latency.ts'
import { trackingCosts } from './ci/tracking.ts'
import type { Figure } from './measure.ts'
import { PLAYED_PIDS, recordings } from './parser/streams.ts'

const KEY = '0123456789ABCDEFFEDCBA9876543210'
const BYTES_PER_MS = 80e6 / 8 / 1000

function scrambledCopy(clear: Buffer): Buffer {
  const stream = Buffer.from(clear)
  for (let at = 0; at < stream.length; at += PACKET_SIZE)
    if (PLAYED_PIDS.includes(stream.readUint16BE(at + 1) & 0x1fff))
      scramblePackets(stream.subarray(at, at + PACKET_SIZE), Buffer.from(KEY, 'hex'), 0)
  return stream
}

/** The time includes reading and writing the stream. */
function descrambling(clear: Buffer, scrambled: Buffer): Figure {
  const descramble = buildFilter('-O2')
  const timesMs = Array.from({ length: 5 }, () => {
    const { output, cpuMs } = descramble(scrambled, KEY, PLAYED_PIDS)
    if (!output.equals(clear)) throw new Error('The stream did not come back as it was')
    return cpuMs
  })
  const value = (100 * Math.min(...timesMs)) / (clear.length / BYTES_PER_MS)
  return { what: 'descrambling 80 Mbit/s of DVB-CISSA', value, unit: '% of a core', atMost: 25 }
}

export default async function ci(): Promise<Figure[]> {
  const clear = readFileSync(recordings(scratchFolder(), [10])[0])
  const scrambled = scrambledCopy(clear)
  return [descrambling(clear, scrambled), ...trackingCosts({ clear, scrambled }), await changeLatency()]
}
