import { setTimeout as pause } from 'node:timers/promises'
import { startTv } from '../../runtime/bench/index.ts'
import { median, pssMb, type Figure } from './measure.ts'

const SECONDS = 120
const WATCHING_SECONDS = 30

export default async function memory(): Promise<Figure[]> {
  const tv = await startTv()
  await tv.scan()
  const samples: number[] = []
  for (let second = 0; second < SECONDS; second++) {
    await tv.remote.press('ChannelUp')
    await pause(1000)
    samples.push(pssMb(tv.pids.runtime))
  }
  const watching: number[] = []
  for (let second = 0; second < WATCHING_SECONDS; second++) {
    await pause(1000)
    watching.push(pssMb(tv.pids.runtime))
  }
  const fileMb = pssMb(tv.pids.runtime, 'Pss_File')
  await tv.stop()
  const quarter = (index: number) => median(samples.slice((index * SECONDS) / 4, ((index + 1) * SECONDS) / 4))
  const detail = [0, 1, 2, 3].map((index) => quarter(index).toFixed(0)).join(', ')
  return [
    {
      what: 'peak PSS of the runtime, changing channel each second',
      value: Math.max(...samples),
      unit: 'MB',
      atMost: 170,
    },
    {
      what: 'growth from the second quarter to the last',
      value: quarter(3) - quarter(1),
      unit: 'MB',
      atMost: 5,
      detail: `${detail} MB`,
    },
    {
      what: 'PSS while watching one channel afterwards',
      value: median(watching),
      unit: 'MB',
      detail: `the aim is 120; ${fileMb.toFixed(0)} MB of it are mapped files`,
    },
  ]
}
