import fc from 'fast-check'
import t from 'tap'
import { RecordingTv, UNSYNCED_MS, type Kill } from './recording-tv.ts'

const TVS = 4
const KILLS_EACH = 26
const KILLS_PER_RECORDING = 7

const afterMs = fc.nat(1000)
const powerCut = fc.record({
  tailMs: fc.nat(UNSYNCED_MS),
  tail: fc.constantFrom('cut', 'zeroed'),
  indexKept: fc.constantFrom(0, 0.1, 0.5, 0.9, 1),
})
const kills = fc.sample<Kill>(
  fc.oneof(
    fc.record({ victim: fc.constantFrom('runtime', 'drivers', 'both'), afterMs }),
    fc.record({ victim: fc.constant('both'), afterMs, powerCut }),
  ),
  { seed: 6, numRuns: TVS * KILLS_EACH, unbiased: true },
)

t.setTimeout(30 * 60_000)
t.jobs = TVS
for (let first = 0; first < kills.length; first += KILLS_EACH) {
  void t.test(`recordings survive kills ${first + 1} to ${first + KILLS_EACH}`, { timeout: 0 }, async (t) => {
    const set = await RecordingTv.start(t)
    const lossesMs: number[] = []
    for (const [index, kill] of kills.slice(first, first + KILLS_EACH).entries()) {
      if (index % KILLS_PER_RECORDING === 0) {
        if (index > 0) await set.tv.call('recordings.stop', { recording: set.id })
        await set.record()
      }
      await t.test(JSON.stringify(kill), { timeout: 0 }, async (t) => void lossesMs.push(await set.survive(t, kill)))
    }
    t.equal((await set.tv.call('recordings.list', {})).length, Math.ceil(KILLS_EACH / KILLS_PER_RECORDING))
    t.comment(`the most lost was ${Math.round(Math.max(...lossesMs))} ms`)
  })
}
