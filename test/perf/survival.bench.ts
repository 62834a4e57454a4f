import { setTimeout as pause } from 'node:timers/promises'
import { startTv, type Tv } from '../../runtime/bench/index.ts'
import { median, type Figure } from './measure.ts'

const FAULTS = 10
/** Restarts that follow each other closely are slowed on purpose, so each fault has a TV of its own. */
async function timeEach(recover: (tv: Tv) => Promise<unknown>) {
  const times: number[] = []
  for (let fault = 0; fault < FAULTS; fault++) {
    const tv = await startTv()
    try {
      const [{ id, number }] = await tv.scan()
      await tv.call('recordings.book', { channel: id, startMs: Date.now() })
      await tv.tune(number)
      // Spread over the time between two key frames.
      await pause(1000 + 100 * fault)
      const start = performance.now()
      await recover(tv)
      times.push(performance.now() - start)
    } finally {
      await tv.stop()
    }
  }
  return times
}

async function killDrivers(tv: Tv) {
  const { drivers } = tv.pids
  process.kill(drivers, 'SIGKILL')
  while (tv.pids.drivers === drivers || !(await tv.callDrivers('decoder.status', { decoder: 0 })).pictures)
    await pause(2)
}

async function crashCore(tv: Tv) {
  await tv.crashCore()
  await tv.call('sessions.awaitPicture', { session: 0 })
}

export default async function survival(): Promise<Figure[]> {
  const worst = (what: string, times: number[]): Figure => ({
    what: `${what}, worst of ${FAULTS}`,
    value: Math.max(...times),
    unit: 'ms',
    atMost: 2000,
    detail: `median ${median(times).toFixed(0)} ms`,
  })
  return [
    worst('daemon killed to picture, while recording', await timeEach(killDrivers)),
    worst('core fault to the picture being taken over', await timeEach(crashCore)),
  ]
}
