// Streams exactly as FFmpeg writes them, the live ones while it is writing.

import assert from 'node:assert/strict'
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { after, test } from 'node:test'
import { until } from '../../fixtures/until.ts'
import { startScreen } from './screen.ts'
import { startSite } from './site.ts'

const site = await startSite()
site.ffmpeg(
  '-f lavfi -i testsrc2=size=160x90:duration=30 -f lavfi -i sine=d=30 -g 25 -sc_threshold 0 -preset superfast a.mp4',
)
writeFileSync(join(site.folder, 'key'), '0123456789abcdef')
writeFileSync(join(site.folder, 'key.txt'), 'key\nkey\n')

const screen = await startScreen()
after(() => screen.stop().then(site.stop))

async function playsPast(timeMs: number, ...kinds: ('video' | 'audio')[]) {
  const { failure } = await screen.reported('progress', (report) => report.failure ?? report.positionMs > timeMs)
  assert.equal(failure, undefined)
  await until(`${kinds.join(' and ')} playing`, async () => {
    const status = await screen.status()
    return kinds.every((kind) => status[kind] === 'playing')
  })
}

const WINDOW = '-hls_time 1 -hls_list_size 5 -hls_flags delete_segments+program_date_time+temp_file'
for (const [name, options] of Object.entries({
  'plain.m3u8': WINDOW,
  'secret.m3u8': `${WINDOW} -hls_key_info_file key.txt`,
  'fragments.m3u8': `${WINDOW} -hls_segment_type fmp4`,
  'timeline.mpd': '-seg_duration 1 -window_size 5',
  'clock.mpd': '-seg_duration 1 -window_size 5 -use_timeline 0 -media_seg_name c$RepresentationID$-$Number$.m4s',
}))
  test(`${name} is joined as it begins, and followed`, async (t) => {
    const words = `-v error -re -i a.mp4 -c copy ${options} ${name}`.split(' ')
    const encoder = spawn('ffmpeg', words, { cwd: site.folder, stdio: 'inherit' })
    const exit = once(encoder, 'exit')
    t.after(() => screen.close().then(() => encoder.kill('SIGKILL') && exit))
    await until('the first list', () => existsSync(join(site.folder, name)))
    assert.equal((await screen.play(site.url(name))).isLive, true)
    await playsPast(3000, 'video', 'audio')
  })

for (const type of ['mpegts', 'fmp4'])
  test(`a master playlist of ${type} offers its languages`, async () => {
    const map = 'v:0,agroup:a\ta:0,agroup:a,language:eng,default:yes\ta:1,agroup:a,language:fra'
    site.ffmpeg(
      `-i a.mp4 -map 0:v -map 0:a -map 0:a -c copy -hls_playlist_type vod -hls_segment_type ${type} ` +
        `-var_stream_map ${map} -master_pl_name ${type}.m3u8 ${type}-%v.m3u8`,
    )
    const { tracks } = await screen.play(site.url(`${type}.m3u8`))
    const french = tracks.find(({ language }) => language === 'fra')
    await playsPast(500, 'video', 'audio')
    await screen.select('audio', french.id)
    await until('the French list', () => site.requests.includes(`/${type}-2.m3u8`))
    await screen.move(1, 10_000)
    await playsPast(10_500, 'video', 'audio')
  })

for (const [name, options] of Object.entries({
  'a.aac': '-c copy',
  'a.mp3': '-q:a 4',
  'radio.m3u8': '-c copy -hls_playlist_type vod',
  'radio.mpd': '-c copy',
}))
  test(`${name} plays from a position`, async () => {
    site.ffmpeg(`-i a.mp4 -vn ${options} ${name}`)
    const { durationMs } = await screen.play(site.url(name), { positionMs: 20_000 })
    assert.ok(Math.abs(durationMs - 30_000) < 2000, `it lasts ${durationMs} ms`)
    await playsPast(20_500, 'audio')
  })
