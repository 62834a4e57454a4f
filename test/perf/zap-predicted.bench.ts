import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { join } from 'node:path'
import { setTimeout as pause } from 'node:timers/promises'
import { startSimulator } from '../../runtime/bench/simulator.ts'
import { readRoute } from '../../runtime/host/drivers/link.ts'
import type { Television } from '../../runtime/host/television.ts'
import { ALL_PIDS } from '../../runtime/protocol/drivers.ts'
import { scratchFolder } from '../fixtures/scratch.ts'
import { median, percentile, type Figure } from './measure.ts'
import { keyToPicture } from './zap/key-to-picture.ts'

const CHANGES = 42
const PEER_RUNS = 12
/** Long enough for the spare tuner to lock and meet a key frame. */
const DWELL_MS = 1400
const PEER_START_UP_MS = 700
const PEER_ROUTE = 2 ** 31

/** A multiplex each, with key frames as far apart as broadcasters put them. */
const CHANNELS = [
  { size: '720x576', encoding: '-c:v mpeg2video -g 12 -b:v 4M -flags +ildct+ilme' },
  { size: '1280x720', encoding: '-c:v libx264 -preset superfast -g 25 -b:v 4M' },
  { size: '1920x1080', encoding: '-c:v libx264 -preset superfast -g 25 -b:v 6M' },
]

function encode(folder: string, { size, encoding }: (typeof CHANNELS)[number]): string {
  const path = join(folder, `${size}.ts`)
  const sources = `-v error -f lavfi -i testsrc2=size=${size}:rate=25 -f lavfi -i sine=r=48000 -t 3`
  execFileSync('ffmpeg', [...`${sources} -bf 2 ${encoding}`.split(' '), path])
  return path
}

/**
 * FFmpeg at its best: already running, told the format, not probing, and piped what a locked tuner receives.
 * Without probing it now and then finds no picture, and such a run gives no time.
 */
async function ffmpegFirstFrame(tv: Television, waitMs: number): Promise<number[]> {
  const [{ tuner }] = await tv.api.call('sessions.list', {})
  const input = '-v quiet -analyzeduration 1 -threads 1 -f mpegts -i -'
  const output = '-map 0:v:0 -frames:v 1 -fps_mode passthrough -s 16x16 -sws_flags neighbor -f rawvideo -'
  const ffmpeg = spawn('ffmpeg', `${input} ${output}`.split(' '), { timeout: 10_000, killSignal: 'SIGKILL' })
  const closed = once(ffmpeg, 'close')
  // It leaves at its first frame, with packets still on their way.
  ffmpeg.stdin.on('error', () => {})
  await pause(waitMs)
  await tv.drivers.call('demux.open', { route: PEER_ROUTE, tuner, pids: [ALL_PIDS], sink: 'host' })
  const joinedMs = performance.now()
  const socket = readRoute(tv.drivers.address, PEER_ROUTE, (block) => ffmpeg.stdin.write(Buffer.from(block)))
  try {
    const hasFrame = await Promise.race([once(ffmpeg.stdout, 'data').then(() => true), closed.then(() => false)])
    return hasFrame ? [performance.now() - joinedMs] : []
  } finally {
    socket.destroy()
    ffmpeg.kill('SIGKILL')
    await tv.drivers.call('demux.close', { route: PEER_ROUTE })
  }
}

/** Spreads the moments evenly over a second's group of pictures. */
const phaseMs = (run: number) => (run * 618) % 1000

export default async function zapPredicted(): Promise<Figure[]> {
  const folder = scratchFolder()
  const captures = CHANNELS.map((channel) => encode(folder, channel))
  const { tv, stop } = await startSimulator({ captures, tuners: 2, isThrowAway: true, log: console.error })
  const ours: number[] = []
  const theirs: number[] = []
  try {
    await tv.api.call('setup.await', {})
    await tv.api.call('sessions.awaitPicture', { session: 0 })
    for (let change = 0; change < CHANGES; change++) {
      const dwell = pause(DWELL_MS + phaseMs(change) / 2)
      if (change < PEER_RUNS) theirs.push(...(await ffmpegFirstFrame(tv, PEER_START_UP_MS + phaseMs(change))))
      await dwell
      ours.push(await keyToPicture(tv, 'ChannelUp'))
    }
  } finally {
    await stop()
  }
  const medians = CHANNELS.map((_, turn) => median(ours.filter((_, change) => change % CHANNELS.length === turn)))
  return [
    {
      what: 'predicted change, key to picture, 95th percentile',
      value: percentile(ours, 0.95),
      unit: 'ms',
      atMost: 100,
      detail: `medians by channel ${medians.map((ms) => ms.toFixed(0)).join(', ')} ms`,
    },
    {
      what: "predicted change against FFmpeg's first frame, medians",
      value: median(theirs) / median(ours),
      unit: 'times as fast',
      atLeast: 5,
      detail: `${median(ours).toFixed(0)} ms against ${median(theirs).toFixed(0)} ms, from ${theirs.length} of its ${PEER_RUNS} runs`,
    },
  ]
}
