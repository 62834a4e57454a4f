// Compares pictures of the screen.

import type { Canvas } from '@napi-rs/canvas'

/** In the scene's 1280 by 720 units, whatever the panel's size. */
export type Area = readonly [x: number, y: number, width: number, height: number]

const [SCENE_WIDTH, SCENE_HEIGHT] = [1280, 720]
/** Pictures are compared this small, which also evens out the edges of letters. */
const [WIDTH, HEIGHT] = [320, 180]
/** Of 255. A pixel that is off by less is the same. */
const SHADE_TOLERANCE = 32

export interface Framing {
  /** The only part that is looked at. */
  area?: Area
  /** Parts that are not looked at, such as a clock. */
  ignore?: readonly Area[]
}

/** Small, with all that is not looked at transparent. */
export async function shrink(image: Uint8Array | Canvas, { area, ignore = [] }: Framing = {}): Promise<Canvas> {
  const { createCanvas, loadImage } = await import('@napi-rs/canvas')
  const canvas = createCanvas(WIDTH, HEIGHT)
  const context = canvas.getContext('2d')
  context.imageSmoothingQuality = 'high'
  if (image instanceof Uint8Array) context.fillRect(0, 0, WIDTH, HEIGHT)
  context.drawImage(image instanceof Uint8Array ? await loadImage(image) : image, 0, 0, WIDTH, HEIGHT)
  context.save()
  context.scale(WIDTH / SCENE_WIDTH, HEIGHT / SCENE_HEIGHT)
  for (const part of ignore) context.clearRect(...part)
  context.globalCompositeOperation = 'destination-in'
  if (area) context.fillRect(...area)
  context.restore()
  return canvas
}

/** Of the pixels that are looked at in `one`. With no `other`, it is compared with black. */
export function shareThatDiffers(one: Canvas, other?: Canvas, shadeTolerance = SHADE_TOLERANCE): number {
  const [a, b] = [one.data(), other?.data()]
  const differs = (at: number): boolean => Math.abs((a[at] ?? 0) - (b?.[at] ?? 0)) > shadeTolerance
  let [seen, different] = [0, 0]
  for (let at = 0; at < a.length; at += 4) {
    if (a[at + 3] !== 255) continue
    seen++
    if (differs(at) || differs(at + 1) || differs(at + 2)) different++
  }
  if (!seen) throw new RangeError('`area` and `ignore` leave nothing of the screen to look at')
  return different / seen
}
