// `tv.waitFor`: assertions that wait. They use control calls alone, so they work on any TV that the bench can reach.

import type { Canvas } from '@napi-rs/canvas'
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { fileError } from '../../host/files.ts'
import type { Control } from '../link.ts'
import { shareThatDiffers, shrink, type Area, type Framing } from './likeness.ts'
import { wait, type Look, type WaitOptions } from './wait.ts'

/** Clear of live TV's banner, volume and number. */
const PICTURE: Area = [0, 140, 1280, 300]
/** Where live TV says why there is no picture. */
const NOTICE: Area = [180, 140, 920, 280]
/** Of 255: over the noise of scaling, and under a dim scene. */
const FAINT_SHADE = 8
const STEADY_MS = 500
/** One change may be a cut from one still to another. */
const CHANGES_IN_MOTION = 3
/** Changes further apart are not of one motion. */
const MOTION_GAP_MS = 1000
const SILENCE_DB = -60
const TOLERANCE = 0.02

export type PictureOptions = WaitOptions & Framing

/** Each rejects with an `AssertionError` that names a folder with a screenshot, the log and a trace. */
export interface WaitFor {
  /** A visible string contains this, or matches it. */
  text(wanted: string | RegExp, options?: WaitOptions): Promise<void>
  noText(unwanted: string | RegExp, options?: WaitOptions): Promise<void>
  /** The label of what has the focus contains this, or matches it. */
  focus(wanted: string | RegExp, options?: WaitOptions): Promise<void>
  movingPicture(options?: PictureOptions): Promise<void>
  /** A picture that is not black stands still, for half a second by default. */
  frozenPicture(options?: PictureOptions): Promise<void>
  /** For half a second by default. */
  blackPicture(options?: PictureOptions): Promise<void>
  /** The level, in dBFS, is within these bounds: by default, over -60. */
  sound(options?: WaitOptions & { minDb?: number; maxDb?: number }): Promise<void>
  /** The level is under -60 dBFS, for half a second by default. */
  silence(options?: WaitOptions): Promise<void>
  /**
   * The screen looks like an image file, but for a share of its pixels: `tolerance`, 0.02 by default.
   * With `UPDATE_PICTURES=1` in the environment, the screen is saved there first.
   */
  likeness(path: string, options?: PictureOptions & { tolerance?: number }): Promise<void>
}

const quote = (pattern: string | RegExp): string =>
  typeof pattern === 'string' ? JSON.stringify(pattern) : String(pattern)
const percent = (share: number): string => `${(share * 100).toFixed(1)}%`
const hasChanged = (picture: Canvas, before: Canvas): boolean => shareThatDiffers(picture, before, FAINT_SHADE) > 0

function matcher(pattern: string | RegExp): (text: string) => boolean {
  // `search`, unlike `test`, keeps no state in a global pattern.
  if (pattern instanceof RegExp) return (text) => text.search(pattern) >= 0
  if (typeof pattern !== 'string' || !pattern) throw new TypeError('Give the text as a RegExp or a string, not empty')
  return (text) => text.includes(pattern)
}

async function readImage(path: string, framing: Framing): Promise<Canvas> {
  try {
    return await shrink(readFileSync(path), framing)
  } catch (error) {
    throw new Error(`${fileError(`read the image ${path}`, error).message}; UPDATE_PICTURES=1 saves the screen there`)
  }
}

/** @internal */
export function makeWaitFor(control: Control): WaitFor {
  const see = async (framing: Framing): Promise<Canvas> => shrink(await control.call('capture', {}), framing)

  async function seePicture({ area, ignore }: Framing): Promise<{ picture: Canvas; litShare: number }> {
    const picture = await see({ area: area ?? PICTURE, ignore })
    const bare = area ? picture : await shrink(picture, { ignore: [NOTICE] })
    return { picture, litShare: shareThatDiffers(bare, undefined, FAINT_SHADE) }
  }

  function strings(method: 'text' | 'focus', pattern: string | RegExp, isWanted: boolean): Look {
    const matches = matcher(pattern)
    return async () => {
      const shown = await control.call(method, {})
      const seen = `${method === 'text' ? 'the screen shows' : 'the focus is on'} ${JSON.stringify(shown)}`
      return { holds: shown.some(matches) === isWanted, seen }
    }
  }

  function level(minDb: number, maxDb: number): Look {
    if (!(minDb <= maxDb)) throw new RangeError('minDb and maxDb must be numbers, and minDb the lower')
    return async () => {
      const levelDb = 20 * Math.log10(await control.call('soundAmplitude', {}))
      const seen = levelDb === -Infinity ? 'there is no sound' : `the level is ${levelDb.toFixed(1)} dBFS`
      return { holds: levelDb >= minDb && levelDb <= maxDb, seen }
    }
  }

  function motion(framing: Framing): Look {
    let before: Canvas | undefined
    let [changes, changedMs] = [0, 0]
    return async () => {
      const { picture, litShare } = await seePicture(framing)
      const isBlack = !litShare
      if (before && !isBlack && hasChanged(picture, before)) [changes, changedMs] = [changes + 1, performance.now()]
      else if (isBlack || performance.now() - changedMs > MOTION_GAP_MS) changes = 0
      before = picture
      return { holds: changes >= CHANGES_IN_MOTION, seen: `the picture ${isBlack ? 'is black' : 'stands still'}` }
    }
  }

  function stillness(framing: Framing): Look {
    let before: Canvas | undefined
    return async () => {
      before ??= (await seePicture(framing)).picture
      const { picture, litShare } = await seePicture(framing)
      const [isBlack, moves] = [!litShare, hasChanged(picture, before)]
      if (moves) before = picture
      return { holds: !isBlack && !moves, seen: `the picture ${isBlack ? 'is black' : 'moves'}` }
    }
  }

  const darkness =
    (framing: Framing): Look =>
    async () => {
      const { litShare } = await seePicture(framing)
      return { holds: !litShare, seen: `${percent(litShare)} of the picture is lit` }
    }

  const steadily = (options: WaitOptions): WaitOptions => ({ ...options, forMs: options.forMs ?? STEADY_MS })
  return {
    text: async (wanted, options = {}) =>
      wait(control, `the text ${quote(wanted)}`, strings('text', wanted, true), options),
    noText: async (unwanted, options = {}) =>
      wait(control, `the text ${quote(unwanted)} to go`, strings('text', unwanted, false), options),
    focus: async (wanted, options = {}) =>
      wait(control, `the focus on ${quote(wanted)}`, strings('focus', wanted, true), options),
    movingPicture: (options = {}) => wait(control, 'a moving picture', motion(options), options),
    frozenPicture: (options = {}) => wait(control, 'a frozen picture', stillness(options), steadily(options)),
    blackPicture: (options = {}) => wait(control, 'a black picture', darkness(options), steadily(options)),
    async sound(options = {}) {
      const { maxDb = 0, minDb = maxDb > SILENCE_DB ? SILENCE_DB : -Infinity } = options
      await wait(control, `sound from ${minDb} to ${maxDb} dBFS`, level(minDb, maxDb), options)
    },
    silence: (options = {}) => wait(control, 'silence', level(-Infinity, SILENCE_DB), steadily(options)),
    async likeness(path, options = {}) {
      const { tolerance = TOLERANCE } = options
      if (!(tolerance >= 0 && tolerance < 1)) throw new RangeError('tolerance must be a share, from 0 to under 1')
      if (process.env.UPDATE_PICTURES) {
        mkdirSync(dirname(path), { recursive: true })
        writeFileSync(path, await control.call('capture', {}))
      }
      const stored = await readImage(path, options)
      const look: Look = async () => {
        const share = shareThatDiffers(await see(options), stored)
        return { holds: share <= tolerance, seen: `${percent(share)} of it differs` }
      }
      await wait(control, `the screen to look like ${path}`, look, options)
    },
  }
}
