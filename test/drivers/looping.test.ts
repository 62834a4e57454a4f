import t from 'tap'
import { until } from '../fixtures/until.ts'
import {
  counterOf,
  dtsOf,
  frame,
  FRAME_TICKS,
  numbered,
  packet,
  pcrOf,
  ptsOf,
  splitPackets,
  steps,
  TICKS_WRAP,
  VIDEO_PID,
  wrapped,
} from './packets.ts'
import { startRig } from './rig.ts'

const { call, save, transmit, listen } = await startRig(t)
const FRAMES = 10
const LOOP_MS = 400
const START = 900_000

/** `badPcrs` gives the error of some frames' PCRs. */
function clip(start: number, badPcrs: Record<number, number> = {}): Buffer {
  const at = (index: number) => start + index * FRAME_TICKS
  return Buffer.concat(Array.from({ length: FRAMES }, (_, i) => frame(i, at(i), at(i) + (badPcrs[i] ?? 0))))
}

for (const [name, start] of [
  ['from round to round', START],
  ['when the first PTS has wrapped and its DTS has not', TICKS_WRAP - FRAME_TICKS],
] as const)
  await t.test(`counters, clocks and timestamps keep rising ${name}`, async (t) => {
    const { tuning, loopMs } = await transmit(clip(start))
    const packets = await (await listen(tuning)).take(2 * FRAMES + 2)
    t.equal(loopMs, LOOP_MS)
    t.same(steps(packets.map(counterOf), 16), [1])
    for (const clock of [pcrOf, ptsOf, dtsOf]) t.same(steps(packets.map(clock), TICKS_WRAP), [FRAME_TICKS])
    t.ok(packets.every((bytes) => wrapped(ptsOf(bytes) - dtsOf(bytes)) === FRAME_TICKS))
  })

await t.test('one bad PCR, first, last or between, does not change the length', async (t) => {
  for (const index of [0, 1, 5, FRAMES - 2, FRAMES - 1])
    for (const errorS of [15 * 3600, -3600, 2, -2]) {
      const { loopMs } = await transmit(clip(START, { [index]: errorS * 90_000 }))
      t.equal(loopMs, LOOP_MS, `PCR ${index} is ${errorS} s out`)
    }
})

await t.test('a file with bad PCRs plays to its real end', async (t) => {
  const { tuning } = await transmit(clip(START, { 0: 2 ** 31, 5: 2 ** 30, [FRAMES - 1]: -(2 ** 29) }))
  const packets = await (await listen(tuning)).take(FRAMES + 2)
  t.same(steps(packets.map(dtsOf), TICKS_WRAP), [FRAME_TICKS])
})

await t.test('each round starts on the first key frame, though its header is not in the first packet', async (t) => {
  const rest = packet(VIDEO_PID, 0, [0, 0, 1, 0x67]).fill(VIDEO_PID >> 8, 1, 2)
  const frames = splitPackets(clip(START))
  frames[6]?.set([0, 0, 1, 0x67], 40)
  const { tuning } = await transmit(Buffer.concat([...frames.slice(0, 3), rest, ...frames.slice(3)]))
  const packets = await (await listen(tuning)).take(FRAMES + 2)
  const indexes = packets
    .filter((bytes) => bytes[1] === 0x41)
    .map((bytes) => ((dtsOf(bytes) - START) / FRAME_TICKS) % FRAMES)
  t.equal(Math.min(...indexes), 2)
})

await t.test('a file without a clock plays at 2 Mbit/s', async (t) => {
  t.equal((await transmit(Buffer.concat(numbered(1000)))).loopMs, 752)
})

await t.test('the air runs on while nobody is tuned to it', async (t) => {
  const [left, other] = [await transmit(clip(START)), await transmit(clip(START))]
  const [before = 0] = (await (await listen(left.tuning)).take(1)).map(dtsOf)
  await (await listen(other.tuning)).take(FRAMES + 2)
  const [after = 0] = (await (await listen(left.tuning)).take(1)).map(dtsOf)
  t.ok(after - before >= FRAMES * FRAME_TICKS)
})

await t.test('the time table keeps rising, over midnight and from an age', async (t) => {
  const tdt = packet(0x14, 0, [0, 0x70, 0x70, 5, 0xc0, 0x79, 0x23, 0x00, 0x00])
  const { tuning } = await transmit({ path: save(Buffer.concat([tdt, clip(START)])), ageMs: 3_600_000 })
  const { route, packets } = await listen(tuning, { pids: [0x14] })
  const times = () => packets().map((bytes) => bytes.toString('hex', 8, 13))
  await until('the time has moved', () => new Set(times()).size > 1)
  await call('demux.close', { route })
  t.match(times()[0], /^c07a0000[0-5]\d$/)
  t.same(times(), times().sort())
})
