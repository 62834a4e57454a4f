import { spawn } from 'node:child_process'
import { once } from 'node:events'

/** Until the frame is put out, and not until FFmpeg has ended. */
export async function ffmpegMs(url: string): Promise<number> {
  const options = `-v error -i ${url} -an -frames:v 1 -f rawvideo -`
  const startedMs = performance.now()
  const child = spawn('ffmpeg', options.split(' '), { stdio: ['ignore', 'pipe', 'inherit'] })
  let frameMs: number | undefined
  child.stdout.on('data', () => (frameMs ??= performance.now()))
  await once(child, 'close')
  if (frameMs === undefined) throw new Error(`FFmpeg got no frame from ${url}`)
  return frameMs - startedMs
}
