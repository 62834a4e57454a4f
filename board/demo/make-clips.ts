// Makes board/demo/clips with ffmpeg: `npx tsx board/demo/make-clips.ts [CLIP...]`. Set-up needs only the result.

import { createCanvas } from '@napi-rs/canvas'
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { extname } from 'node:path'
import { pipeline } from 'node:stream/promises'
import { clipPath } from '../../runtime/bench/demo/clips.ts'
import { CHANNELS, LOOP_MS } from '../../runtime/bench/demo/line-up.ts'
import { FRAME_RATE, SAMPLE_RATE } from '../../runtime/bench/generator/clips.ts'
import * as pictures from './pictures.ts'

const LOOKS: Record<string, [tagline: string, ground: string, shade: string, accent: string, pictures.Look['emblem']]> =
  {
    'one.h264': ['Something for everyone', '#0f4c81', '#0b3a63', '#ffc857', pictures.aerial],
    'two.h264': ['Stay curious', '#4b2e83', '#38215f', '#f7a8d8', pictures.orbit],
    'news.h264': ['Around the clock', '#a31f34', '#7d1627', '#ffd9c0', pictures.chart],
    'sport.h264': ['Every minute of play', '#146b3a', '#0e502b', '#d4f562', pictures.ball],
    'wild.hevc': ['The living world', '#0b6470', '#084b54', '#8fe8c8', pictures.mountain],
    'cinema.h264': ['Take your seat', '#1c1d26', '#2e3040', '#e0a93b', pictures.reel],
    'kids.h264': ['Come and play', '#d1541c', '#ab4113', '#ffe98a', pictures.hop],
    'gold.m2v': ['Worth another look', '#5c4326', '#45311b', '#f2cf85', pictures.pendulum],
  }

/** No B-frames and a key frame each second; access unit delimiters let the generator find the frames. */
const VIDEO: Record<string, { scale: number; options: string }> = {
  '.h264': { scale: 1.5, options: '-c:v libx264 -preset veryfast -crf 28 -x264-params aud=1:scenecut=0 -f h264' },
  '.hevc': {
    scale: 1,
    options:
      '-c:v libx265 -preset ultrafast -crf 30 -f hevc -x265-params aud=1:repeat-headers=1:open-gop=0:info=0:log-level=error',
  },
  '.m2v': {
    scale: 1,
    options: '-s 480x576 -aspect 16:9 -c:v mpeg2video -q:v 11 -flags +ilme+ildct -top 1 -f mpeg2video',
  },
}

/** A whole number of frames in every codec, and a fifth of the loop. */
const TUNE_SECONDS = 4.8
/** Notes are semitones from the A below middle C. */
const TUNES: Record<string, { notes: number[]; frameSamples: number; options: string }> = {
  'tune.mp2': { notes: [3, 7, 10, 15, 10, 7], frameSamples: 1152, options: '-c:a mp2 -b:a 64k -f mp2' },
  'tune.aac': { notes: [5, 12, 9, 17, 12, 9], frameSamples: 1024, options: '-c:a aac -b:a 48k -f adts' },
  'tune.latm': { notes: [0, 7, 12, 15], frameSamples: 1024, options: '-c:a aac -b:a 48k -smc-interval 1 -f latm' },
  'tune.ac3': { notes: [-2, 5, 10, 14], frameSamples: 1536, options: '-c:a ac3 -b:a 64k -f ac3' },
  'tune.eac3': { notes: [8, 3, 12, 10, 15, 12], frameSamples: 1536, options: '-c:a eac3 -b:a 64k -f eac3' },
}

async function ffmpeg(clip: string, options: string, input: Iterable<Uint8Array>): Promise<void> {
  const args = `-v error -y ${options} -bitexact`.split(' ')
  const child = spawn('ffmpeg', [...args, clipPath(clip)], { stdio: ['pipe', 'inherit', 'inherit'] })
  await Promise.all([pipeline(input, child.stdin), once(child, 'exit')])
  if (child.exitCode) throw new Error(`ffmpeg could not make ${clip}`)
}

function makeVideo(clip: string): Promise<void> {
  const [design, format] = [LOOKS[clip], VIDEO[extname(clip)]]
  const channel = CHANNELS.find(({ video }) => video === clip)
  if (!design || !format || !channel) throw new Error(`${clip} is not a clip of the demo`)
  const [tagline, ground, shade, accent, emblem] = design
  const canvas = createCanvas(pictures.WIDTH * format.scale, pictures.HEIGHT * format.scale)
  const pen = canvas.getContext('2d')
  pen.scale(format.scale, format.scale)
  function* frames(name: string) {
    for (let frame = 0; frame < (LOOP_MS * FRAME_RATE) / 1000; frame++) {
      pictures.drawPicture(pen, name, { tagline, ground, shade, accent, emblem }, frame / FRAME_RATE, LOOP_MS / 1000)
      yield Buffer.from(canvas.data())
    }
  }
  const input = `-f rawvideo -pix_fmt rgba -s ${canvas.width}x${canvas.height} -r ${FRAME_RATE} -i -`
  const output = `-pix_fmt yuv420p -colorspace bt470bg -g ${FRAME_RATE} -bf 0 ${format.options}`
  return ffmpeg(clip, `${input} ${output}`, frames(channel.name))
}

/** Soft chimes, each ringing on round the end of the tune into its start. */
function chimes(notes: number[]): Uint8Array {
  const samples = Float32Array.from({ length: TUNE_SECONDS * SAMPLE_RATE }, (_, sample) =>
    notes.reduce((sum, note, index) => {
      const age = (sample / SAMPLE_RATE + TUNE_SECONDS * (1 - index / notes.length)) % TUNE_SECONDS
      const level = 0.08 * Math.min(1, age * 50) * Math.exp(-1.6 * age)
      return sum + level * Math.sin(2 * Math.PI * 220 * 2 ** (note / 12) * age)
    }, 0),
  )
  return new Uint8Array(samples.buffer)
}

/** Encodes the tune three times over and keeps the middle one, which joins up with itself. */
function makeTune(clip: string, { notes, frameSamples, options }: (typeof TUNES)[string]): Promise<void> {
  const frames = (TUNE_SECONDS * SAMPLE_RATE) / frameSamples
  const keepMiddle = `-bsf:a noise=drop=not(eq(floor(n/${frames})\\,1))`
  const tune = chimes(notes)
  return ffmpeg(clip, `-f f32le -ar ${SAMPLE_RATE} -i - -ac 2 ${keepMiddle} ${options}`, [tune, tune, tune])
}

const named = process.argv.slice(2)
for (const clip of named.length ? named : Object.keys({ ...TUNES, ...LOOKS })) {
  const tune = TUNES[clip]
  await (tune ? makeTune(clip, tune) : makeVideo(clip))
}
