// Plays the kit's stream from a file, which needs no signal, and looks at the screen.

import { ALL_PIDS, type DecoderSetup, type DecoderStatus, type Rectangle } from '../../protocol/drivers.ts'
import { openRoute } from './reception.ts'
import { has, same } from './rule.ts'
import { PROGRAMME, saveStream } from './stream.ts'
import { freshNumber, type Trial } from './trial.ts'

/** As a ring, the stream plays for longer than any rule takes. */
const ROUNDS = 10_000

export function decodes(
  trial: Trial,
  what: string,
  isReached: (status: DecoderStatus) => boolean,
  decoder = 0,
): Promise<DecoderStatus> {
  return trial.until(what, async () => {
    const status = await trial.call('decoder.status', { decoder })
    return isReached(status) && status
  })
}

export function startDecoder(trial: Trial, setup: Partial<DecoderSetup> = {}): Promise<DecoderStatus> {
  trial.needs('decode')
  const { decoder = 0 } = setup
  trial.callAtEnd('decoder.stop', { decoder })
  return trial.call('decoder.start', { ...PROGRAMME, ...setup, decoder })
}

export async function load(
  trial: Trial,
  file: { path: string; ringBytes?: number },
  setup: Partial<DecoderSetup> = {},
): Promise<number> {
  const player = freshNumber()
  trial.callAtEnd('player.unload', { player })
  await trial.call('player.load', { player, ...file })
  const { decoder } = await startDecoder(trial, setup)
  await openRoute(trial, { player, pids: [ALL_PIDS], sink: 'decoder', decoder })
  return player
}

/** Resolves at the first picture. */
export async function play(trial: Trial, setup: Partial<DecoderSetup> = {}): Promise<number> {
  const { path, bytes } = saveStream(trial)
  const player = await load(trial, { path, ringBytes: bytes }, setup)
  await trial.call('player.seek', { player, offset: 0, end: ROUNDS * bytes })
  await decodes(trial, 'a picture is decoded', ({ pictures }) => pictures > 0, setup.decoder)
  return player
}

export async function draw(trial: Trial, area: Rectangle, rgba: Uint8Array): Promise<void> {
  trial.callAtEnd('ui.commit', {})
  trial.callAtEnd('ui.draw', { ...area, rgba: Buffer.alloc(rgba.length) })
  await trial.call('ui.draw', { ...area, rgba })
}

export interface Screen {
  colour(x: number, y: number): number[]
  /** The box around all that is not black. */
  lit(): Rectangle | undefined
}

export async function look(trial: Trial): Promise<Screen> {
  trial.needs('capture')
  const capture = await trial.call('screen.capture', {})
  const { width, height, rgba } = capture
  has('the capture', capture, trial.hardware.display)
  same('the bytes of the capture', rgba.length, width * height * 4)
  const lit = (): Rectangle | undefined => {
    let [left, top, right, bottom] = [width, height, -1, -1]
    for (let y = 0, at = 0; y < height; y++)
      for (let x = 0; x < width; x++, at += 4) {
        if (!rgba[at] && !rgba[at + 1] && !rgba[at + 2]) continue
        left = Math.min(left, x)
        right = Math.max(right, x)
        top = Math.min(top, y)
        bottom = y
      }
    return right < 0 ? undefined : { x: left, y: top, width: right - left + 1, height: bottom - top + 1 }
  }
  return { colour: (x, y) => [...rgba.subarray((y * width + x) * 4).subarray(0, 3)], lit }
}

export function seesPicture(trial: Trial): Promise<Rectangle> {
  return trial.until('a picture is on the screen', async () => (await look(trial)).lit())
}
