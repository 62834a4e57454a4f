import { appendFileSync, mkdirSync, readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs'
import fc from 'fast-check'
import t from 'tap'
import { Packetiser, concat } from '../../../../runtime/bench/generator/index.ts'
import { TapeIndex, indexPathOf } from '../../../../runtime/host/tapes/index/tape-index.ts'
import {
  AUDIO,
  FRAME,
  IDR,
  P_SLICE,
  SPS,
  VIDEO,
  WRAP,
  coded,
  from,
  keyFramesOf,
  saved,
  survey,
  take,
} from './streams.ts'

const GARBAGE = 5_000_000_000
const surveyOf = (...parts: Buffer[]) => survey(saved(Buffer.concat(parts)))
const spoilt =
  (...frames: number[]) =>
  (frame: number) =>
    frames.includes(frame) ? GARBAGE + frame * 1e6 : from(0)(frame)
/** The last picture is not known to be whole. */
const FOUR_SECONDS = { times: [0, 1000, 2000, 3000], toMs: 3960 }

await t.test('a PTS that has wrapped before its DTS starts the tape at 0, and time keeps rising', async (t) => {
  const found = await surveyOf(take({ frames: 100, dts: from(WRAP - FRAME) }))
  t.has(found, FOUR_SECONDS)
  t.equal(found.frames[0]?.pts, 0)
  t.has(await surveyOf(take({ frames: 100, dts: from(WRAP - 40 * FRAME) })), FOUR_SECONDS)
})

await t.test('garbage PCRs and timestamps, first, last or between, leave the duration right', async (t) => {
  for (const frames of [[0], [25], [30, 31], [0, 50, 99]]) {
    t.has(await surveyOf(take({ frames: 100, pcr: spoilt(...frames) })), FOUR_SECONDS)
    t.has(await surveyOf(take({ frames: 100, dts: spoilt(...frames) })), FOUR_SECONDS)
    const { toMs } = await surveyOf(take({ frames: 100, pcr: spoilt(...frames), scrambling: 2 }))
    t.equal(toMs, frames.includes(99) ? 3960 : 4000, 'with only the PCR to go by')
  }
})

await t.test('gaps and jumps back are closed up, and a timestamp that occurs twice is told apart', async (t) => {
  for (const start of [0, 40 * FRAME, 1e9, WRAP - FRAME]) {
    const path = saved(concat(take({ frames: 50, dts: from(0) }), take({ frames: 50, dts: from(start) })))
    const found = await survey(path)
    // From 40 frames on, the jump is too short to stand out.
    if (start === 40 * FRAME) t.strictSame(found.times, [0, 1000, 1600, 2600])
    else t.has(found, { ...FOUR_SECONDS, frames: [0, 0, 1, 1].map((stretch) => ({ stretch })) })
  }
  const index = await TapeIndex.open(
    saved(concat(take({ frames: 50, dts: from(0) }), take({ frames: 50, dts: from(0) }))),
  )
  t.equal(await index.timeAt(11 * FRAME, 300), 400)
  t.equal(await index.timeAt(11 * FRAME, 2300), 2400)
  t.equal(await index.timeAt(GARBAGE, 2300), 2300)
  await index.close()
})

await t.test('a key frame that a crash cut short is left out', async (t) => {
  const mark = new Packetiser().packet(VIDEO.pid, [], { discontinuity: true })
  const cut = take({ frames: 26 }).subarray(0, -3 * 188)
  const { frames } = await surveyOf(cut, mark, take({ frames: 30, dts: from(0) }))
  t.strictSame(
    frames.map(({ timeMs, stretch }) => [timeMs, stretch]),
    [
      [0, 0],
      [1000, 1],
      [2000, 1],
    ],
  )
})

await t.test('key frames are known by their own headers', async (t) => {
  const captions = [0x06, 4, 5, 0, 0, 3, 1, 6, 6]
  const cases: [string, number, Buffer, boolean][] = [
    ['H.264 I picture', 0x1b, coded(SPS, [0x41, 0x88, 0x80]), true],
    ['H.264 recovery point after another message', 0x1b, coded(SPS, [...captions, 6, 1, 0xc4, 0x80], P_SLICE), true],
    ['H.264 P picture with parameter sets', 0x1b, coded(SPS, [...captions, 0x80], P_SLICE), false],
    ['H.264 IDR after a long SEI', 0x1b, coded(SPS, [6, 5, ...Buffer.alloc(900, 0xff)], IDR), true],
    ['H.264 I picture with no parameter sets', 0x1b, coded([0x41, 0x88, 0x80]), false],
    ['HEVC CRA', 0x24, coded([0x42, 1, 1], [0x2a, 1, 0xac]), true],
    ['HEVC trailing picture', 0x24, coded([0x42, 1, 1], [0x02, 1, 0xd0]), false],
    ['MPEG-2 I picture', 0x02, coded([0xb3, 0x2d, 2], [0, 0, 0x0f]), true],
    ['MPEG-2 P picture after a sequence header', 0x02, coded([0xb3, 0x2d, 2], [0, 0, 0x17]), false],
  ]
  for (const [name, streamType, headers, isKey] of cases) {
    const { frames } = await surveyOf(take({ frames: 3, streams: [{ ...VIDEO, streamType }], picture: () => headers }))
    t.equal(frames.length, isKey ? 2 : 0, name)
  }
})

await t.test('radio, and video that is scrambled or missing, have points twice a second', async (t) => {
  for (const options of [{ streams: [AUDIO] }, { scrambling: 2 }, { picture: () => undefined }]) {
    const { frames, times, toMs } = await surveyOf(take({ frames: 75, ...options }))
    t.strictSame([times, toMs], [[0, 520, 1040, 1560, 2080, 2600], 3000])
    t.notOk(frames.some(({ isPicture }) => isPicture))
  }
  const { times } = await surveyOf(
    take({ frames: 330, picture: (frame) => (frame ? coded(P_SLICE) : coded(SPS, IDR)) }),
  )
  t.strictSame(times, [0, 12_000, 12_520, 13_040], 'and so has video without key frames')
})

const part = (second: number, options = {}) => take({ frames: 50, dts: from(second * 90_000), ...options })
const EVENTFUL = concat(
  part(0, { streams: [VIDEO] }),
  part(2, { scrambling: 3 }),
  part(4),
  Buffer.alloc(333, 0x47),
  part(90, { dts: spoilt(25) }),
  part(2, { streams: [AUDIO] }),
  part(4),
)
const whole = await survey(saved(EVENTFUL))

await t.test('time runs on, and the tracks are known, through changes of the PMT and of scrambling', async (t) => {
  t.ok(Math.abs(whole.toMs - 12_000) <= 200, `${whole.toMs} ms`)
  const index = await TapeIndex.open(saved(EVENTFUL))
  const pidsAt = async (offset = NaN) => (await index.programmeAt(offset))?.tracks.map(({ pid }) => pid)
  t.strictSame(await pidsAt(0), [VIDEO.pid])
  t.strictSame(await pidsAt(part(0, { streams: [VIDEO] }).length), [VIDEO.pid])
  t.strictSame(await pidsAt(part(0, { streams: [VIDEO] }).length + 2 * 188), [VIDEO.pid, AUDIO.pid])
  t.strictSame(await pidsAt((await index.find(9000))?.offset), [AUDIO.pid])
  t.strictSame(await pidsAt(whole.frames.at(-1)?.offset), [VIDEO.pid, AUDIO.pid])
  t.strictSame(await index.previous({ offset: Infinity }), whole.frames.at(-1))
  t.equal(await index.previous({ offset: whole.frames[0]?.offset ?? NaN }), undefined)
  await index.close()
})

await t.test('the index does not depend on how the stream arrives, or on restarts', async (t) => {
  const cuts = fc.array(fc.tuple(fc.nat(EVENTFUL.length), fc.boolean()), { minLength: 1, maxLength: 8 })
  const property = fc.asyncProperty(cuts, async (steps) => {
    const path = saved(Buffer.alloc(0))
    let index = await TapeIndex.open(path)
    for (const [end, restarts] of [...steps.sort(([a], [b]) => a - b), [EVENTFUL.length, false] as const]) {
      appendFileSync(path, EVENTFUL.subarray(statSync(path).size, end))
      await (restarts ? index.close() : index.catchUp())
      if (restarts) index = await TapeIndex.open(path)
    }
    const found = [await keyFramesOf(index), index.extent.toMs]
    await index.close()
    return JSON.stringify(found) === JSON.stringify([whole.frames, whole.toMs])
  })
  await t.resolves(fc.assert(property, { seed: 6, numRuns: 25 }))
})

await t.test('an index file that is torn, damaged, foreign or ahead of its stream is put right', async (t) => {
  const path = saved(EVENTFUL)
  await survey(path)
  const sound = readFileSync(indexPathOf(path))
  const other = saved(take({ frames: 200, dts: from(77) }))
  await survey(other)
  const faults = {
    torn: sound.subarray(0, -100),
    'zeros at the end': concat(sound, Buffer.alloc(640)),
    'a hole': Buffer.from(sound).fill(0, 100, 110),
    'another version': Buffer.from(sound).fill(9, 8, 9),
    "another tape's": readFileSync(indexPathOf(other)),
  }
  for (const [name, bytes] of Object.entries(faults)) {
    writeFileSync(indexPathOf(path), bytes)
    t.strictSame(await survey(path), whole, name)
    t.ok(readFileSync(indexPathOf(path)).equals(sound))
  }
  truncateSync(path, 188 * 700)
  t.strictSame(await survey(path), await surveyOf(EVENTFUL.subarray(0, 188 * 700)))
})

await t.test('a tape plays though its index cannot be written', async (t) => {
  const path = saved(EVENTFUL)
  mkdirSync(indexPathOf(path))
  t.strictSame(await survey(path), whole)
})

await t.test('a ring forgets what is overwritten, and its index stays bounded', async (t) => {
  const stream = take({ frames: 2000 })
  const ring = Buffer.alloc(188 * 600)
  const path = saved(Buffer.alloc(0))
  const index = await TapeIndex.open(path, { ringBytes: ring.length })
  for (let at = 0; at < stream.length; at += 188) {
    stream.copy(ring, at % ring.length, at, at + 188)
    if (at % (188 * 250) && at + 188 < stream.length) continue
    writeFileSync(path, ring, { flag: 'r+' })
    await index.catchUp(at + 188)
  }
  t.strictSame(await keyFramesOf(index), (await surveyOf(stream)).frames.slice(76))
  t.strictSame(index.extent, { fromMs: 76_000, toMs: 79_960, sizeBytes: ring.length })
  t.equal((await index.programmeAt(0))?.tracks.length, 2)
  t.ok(statSync(indexPathOf(path)).size < 64 * 60)
  await index.close()
})
