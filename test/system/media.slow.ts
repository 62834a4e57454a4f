// yagi:media on a whole TV, in each format, from a loopback server.

import { execFile, spawn } from 'node:child_process'
import { createSocket } from 'node:dgram'
import { once } from 'node:events'
import { readFile, writeFile } from 'node:fs/promises'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { basename, join } from 'node:path'
import { promisify } from 'node:util'
import t from 'tap'
import { startTv } from '../../runtime/bench/index.ts'
import { scratchFolder } from '../fixtures/scratch.ts'
import { pixels, untilPictureMoves, untilShown } from '../fixtures/screen.ts'
import { until } from '../fixtures/until.ts'

t.setTimeout(10 * 60_000)
const patient = { timeout: 90_000 }

const folder = scratchFolder()
const ffmpeg = (options: string) => promisify(execFile)('ffmpeg', `-v error ${options}`.split(' '), { cwd: folder })

// The film is red for its first minute, and blue for its last six seconds.
await ffmpeg(
  '-f lavfi -i color=red:320x180:25:66,drawbox=c=blue:t=fill:enable=gte(t\\,60) -f lavfi -i sine=440:r=48000:d=66 ' +
    '-c:v libx264 -preset ultrafast -g 25 -c:a aac film.mp4',
)
for (const output of [
  'film.ts',
  '-hls_time 2 -hls_playlist_type vod film.m3u8',
  '-hls_time 2 -hls_playlist_type vod -hls_segment_type fmp4 fragments.m3u8',
  '-seg_duration 2 film.mpd',
  '-vn song.m4a',
  '-vn -c:a libmp3lame song.mp3',
  '-vn -c:a flac song.flac',
])
  await ffmpeg(`-i film.mp4 -c copy ${output}`)
await writeFile(join(folder, 'film.vtt'), 'WEBVTT\n\n00:00.000 --> 01:00.000\nThe tide is out\n')
await writeFile(join(folder, 'page.html'), '<p>Not a film</p>'.repeat(100))

const server = createServer(async ({ url, headers }, response) => {
  const file = await readFile(join(folder, basename(url!))).catch(() => undefined)
  if (!file) return void response.writeHead(404).end()
  const [range, from = 0, to] = /^bytes=(\d+)-(\d*)$/.exec(headers.range ?? '') ?? []
  const part = file.subarray(Number(from), to ? Number(to) + 1 : undefined)
  if (range) response.setHeader('content-range', `bytes ${from}-${Number(from) + part.length - 1}/${file.length}`)
  response.writeHead(range ? 206 : 200, { 'accept-ranges': 'bytes', 'content-length': part.length }).end(part)
})
await once(server.listen(0, '127.0.0.1'), 'listening')
t.teardown(() => server.close().closeAllConnections())
const host = `127.0.0.1:${(server.address() as AddressInfo).port}`

const tv = await startTv()
t.teardown(() => tv.stop())
await tv.tune((await tv.scan())[0].number)

/** An app that shows its player's state, seeks to the blue part at the blue key, and ends at the back key. */
function play(url: string, options = {}, grant = 'tv') {
  const source = `
    import { MediaPlayer } from 'yagi:media'
    import { onKey, render, Text, Video, View } from 'yagi:ui'
    const player = new MediaPlayer()
    const show = () => render(
      <View width={1280} height={720} background="#202020">
        <Video stream={player} width={960} height={540} />
        <Text>{player.state}</Text>
      </View>)
    player.onstatechange = show
    onKey((key) => {
      if (key === 'ColorF3Blue') player.seek(62_000)
      if (key === 'GoBack') close()
    })
    show()
    await player.load(${JSON.stringify(url)}, ${JSON.stringify(options)})
    const { durationMs, isLive, isAudioOnly } = player.status
    console.log(isLive ? 'live' : Math.round(durationMs / 1000), isAudioOnly ? 'audio' : 'video')
    const subtitles = player.tracks.find(({ kind }) => kind === 'subtitles')
    if (subtitles) await player.selectTrack('subtitles', subtitles.id)`
  const exit = tv.exec(source, { grant, hosts: [host] })
  return {
    /** Fails with the app's own error, if it ends first. */
    until: (condition: Promise<unknown>) =>
      Promise.race([condition, exit.then(({ error }) => Promise.reject(new Error(error)))]),
    async leave() {
      await tv.remote.press('GoBack')
      const { output } = await exit
      await tv.call('sessions.awaitPicture', { session: 0 })
      await untilPictureMoves(tv)
      return output
    },
  }
}

function untilColour(colour: 'red' | 'blue') {
  return until(`the picture is ${colour}`, async () => {
    const [red, green, blue] = await pixels(tv, [200, 150, 1, 1])
    return green < 60 && (colour === 'red' ? red - blue : blue - red) > 150
  })
}

for (const file of ['film.m3u8', 'fragments.m3u8', 'film.mpd', 'film.mp4', 'film.ts']) {
  await t.test(`${file} plays, pauses, is sought, ends, and gives way to live TV`, patient, async (t) => {
    const app = play(`http://${host}/${file}`)
    await app.until(untilShown(tv, 'playing'))
    await untilColour('red')
    await tv.remote.press('MediaPause')
    await untilShown(tv, 'paused')
    await tv.remote.press('ColorF3Blue')
    await untilColour('blue')
    await tv.remote.press('MediaPlay')
    await untilShown(tv, 'ended')
    t.same(await app.leave(), ['66 video'])
  })
}

for (const file of ['song.m4a', 'song.mp3', 'song.flac']) {
  await t.test(`${file} plays from its start position to its end`, patient, async (t) => {
    const app = play(`http://${host}/${file}`, { positionMs: 61_000 })
    await app.until(untilShown(tv, 'playing'))
    await untilShown(tv, 'ended')
    t.same(await app.leave(), ['66 audio'])
  })
}

await t.test('a transport stream over UDP plays live', patient, async (t) => {
  const probe = createSocket('udp4').bind(0, '127.0.0.1')
  await once(probe, 'listening')
  const url = `udp://127.0.0.1:${probe.address().port}`
  await once(probe.close(), 'close')
  const options = `-v error -re -i film.ts -c copy -f mpegts ${url}?pkt_size=1316`
  const sender = spawn('ffmpeg', options.split(' '), { cwd: folder, stdio: 'ignore' })
  t.teardown(() => sender.kill())
  const app = play(url, {}, 'tv,system')
  await app.until(untilShown(tv, 'playing'))
  await untilColour('red')
  t.same(await app.leave(), ['live video'])
})

await t.test('side-loaded subtitles are shown, and outlast a restart of the drivers', patient, async (t) => {
  const app = play(`http://${host}/film.m3u8`, { subtitles: [{ url: `http://${host}/film.vtt` }] })
  await app.until(untilShown(tv, 'The tide is out'))
  const { drivers } = tv.pids
  process.kill(drivers, 'SIGKILL')
  await until('the drivers are back', () => tv.pids.drivers !== drivers)
  await untilColour('red')
  await untilShown(tv, 'The tide is out')
  t.same(await app.leave(), ['66 video'])
})

await t.test('what cannot be played fails with its cause, and live TV goes on', patient, async (t) => {
  const attempt = async (url: string, hosts = [host]) => {
    const source = `
      import { MediaPlayer } from 'yagi:media'
      const player = new MediaPlayer()
      await player.load(${JSON.stringify(url)}).catch(({ name }) => console.log(name, player.status.error.kind))
      close()`
    return (await tv.exec(source, { grant: 'tv', hosts })).output.join()
  }
  t.equal(await attempt(`http://${host}/missing.mp4`), 'NetworkError network')
  t.equal(await attempt(`http://${host}/page.html`), 'NotSupportedError format')
  t.equal(await attempt(`http://${host}/film.mp4`, []), 'SecurityError forbidden')
  t.equal(await attempt(`file://${folder}/film.mp4`), 'SecurityError forbidden')
  await untilPictureMoves(tv)
})
