// Casting, as npm's castv2-client sees it: commands, a load beside FFmpeg, and what the receiver costs.

import { setTimeout as pause } from 'node:timers/promises'
import { startTv, type Tv } from '../../runtime/bench/index.ts'
import { startSite } from '../host/media/site.ts'
import { connectSender, film } from '../system/senders/castv2.ts'
import { ffmpegMs } from './first-frame.ts'
import { median, percentile, pssMb, type Figure } from './measure.ts'

const SENDERS = 32
const COMMANDS = 320
const COMMAND_GAP_MS = 25
const LOADS = 7
const BOOTS = 3
const SETTLE_MS = 1000
const FORMATS = { MP4: 'film.mp4', HLS: 'film.m3u8' }

/** The senders take turns to pause and play. The time is until the last of them has the status. */
async function commands(tv: Tv, url: string): Promise<Figure> {
  const senders = []
  for (let count = 0; count < SENDERS; count++) senders.push(await connectSender(tv))
  const remotes = [await senders[0].launch()]
  await remotes[0].ask('load', film(url), { autoplay: true })
  await remotes[0].hears('PLAYING')
  for (const sender of senders.slice(1)) remotes.push(await sender.join())
  for (const remote of remotes) await remote.ask('getStatus')
  const times: number[] = []
  for (let count = 0; count < COMMANDS; count++) {
    const isPause = count % 2 === 0
    const heard = remotes.map(
      ({ application }) =>
        new Promise<void>((resolve) =>
          application.on('status', function hear({ playerState }: { playerState: string }) {
            if ((playerState === 'PAUSED') !== isPause) return
            application.off('status', hear)
            resolve()
          }),
        ),
    )
    const startedMs = performance.now()
    await Promise.all([remotes[count % SENDERS].ask(isPause ? 'pause' : 'play'), ...heard])
    times.push(performance.now() - startedMs)
    await pause(COMMAND_GAP_MS)
  }
  await senders[0].ask('stop', remotes[0].application)
  for (const sender of senders) sender.vanish()
  return {
    what: `a command to its status at all ${SENDERS} senders, 95th percentile`,
    value: percentile(times, 0.95),
    unit: 'ms',
    atMost: 20,
    detail: `median ${median(times).toFixed(1)} ms`,
  }
}

/** Each load is the first of a receiver that has just been launched over live TV. */
async function load(tv: Tv, format: string, url: string): Promise<Figure> {
  const sender = await connectSender(tv)
  const [launches, ours, theirs]: number[][] = [[], [], []]
  for (let round = 0; round < LOADS; round++) {
    await pause(SETTLE_MS)
    theirs.push(await ffmpegMs(url))
    const launchedMs = performance.now()
    const remote = await sender.launch()
    const startedMs = performance.now()
    await remote.ask('load', film(url), { autoplay: true })
    await tv.call('sessions.awaitPicture', { session: 0 })
    ours.push(performance.now() - startedMs)
    launches.push(startedMs - launchedMs)
    await sender.ask('stop', remote.application)
  }
  sender.vanish()
  const [launchMs, loadMs, peerMs] = [launches, ours, theirs].map((times) => Math.round(median(times)))
  return {
    what: `load of ${format} to its first picture, less FFmpeg's first frame`,
    value: loadMs - peerMs,
    unit: 'ms',
    atMost: 100,
    detail: `${loadMs} ms, after a launch of ${launchMs} ms; FFmpeg ${peerMs} ms`,
  }
}

async function memory(): Promise<Figure> {
  const [off, on]: number[][] = [[], []]
  for (let round = 0; round < 2 * BOOTS; round++) {
    const cast = round % 2 === 1
    const tv = await startTv({ cast })
    await tv.tune((await tv.scan())[0].number)
    await pause(2 * SETTLE_MS)
    ;(cast ? on : off).push(pssMb(tv.pids.runtime))
    await tv.stop()
  }
  return {
    what: 'PSS of the runtime with casting on, less with it off',
    value: median(on) - median(off),
    unit: 'MB',
    detail: `${median(on).toFixed(1)} MB on, ${median(off).toFixed(1)} MB off`,
  }
}

export default async function cast(): Promise<Figure[]> {
  const site = await startSite()
  const source = '-f lavfi -i testsrc2=size=1280x720:duration=30 -f lavfi -i sine=r=48000:d=30'
  site.ffmpeg(`${source} -preset superfast -g 50 -sc_threshold 0 -b:v 3M film.mp4`)
  site.ffmpeg('-i film.mp4 -c copy -hls_time 2 -hls_playlist_type vod film.m3u8')
  const figures: Figure[] = []
  const tv = await startTv({ cast: true })
  try {
    await tv.tune((await tv.scan())[0].number)
    figures.push(await commands(tv, site.url(FORMATS.MP4)))
    for (const [format, name] of Object.entries(FORMATS)) figures.push(await load(tv, format, site.url(name)))
  } finally {
    await tv.stop()
    site.stop()
  }
  return [...figures, await memory()]
}
