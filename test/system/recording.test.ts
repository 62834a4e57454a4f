import t from 'tap'
import { until } from '../fixtures/until.ts'
import { RecordingTv, UNSYNCED_MS, ffprobe, framesOf } from './recording-tv.ts'

const set = await RecordingTv.start(t)

await t.test('a recording is one service with its sound, and starts at a key frame', async (t) => {
  await set.book()
  await until('something is recorded', async () => (await set.entry())?.durationMs)
  type Programmes = { programs: { program_num: number; streams: { codec_name: string }[] }[] }
  const { programs } = await ffprobe<Programmes>(set.path, '-show_programs')
  t.match(programs, [{ program_num: 101, streams: [{ codec_name: 'h264' }, { codec_name: 'aac' }] }])
  t.equal(programs.length, 1)
  t.match((await framesOf(set.path))[0].flags, /^K/)
})

await t.test('it goes on when the drivers are killed, and plays as it grows', async (t) => {
  await set.survive(t, { victim: 'drivers', afterMs: 0 })
})

await t.test('it goes on after a power cut that takes its tail and its index', async (t) => {
  await set.survive(t, { victim: 'both', afterMs: 0, powerCut: { tailMs: UNSYNCED_MS, tail: 'cut', indexKept: 0 } })
})
