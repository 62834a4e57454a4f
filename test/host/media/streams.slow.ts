import assert from 'node:assert/strict'
import { createSocket } from 'node:dgram'
import { once } from 'node:events'
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { after, test } from 'node:test'
import type { StreamHostEvents } from '../../../runtime/protocol/streams.ts'
import { until } from '../../fixtures/until.ts'
import { startScreen } from './screen.ts'
import { startSite } from './site.ts'

const RING_BYTES = 188 * 4096
const site = await startSite()

const write = (name: string, text: string) => writeFileSync(join(site.folder, name), text)
const HLS = '-f hls -hls_time 2 -hls_playlist_type vod'
site.ffmpeg(
  '-f lavfi -i testsrc2=size=160x90:duration=60 -f lavfi -i sine=duration=60 -g 25 -sc_threshold 0 -b:v 200k -preset superfast -b:a 32k a.mp4',
)
write('key', '0123456789abcdef')
write('key.txt', 'key\nkey\n')
site.ffmpeg('-i a.mp4 -c copy a.ts')
site.ffmpeg(`-i a.mp4 -c copy ${HLS} plain.m3u8`)
site.ffmpeg(`-i a.mp4 -c copy ${HLS} -hls_flags single_file ranges.m3u8`)
site.ffmpeg(`-i a.mp4 -c copy ${HLS} -hls_key_info_file key.txt secret.m3u8`)
site.ffmpeg(`-i a.mp4 -c copy ${HLS} -hls_segment_type fmp4 fragments.m3u8`)
site.ffmpeg(`-i a.mp4 -an -c copy ${HLS} picture.m3u8`)
site.ffmpeg(`-i a.mp4 -vn -c copy ${HLS} english.m3u8`)
site.ffmpeg(`-i a.mp4 -vn -c:a mp2 ${HLS} french.m3u8`)
site.ffmpeg(`-i a.mp4 -t 4 -s 320x180 -g 25 -preset ultrafast -c:a copy ${HLS} large.m3u8`)
site.ffmpeg('-i a.mp4 -c copy -seg_duration 2 timeline.mpd')
site.ffmpeg('-i a.mp4 -c copy -seg_duration 2 -single_file 1 list.mpd')
site.ffmpeg('-i a.mp4 -vn -c:a mp2 a.mp2')
site.ffmpeg('-i a.mp4 -an -c copy -movflags dash+global_sidx+frag_keyframe picture.mp4')
site.ffmpeg('-i a.mp4 -vn -c copy -movflags dash+global_sidx -frag_duration 2000000 sound.mp4')
write(
  'base.mpd',
  `<MPD type="static" mediaPresentationDuration="PT60S"><Period>
  <AdaptationSet mimeType="video/mp4"><Representation id="v"><BaseURL>picture.mp4</BaseURL></Representation></AdaptationSet>
  <AdaptationSet mimeType="audio/mp4"><Representation id="a"><BaseURL>sound.mp4</BaseURL></Representation></AdaptationSet>
  </Period></MPD>`,
)
write(
  'master.m3u8',
  `#EXTM3U
#EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="a",NAME="English",LANGUAGE="en",DEFAULT=YES,URI="english.m3u8"
#EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="a",NAME="French",LANGUAGE="fr",URI="french.m3u8"
#EXT-X-STREAM-INF:BANDWIDTH=900000,AUDIO="a"\nmissing.m3u8
#EXT-X-STREAM-INF:BANDWIDTH=200000,AUDIO="a"\npicture.m3u8`,
)

const screen = await startScreen({ patience: { silenceMs: 5000, retryDelaysMs: [1, 1] }, ringBytes: RING_BYTES })
after(() => screen.stop().then(site.stop))

const plays = (...kinds: ('video' | 'audio')[]) =>
  until(`${kinds.join(' and ')} playing`, async () => {
    const status = await screen.status()
    return kinds.every((kind) => status[kind] === 'playing')
  })
const listOf = (names: string[], first = 0) =>
  `#EXTM3U\n#EXT-X-TARGETDURATION:2\n#EXT-X-MEDIA-SEQUENCE:${first}\n${names.map((name) => (name.startsWith('#') ? name : `#EXTINF:2,\n${name}`)).join('\n')}\n`

const HLS_NAMES = ['plain', 'ranges', 'secret', 'fragments', 'master'].map((name) => `${name}.m3u8`)
for (const name of ['a.ts', ...HLS_NAMES, 'timeline.mpd', 'list.mpd', 'base.mpd', 'a.mp4', 'a.mp2'])
  test(`${name} plays, is sought in both ways, and ends`, async () => {
    const { durationMs, isLive } = await screen.play(site.url(name))
    assert.ok(!isLive && Math.abs(durationMs - 60_000) < 300, `it lasts ${durationMs} ms`)
    await (name === 'a.mp2' ? plays('audio') : plays('video', 'audio'))
    for (const targetMs of [45_500, 5500]) {
      await screen.move(0, targetMs)
      const { positionMs } = await screen.reported('a still', ({ state }) => state === 'paused')
      assert.ok(positionMs <= targetMs && positionMs > targetMs - 700, `${targetMs} led to ${positionMs}`)
    }
    await screen.move(1, 59_500)
    const { positionMs } = await screen.reported('the end', ({ state }) => state === 'ended')
    assert.ok(Math.abs(positionMs - 60_000) < 300, `it ended at ${positionMs}`)
  })

test('the spool stays within its size, and is deleted on closing', async () => {
  await screen.play(site.url('a.ts'))
  await screen.reported('a full buffer', ({ buffered }) => buffered.toMs > 8000)
  await screen.move(1, 8000)
  const { buffered } = await screen.reported('more', ({ buffered }) => buffered.toMs > 16_000)
  assert.ok(buffered.toMs < 30_000)
  for (const name of readdirSync(screen.folder)) assert.ok(statSync(join(screen.folder, name)).size <= RING_BYTES)
  await screen.close()
  assert.deepEqual(readdirSync(screen.folder), [])
})

test('another language goes on from the same place', async () => {
  const { tracks } = await screen.play(site.url('master.m3u8'), { positionMs: 20_000 })
  await screen.select('audio', tracks.find(({ language }) => language === 'fr').id)
  const { programme, positionMs } = await screen.reported('new tracks', ({ programme }) => programme)
  assert.match(programme.tracks[1].codec, /^mp/)
  assert.ok(positionMs >= 19_000 && positionMs < 30_000)
  await plays('video', 'audio')
})

test('a discontinuity to another picture size plays through', async () => {
  write('joined.m3u8', listOf(['plain7.ts', '#EXT-X-DISCONTINUITY', 'large0.ts', '#EXT-X-ENDLIST']))
  await screen.play(site.url('joined.m3u8'), { positionMs: 1000 })
  const { positionMs } = await screen.reported('the end', ({ state }) => state === 'ended')
  assert.equal((await screen.status()).width, 320)
  assert.ok(Math.abs(positionMs - 4000) < 200)
})

test('a starved stream says that it is buffering, and steps down to a lower rate', async () => {
  write('ladder.m3u8', '#EXTM3U\n#EXT-X-STREAM-INF:BANDWIDTH=9\nslow.m3u8\n#EXT-X-STREAM-INF:BANDWIDTH=1\nplain.m3u8')
  write('slow.m3u8', listOf(['large0.ts', 'never.ts', '#EXT-X-ENDLIST']))
  site.routes.set('/never.ts', () => {})
  await screen.play(site.url('ladder.m3u8'), { positionMs: 1000 })
  await screen.reported('buffering', ({ state }) => state === 'buffering')
  await screen.reported('playing on', ({ state, positionMs }) => state === 'playing' && positionMs > 2200)
  assert.equal((await screen.status()).width, 160)
})

test('a live playlist is joined three segments from its end, and followed past a lost one', async () => {
  let first = 0
  site.routes.set('/live.m3u8', (_, response) => {
    const names = [0, 1, 2, 3, 4].map((index) => (first + index === 5 ? 'lost.ts' : `plain${first + index}.ts`))
    response.end(listOf(names, first))
    first += 2
  })
  site.requests.length = 0
  assert.equal((await screen.play(site.url('live.m3u8'))).isLive, true)
  await until('a new segment', () => site.requests.includes('/plain6.ts'))
  const segments = site.requests.filter((path) => path.endsWith('.ts'))
  assert.deepEqual(segments.slice(0, 5), ['/plain2.ts', '/plain3.ts', '/plain4.ts', '/lost.ts', '/plain6.ts'])
  await plays('video', 'audio')
})

test('live DASH is joined by the clock', async () => {
  const sets = ['video', 'audio'].map(
    (kind, id) => `<AdaptationSet mimeType="${kind}/mp4"><Representation id="${id}"><SegmentTemplate duration="2"
      initialization="init-stream${id}.m4s" media="chunk-stream${id}-$Number%05d$.m4s"/></Representation></AdaptationSet>`,
  )
  const since = new Date(Date.now() - 20_000).toISOString()
  write(
    'live.mpd',
    `<MPD type="dynamic" availabilityStartTime="${since}"><Period start="PT0S">${sets.join('')}</Period></MPD>`,
  )
  site.requests.length = 0
  assert.equal((await screen.play(site.url('live.mpd'))).isLive, true)
  await plays('video', 'audio')
  await until('a later segment', () => site.requests.includes('/chunk-stream0-00011.m4s'))
  assert.ok(!site.requests.includes('/chunk-stream0-00007.m4s'))
})

test('a live stream that is cut off is joined again', async () => {
  let connections = 0
  site.routes.set('/channel', (_, response) => {
    response.write(site.read(`plain${connections}.ts`))
    if (!connections++) response.end()
  })
  assert.equal((await screen.play(site.url('channel'))).isLive, true)
  await screen.reported('both parts', ({ buffered }) => buffered.toMs > 3500)
})

test('internet radio plays', async () => {
  site.routes.set('/radio', (_, response) => response.writeHead(200, { 'icy-name': 'A' }).write(site.read('a.mp2')))
  assert.equal((await screen.play(site.url('radio'))).isLive, true)
  await plays('audio')
})

test('what came before a fault is played, and a move then tries again', async () => {
  write('holed.m3u8', listOf(['plain0.ts', 'late.ts', '#EXT-X-ENDLIST']))
  await screen.play(site.url('holed.m3u8'), { positionMs: 1000 })
  const { failure, positionMs } = await screen.reported('the fault', ({ state }) => state === 'failed')
  assert.deepEqual(failure, { kind: 'network', message: `${site.host} answered with status 404` })
  assert.ok(positionMs > 1800)
  site.routes.set('/late.ts', (_, response) => response.end(site.read('plain1.ts')))
  await screen.move(1)
  await screen.reported('the end', ({ state }) => state === 'ended')
})

for (const scheme of ['udp', 'rtp'])
  test(`${scheme} datagrams play`, async (t) => {
    const free = createSocket('udp4').bind(0, '127.0.0.1')
    await once(free, 'listening')
    const { port } = free.address()
    free.close()
    const sender = createSocket('udp4')
    const bytes = site.read('a.ts')
    let count = 0
    const timer = setInterval(() => {
      const header = Buffer.alloc(scheme === 'rtp' ? 12 : 0, Buffer.of(0x80, 33, count >> 8, count))
      sender.send([header, bytes.subarray(count * 1316, ++count * 1316)], port, '127.0.0.1')
    }, 10)
    t.after(() => void (clearInterval(timer), sender.close()))
    await screen.play(`${scheme}://@127.0.0.1:${port}`, { access: { hosts: [`127.0.0.1:${port}`] } })
    await plays('video', 'audio')
  })

test('WebVTT is shown when its time comes, and cleared', async () => {
  write('a.vtt', 'WEBVTT\n\n00:30.000 --> 00:45.000\nHello\n<i>there</i>\n')
  const { tracks } = await screen.play(site.url('a.ts'), { subtitles: [{ url: site.url('a.vtt') }] })
  await screen.select('subtitles', tracks[0].id)
  assert.deepEqual(screen.subtitles, [])
  await screen.move(1, 29_500)
  await until('the cue', () => screen.subtitles.length)
  await screen.select('subtitles', null)
  assert.deepEqual(screen.subtitles, ['Hello|there', ''])
})

test('a URL is recorded to a tape that holds all of it', async () => {
  const tape = { kind: 'recording', id: 1 } as const
  const ended = new Promise<StreamHostEvents['stream.recorded']>((resolve) =>
    screen.streams.on('stream.recorded', resolve),
  )
  await screen.streams.services['stream.record']({ tape, url: site.url('secret.m3u8'), access: 'viewer' })
  assert.deepEqual(await ended, { tape })
  await screen.tapes.services['tape.stop']({ tape })
  const segments = Array.from({ length: 30 }, (_, index) => site.read(`plain${index}.ts`))
  assert.ok(readFileSync(join(screen.folder, 'recording1.ts')).equals(Buffer.concat(segments)))
})

test('closing a stream whose server is silent ends its opening', async () => {
  site.routes.set('/silent', () => {})
  const refused = assert.rejects(screen.play(site.url('silent')), { name: 'AbortError' })
  await until('the request', () => site.requests.includes('/silent'))
  await screen.close()
  await refused
})
