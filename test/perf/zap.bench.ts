import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { setTimeout as pause } from 'node:timers/promises'
import { startSimulator } from '../../runtime/bench/simulator.ts'
import { scratchFolder } from '../fixtures/scratch.ts'
import { median, percentile, type Figure } from './measure.ts'
import { keyToPicture } from './zap/key-to-picture.ts'

const CHANGES = 80
/** Every frame is a key frame, so the wait is known: one frame to arrive, and up to one more for it to start. */
const FRAME_MS = 20

function allKeyFrames(folder: string, name: string, encoding: string) {
  const path = join(folder, `${name}.ts`)
  const source = `-v error -f lavfi -i testsrc2=size=1280x720:rate=${1000 / FRAME_MS}:duration=4`
  execFileSync('ffmpeg', [...`${source} -g 1 -bf 0 -b:v 8M ${encoding} -pcr_period ${FRAME_MS}`.split(' '), path])
  return path
}

export default async function zap(): Promise<Figure[]> {
  const folder = scratchFolder()
  const captures = [
    allKeyFrames(folder, 'mpeg2', '-c:v mpeg2video'),
    allKeyFrames(folder, 'h264', '-c:v libx264 -preset veryfast'),
  ]
  // With one tuner, nothing is held ready and every change has to lock.
  const { tv, stop } = await startSimulator({ captures, tuners: 1, isThrowAway: true, log: console.error })
  await tv.api.call('setup.await', {})
  await tv.api.call('sessions.awaitPicture', { session: 0 })

  const overheads: number[] = []
  for (let change = 0; change < CHANGES; change++) {
    await pause(200 + ((change * 7) % FRAME_MS))
    const totalMs = await keyToPicture(tv, 'ChannelUp')
    overheads.push(totalMs - (await tv.drivers.call('tuner.status', { tuner: 0 })).lockTimeMs - FRAME_MS)
  }
  await stop()
  const what = 'key to picture, beyond lock time and the shortest key-frame wait, 95th percentile'
  return [
    {
      what,
      value: percentile(overheads, 0.95),
      unit: 'ms',
      atMost: 50,
      detail: `median ${median(overheads).toFixed(0)} ms`,
    },
  ]
}
