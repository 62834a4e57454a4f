// Tiny clips made by FFmpeg, and the means to play them and look at the screen.

import { execFileSync } from 'node:child_process'
import { ALL_PIDS, type DecoderSetup, type DecoderStatus, type Tuning } from '../../runtime/protocol/drivers.ts'
import { until } from '../fixtures/until.ts'
import { BOARD, type Rig } from './rig.ts'

export const video = (codec = 'mpeg2video') => ({ pid: 0x100, codec })
export const audio = (codec = 'mp2', pid = 0x101) => ({ pid, codec })

/** A transport stream of 0.96 s, a whole number of frames of picture and of sound. Its PIDs count from 0x100. */
export function encode(sources: string[], options: string): Buffer {
  const inputs = sources.flatMap((source) => ['-f', 'lavfi', '-i', source])
  const output = `-t 0.96 -g 6 -threads 1 -muxdelay 0.1 ${options} -f mpegts -`.split(/ +/)
  return execFileSync('ffmpeg', ['-v', 'error', ...inputs, ...output], { stdio: ['ignore', 'pipe', 'pipe'] })
}

/** Names the colour of an RGB pixel that is black or saturated, as after lossy coding. */
export function colourName(pixel: Iterable<number>): string {
  const [red, green, blue] = [...pixel].map((level) => (level > 200 ? 1 : level < 55 ? 0 : NaN))
  const names = ['black', 'blue', 'lime', 'cyan', 'red', 'magenta', 'yellow', 'white']
  return names[Number(red) * 4 + Number(green) * 2 + Number(blue)] ?? 'mixed'
}

export async function startViewer({ call, transmit }: Rig) {
  await call('demux.open', { route: 0, tuner: 0, pids: [ALL_PIDS], sink: 'decoder', decoder: 0 })

  const status = (what: string, isReached: (status: DecoderStatus) => boolean) =>
    until(what, async () => {
      const now = await call('decoder.status', { decoder: 0 })
      return isReached(now) && now
    })

  async function change(tuning: Tuning, setup: Omit<DecoderSetup, 'decoder'>): Promise<void> {
    await call('tuner.tune', { tuner: 0, ...tuning })
    await call('decoder.start', { decoder: 0, pcrPid: 0x100, ...setup })
  }

  async function play(stream: Buffer, setup: Omit<DecoderSetup, 'decoder'> = { video: video() }) {
    await change((await transmit(stream)).tuning, setup)
    return status(
      'it plays',
      (now) => (!setup.video || now.video === 'playing') && (!setup.audio || now.audio === 'playing'),
    )
  }

  async function look() {
    const { rgba } = await call('screen.capture', {})
    const pixel = (x: number, y: number) => [...rgba.subarray((y * BOARD.display.width + x) * 4).subarray(0, 4)]
    return { pixel, colour: (x = 80, y = 45) => colourName(pixel(x, y)) }
  }

  return { status, change, play, look }
}
