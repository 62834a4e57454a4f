// From a broadcast channel to the first picture of an IPTV one, beside FFmpeg's first frame of the same URL.

import { writeFileSync } from 'node:fs'
import type { RequestListener } from 'node:http'
import { join } from 'node:path'
import { setTimeout as pause } from 'node:timers/promises'
import { startTv } from '../../runtime/bench/index.ts'
import { startSite } from '../host/media/site.ts'
import { ffmpegMs } from './first-frame.ts'
import { median, type Figure } from './measure.ts'

const ROUNDS = 7
const SECONDS = 12
const FIRST_NUMBER = 501
/** So that FFmpeg does not share the processor with what follows a tune. */
const SETTLE_MS = 1000
const PACE_MS = 20
const FORMATS = {
  'HLS in TS': 'plain.m3u8',
  'HLS in fMP4': 'fragments.m3u8',
  DASH: 'film.mpd',
  MP4: 'film.mp4',
  'a TS file': 'film.ts',
  'live TS': 'live.ts',
}

type Site = Awaited<ReturnType<typeof startSite>>

/** Sends a stream at its own pace, from a key frame. */
function paced(stream: Buffer): RequestListener {
  return (_, response) => {
    const startedMs = performance.now()
    let sent = 0
    const timer = setInterval(() => {
      const due = Math.floor((stream.length * (performance.now() - startedMs)) / (SECONDS * 1000))
      response.write(stream.subarray(sent, (sent = due)))
    }, PACE_MS)
    response.on('close', () => clearInterval(timer))
  }
}

function makeChannels(site: Site): string {
  const source = `-f lavfi -i testsrc2=size=1280x720:duration=${SECONDS} -f lavfi -i sine=r=48000:d=${SECONDS}`
  const hls = '-hls_time 2 -hls_playlist_type vod'
  site.ffmpeg(`${source} -preset superfast -g 50 -sc_threshold 0 -b:v 3M film.mp4`)
  for (const output of [
    `${hls} plain.m3u8`,
    `${hls} -hls_segment_type fmp4 fragments.m3u8`,
    '-seg_duration 2 film.mpd',
    'film.ts',
  ])
    site.ffmpeg(`-i film.mp4 -c copy ${output}`)
  site.routes.set('/live.ts', paced(site.read('film.ts')))
  const entries = Object.values(FORMATS).map(
    (name, index) => `#EXTINF:-1 tvg-chno=${FIRST_NUMBER + index},${name}\n${site.url(name)}\n`,
  )
  const playlist = join(site.folder, 'list.m3u')
  writeFileSync(playlist, `#EXTM3U\n${entries.join('')}`)
  return playlist
}

export default async function iptvTune(): Promise<Figure[]> {
  const site = await startSite()
  const tv = await startTv({ playlist: makeChannels(site) })
  try {
    const [broadcast] = await tv.scan()
    const figures: Figure[] = []
    for (const [index, [format, name]] of Object.entries(FORMATS).entries()) {
      const [ours, theirs]: number[][] = [[], []]
      for (let round = 0; round < ROUNDS; round++) {
        await tv.tune(broadcast.number)
        await pause(SETTLE_MS)
        theirs.push(await ffmpegMs(site.url(name)))
        const startedMs = performance.now()
        await tv.tune(FIRST_NUMBER + index)
        ours.push(performance.now() - startedMs)
      }
      const [tuneMs, firstMs, peerMs] = [median(ours), ours[0], median(theirs)].map(Math.round)
      figures.push({
        what: `tune to ${format}, beside FFmpeg's first frame`,
        value: median(ours) / median(theirs),
        unit: '×',
        atMost: 1,
        detail: `${tuneMs} ms, and ${firstMs} ms the first time; FFmpeg ${peerMs} ms`,
      })
    }
    return figures
  } finally {
    await tv.stop()
    site.stop()
  }
}
