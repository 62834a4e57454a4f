import t from 'tap'
import { Timeline } from '../../../runtime/bench/page/client/timeline.ts'

/** Feeds a block every 20 ms for `seconds`, and gives how long after its arrival the last one is due. */
function lastWaitMs(timeline: Timeline, seconds: number, arrivalMs: (stampMs: number) => number) {
  const endMs = seconds * 1000
  for (let stampMs = 0; stampMs <= endMs; stampMs += 20) timeline.noteArrival(stampMs * 1000, arrivalMs(stampMs))
  return Math.round(timeline.dueMs(endMs * 1000) - arrivalMs(endMs))
}

t.test('a block that is held up keeps its place in time', async (t) => {
  t.equal(
    lastWaitMs(new Timeline(), 1, (ms) => 5000 + ms + (ms === 1000 ? 70 : 0)),
    30,
  )
})

t.test('an hour of drift between the clocks neither drains nor swells the buffer', async (t) => {
  for (const rate of [0.9999, 1.0001])
    t.equal(
      lastWaitMs(new Timeline(), 3600, (ms) => ms * rate),
      100,
    )
})

t.test('a jump of either clock is followed at once', async (t) => {
  for (const jumpMs of [-60_000, 60_000])
    t.equal(
      lastWaitMs(new Timeline(), 1, (ms) => ms + (ms === 1000 ? jumpMs : 0)),
      100,
    )
})
