// Files that FFmpeg makes for the remuxer's tests, and what ffprobe finds in the remuxer's output.

import { execFileSync, spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { Readable } from 'node:stream'
import { ZERO_PTS, type FeedSource, type FileSource, type Remuxer } from '../../../runtime/host/media/remux/remuxer.ts'

/** Six seconds at 25 frames a second, with a key frame every two, and sound in English and French. */
const MASTER = `-f lavfi -i testsrc=s=64x64:r=25:d=6 -f lavfi -i sine=440:d=6:r=48000 -map 0 -map 1 -map 1
  -pix_fmt yuv420p -c:v libx264 -preset veryfast -g 50 -sc_threshold 0 -c:a aac -aac_coder fast -b:a 32k
  -metadata:s:a:0 language=eng -metadata:s:a:1 language=fra master.mp4`

/** `outputs` gives FFmpeg's options for each file to make of master.mp4. */
export function makeFiles(cwd: string, outputs: Record<string, string>): (name: string) => Buffer {
  const ffmpeg = (words: string): Buffer => execFileSync('ffmpeg', `-v error ${words}`.split(/\s+/), { cwd })
  ffmpeg(MASTER)
  ffmpeg(['-i master.mp4', ...Object.entries(outputs).map(([name, options]) => `${options} ${name}`)].join(' '))
  return (name) => readFileSync(join(cwd, name))
}

export const fileOf = (bytes: Buffer, mostBytes = Infinity): FileSource => ({
  size: bytes.length,
  read: (offset, length) => Promise.resolve(bytes.subarray(offset, offset + Math.min(length, mostBytes))),
})

export const feedOf = (...parts: Buffer[]): FeedSource => ({ feed: Readable.from(parts) })

export async function readAll(remuxer: Remuxer, blocks: Buffer[] = []): Promise<Buffer> {
  for (let block = await remuxer.read(); block; block = await remuxer.read()) blocks.push(block.packets)
  return Buffer.concat(blocks)
}

export interface ProbedTrack {
  codec: string
  language?: string
  frames: number
  startMs: number
}

/** Decodes every frame, and throws at any complaint. */
export function probe(input: Buffer): ProbedTrack[] {
  const options = '-v error -count_frames -show_streams -of json -f mpegts -'
  const { stdout, stderr } = spawnSync('ffprobe', options.split(' '), { input, encoding: 'utf8' })
  if (stderr) throw new Error(stderr)
  const { streams } = JSON.parse(stdout) as {
    streams: { codec_name: string; nb_read_frames: string; start_pts: number; tags?: { language?: string } }[]
  }
  return streams.map((stream) => ({
    codec: stream.codec_name,
    language: stream.tags?.language,
    frames: Number(stream.nb_read_frames),
    startMs: Math.round((stream.start_pts - ZERO_PTS) / 90),
  }))
}
