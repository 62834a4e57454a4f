import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { setTimeout as pause } from 'node:timers/promises'
import { startDaemon } from '../../runtime/host/drivers/daemon.ts'
import { DriverLink } from '../../runtime/host/drivers/link.ts'
import { BOARD } from '../drivers/rig.ts'
import { scratchFolder } from '../fixtures/scratch.ts'
import { startDeck } from '../host/player/deck.ts'
import { median, percentile, type Figure } from './measure.ts'

const SEEKS = 40
const CLIP_SECONDS = 4
const GOLDEN_RATIO = 0.618034

const ffmpeg = (options: string, ...paths: string[]) =>
  execFileSync('ffmpeg', [...`-v error ${options}`.split(' '), ...paths])

/** A clip of H.264 with a key frame a second, repeated for so many seconds. */
function record(path: string, size: string, bitRate: string, seconds: number) {
  const clip = `${path}.mp4`
  ffmpeg(`-f lavfi -i testsrc2=size=${size}:duration=${CLIP_SECONDS} -g 25 -b:v ${bitRate} -preset superfast`, clip)
  ffmpeg(`-stream_loop ${seconds / CLIP_SECONDS - 1} -i`, clip, '-c', 'copy', path)
  return path
}

/** From the call, while it plays, until the decoder has put out the new picture. */
async function timeSeeks(link: DriverLink, path: string) {
  const deck = await startDeck(link, path)
  const times: number[] = []
  for (let seek = 0; seek < SEEKS; seek++) {
    const start = performance.now()
    await deck.move(1, ((seek * GOLDEN_RATIO) % 1) * (deck.extent.toMs - 2000))
    while (!(await link.call('decoder.status', { decoder: 0 })).pictures) await pause(1)
    times.push(performance.now() - start)
    await pause(100)
  }
  await deck.stop()
  return times
}

export default async function seek(): Promise<Figure[]> {
  const folder = scratchFolder()
  const daemon = await startDaemon(BOARD)
  const link = new DriverLink(daemon.address)
  const broadcast = await timeSeeks(link, record(join(folder, 'broadcast.ts'), '1920x1080', '15M', 60))
  // A low rate keeps four hours small; the index is as long as at any other.
  const short = await timeSeeks(link, record(join(folder, 'short.ts'), '720x576', '100k', 60))
  const long = await timeSeeks(link, record(join(folder, 'long.ts'), '720x576', '100k', 4 * 3600))
  await daemon.stop()
  const toPicture = (what: string, times: number[]): Figure => ({
    what: `seek to picture in ${what}, 95th percentile`,
    value: percentile(times, 0.95),
    unit: 'ms',
    atMost: 150,
    detail: `median ${median(times).toFixed(0)} ms`,
  })
  return [
    toPicture('1080p at 15 Mbit/s', broadcast),
    toPicture('four hours', long),
    {
      what: 'median seek in four hours, over that in one minute',
      value: median(long) / median(short),
      unit: 'times',
      atMost: 1.25,
      detail: `${median(long).toFixed(1)} ms and ${median(short).toFixed(1)} ms`,
    },
  ]
}
