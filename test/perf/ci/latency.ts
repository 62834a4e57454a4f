// From the first packet of a change leaving the tuner, to an app's `scramblingchanged` handler.

import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { demoClip } from '../../../runtime/bench/demo/clips.ts'
import { multiplex, PACKET_SIZE } from '../../../runtime/bench/generator/index.ts'
import { startSimulator } from '../../../runtime/bench/simulator.ts'
import { readRoute } from '../../../runtime/host/drivers/link.ts'
import { scratchFolder } from '../../fixtures/scratch.ts'
import { until } from '../../fixtures/until.ts'
import { median, type Figure } from '../measure.ts'

const CHANGES = 16
const LOOP_MS = 1920
const VIDEO_PID = 0x101
/** Far from the numbers that the core gives its own. */
const ROUTE = 1_000_000
const APP = `const [source] = await navigator.tv.getSources()
const [tuner] = await source.getSessions()
tuner.onscramblingchanged = ({ state }) => console.log(state)`

function halfScrambled(): string {
  const path = join(scratchFolder(), 'pay.ts')
  const streams = [{ clip: demoClip('one.h264') }, { clip: demoClip('tune.aac') }]
  const services = [{ serviceId: 1, name: 'Pay', streams, scrambling: { clearMs: LOOP_MS / 2 } }]
  writeFileSync(path, multiplex({ durationMs: LOOP_MS, services }))
  return path
}

/** Notes when each scrambled and each clear stretch begins. PES headers are always clear, and so say nothing. */
function watchPackets(beganMs: Map<boolean, number>): (block: Uint8Array) => void {
  let pending = Buffer.alloc(0)
  let wasScrambled: boolean | undefined
  return (block) => {
    pending = Buffer.concat([pending, block])
    for (; pending.length >= PACKET_SIZE; pending = pending.subarray(PACKET_SIZE)) {
      const isLoneHeader = pending[1] & 0x40 && pending[3] & 0x20 && pending[4] === PACKET_SIZE - 5 - 14
      if (!(pending[3] & 0x10) || isLoneHeader) continue
      const isScrambled = pending[3] >= 0x80
      if (isScrambled !== wasScrambled) beganMs.set(isScrambled, performance.now())
      wasScrambled = isScrambled
    }
  }
}

export async function changeLatency(): Promise<Figure> {
  const captures = [halfScrambled()]
  const { tv, stop } = await startSimulator({ captures, tuners: 1, isThrowAway: true, log: console.error })
  try {
    await tv.api.call('setup.await', {})
    const beganMs = new Map<boolean, number>()
    await tv.drivers.call('demux.open', { route: ROUTE, tuner: 0, pids: [VIDEO_PID], sink: 'host' })
    readRoute(tv.drivers.address, ROUTE, watchPackets(beganMs))
    const delaysMs: number[] = []
    const log = (_: string, state: string) => delaysMs.push(performance.now() - beganMs.get(state !== 'clear'))
    void tv.run({ name: 'watcher', source: APP, permissions: ['tv'], log })
    // The first changes may have begun before the watching did.
    await until('the app has heard every change', () => delaysMs.length >= CHANGES + 2, 60_000)
    const timed = delaysMs.slice(2)
    const detail = `median ${median(timed).toFixed(0)} ms`
    return { what: 'change of scrambling to app, slowest', value: Math.max(...timed), unit: 'ms', atMost: 200, detail }
  } finally {
    await stop()
  }
}
