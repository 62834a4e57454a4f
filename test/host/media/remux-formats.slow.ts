import t from 'tap'
import { Remuxer, RemuxError } from '../../../runtime/host/media/remux/remuxer.ts'
import { fileOf, makeFiles, probe, readAll } from './remux-files.ts'

/** FFmpeg's options for each file, and the codecs that should come out. */
const FORMATS: Record<string, [string, string]> = {
  'front.mp4': ['-c copy -movflags faststart', 'h264 aac'],
  'fragments.mp4': ['-c copy -movflags frag_keyframe+empty_moov', 'h264 aac'],
  'hevc.mp4': [
    '-c:v libx265 -preset ultrafast -x265-params log-level=none:keyint=50:open-gop=0 -c:a eac3',
    'hevc eac3',
  ],
  'pcm.mov': ['-c:v copy -c:a pcm_s16be', 'h264 mp2'],
  'h264.mkv': ['-c copy', 'h264 aac'],
  'mpeg2.mkv': ['-c:v mpeg2video -c:a ac3', 'mpeg2video ac3'],
  'surround.mkv': ['-c:v copy -c:a flac -ac 6', 'h264 mp2'],
  'opus.webm': ['-vn', 'mp2'],
  'sound.mp3': ['-vn', 'mp3'],
  'sound.aac': ['-vn -c copy', 'aac'],
  'sound.m4a': ['-vn -c:a alac', 'mp2'],
  'sound.flac': ['-vn -ar 96000', 'mp2'],
  'sound.ogg': ['-vn -ar 44100', 'mp2'],
  'sound.wav': ['-vn -ar 8000', 'mp2'],
}
const bytesOf = makeFiles(
  t.testdir(),
  Object.fromEntries(Object.entries(FORMATS).map(([name, [options]]) => [name, options])),
)

for (const [name, [, codecs]] of Object.entries(FORMATS)) {
  t.test(`${name} plays from its start and from a key frame, as ${codecs}`, async (t) => {
    const remuxer = await Remuxer.open([fileOf(bytesOf(name))])
    t.teardown(remuxer.close)
    t.ok(Math.abs((remuxer.media.durationMs ?? 0) - 6000) < 300)
    const whole = probe(await readAll(remuxer))
    t.equal(whole.map(({ codec }) => codec).join(' '), codecs)
    if (whole.length > 1) t.equal(whole[0]?.frames, 150)
    const landedMs = await remuxer.seek(4500)
    t.ok(landedMs > 3400 && landedMs < 4600, `it lands at ${landedMs}`)
    t.ok(Math.abs((probe(await readAll(remuxer))[0]?.startMs ?? 0) - landedMs) < 50)
  })

  t.test(`${name} with damage plays or is refused, and never crashes the program`, async (t) => {
    for (let seed = 1; seed <= 4; seed++) {
      const bytes = bytesOf(name)
      for (let state = seed, flips = 0; flips < 10 * seed ** 2; flips++) {
        state = (state * 48271) % 0x7fffffff
        bytes[state % bytes.length] = state >> 20
      }
      const outcome = await Remuxer.open([fileOf(bytes)])
        .then((remuxer) => readAll(remuxer).finally(remuxer.close))
        .catch((error: unknown) => error)
      t.match(outcome instanceof RemuxError ? outcome.kind : Buffer.isBuffer(outcome), /format|codec|true/)
    }
  })
}
