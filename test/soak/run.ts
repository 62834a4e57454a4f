// `npm run test:soak -- [CHANGES [SEED]]`. docs/survival.md describes it.

import assert from 'node:assert/strict'
import { startTv, type Tv } from '../../runtime/bench/index.ts'
import { scratchFolder } from '../fixtures/scratch.ts'
import { median, pssMb } from '../perf/measure.ts'
import { Viewer } from './viewer.ts'

const CHANGES_A_ROUND = 100
const MIN_CHANGES = 500
const MAX_GROWTH = 0.05
const WARM_UP = 0.2

const [changes = 10_000, seed = 11] = process.argv.slice(2).map(Number)
if (!Number.isInteger(changes) || changes < MIN_CHANGES || !Number.isInteger(seed) || seed < 1 || seed > 1e9) {
  console.error(`Give a number of channel changes from ${MIN_CHANGES} up, and then a seed from 1 to 1000000000`)
  process.exit(2)
}

async function sample(tv: Tv) {
  const { processes, heapBytes } = await tv.health()
  return {
    runtimeMb: pssMb(tv.pids.runtime),
    driversMb: pssMb(tv.pids.drivers),
    heapMb: heapBytes / 2 ** 20,
    runtimeFiles: processes.runtime?.openFiles ?? NaN,
    driversFiles: processes.drivers?.openFiles ?? NaN,
  }
}

type Sample = Awaited<ReturnType<typeof sample>>

function judge(warm: Sample[], last: Sample[]): void {
  const [before, after] = [warm, last].map((some) =>
    median(some.map(({ runtimeMb, driversMb }) => runtimeMb + driversMb)),
  )
  const growth = after / before - 1
  console.log(
    `Memory: ${before.toFixed(1)} MB after warm-up, ${after.toFixed(1)} MB at the end, ${(100 * growth).toFixed(1)}%`,
  )
  // An idle tuner or a prediction holds a socket for a while, so the count varies even without a leak.
  for (const name of ['runtimeFiles', 'driversFiles'] as const) {
    const [most, usual] = [Math.max(...warm.map((each) => each[name])), median(last.map((each) => each[name]))]
    assert.ok(usual <= most, `Descriptors leak: ${name} went from at most ${most} to ${usual}`)
  }
  assert.ok(growth <= MAX_GROWTH, `Memory grew by more than ${100 * MAX_GROWTH}%`)
}

const dataDir = scratchFolder()
const tv = await startTv({ dataDir, cam: {} })
try {
  const viewer = new Viewer(tv, await tv.scan(), dataDir, seed)
  const rounds = Math.ceil(changes / CHANGES_A_ROUND)
  const warmRounds = Math.ceil(rounds * WARM_UP)
  const samples: Sample[] = []
  for (let round = 0; round < rounds; round++) {
    // A restart would hide a leak, so there is none in the second half, or just before the level is taken.
    await viewer.round(CHANGES_A_ROUND, round < warmRounds / 4 || (round >= warmRounds && round < rounds / 2))
    const { core, drivers } = viewer.done
    assert.deepEqual((await tv.health()).restarts, { core, drivers, liveTv: core }, 'A part crashed by itself')
    samples.push(await sample(tv))
    const figures = Object.entries({ ...viewer.done, ...samples[round] })
    const line = figures.map(([name, value]) => `${name} ${Math.round(value)}`).join(', ')
    console.log(`${Math.round(process.uptime())} s: ${line}`)
  }
  const span = Math.ceil(warmRounds / 2)
  judge(samples.slice(warmRounds - span, warmRounds), samples.slice(-span))
  console.log(`It survived ${viewer.done.changes} channel changes, with seed ${seed}.`)
} finally {
  await tv.stop()
}
