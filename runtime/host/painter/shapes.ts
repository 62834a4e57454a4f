// What a frame is made of. Areas are in the scene's units.

import type { Canvas } from '@napi-rs/canvas'
import type { Rectangle } from '../../protocol/drivers.ts'
import type { ViewProps } from '../../protocol/scene.ts'
import type { SetText } from './typesetter.ts'

/** Glyphs and smoothed edges may reach this far outside their area. */
export const BLEED = 4

export interface RoundedRectangle {
  area: Rectangle
  radius: number
}

export type Figure =
  | { kind: 'box'; color: string; radius: number; gradient?: ViewProps['gradient'] }
  | { kind: 'border'; color: string; radius: number; thickness: number }
  | { kind: 'text'; color: string; content: string; set: SetText; align?: 'left' | 'center' | 'right'; scale?: number }
  | { kind: 'path'; color: string; d: string; strokeWidth?: number; turns?: number }
  | { kind: 'video'; session: number }
  /** Shapes are compared as JSON, in which `id` stands for the pixels. */
  | { kind: 'image'; id: number; image(): Canvas; radius?: number }

/** One thing to paint. */
export type Shape = Figure & {
  area: Rectangle
  opacity?: number
  /** In place of BLEED. */
  bleed?: number
  clip?: Rectangle
  /** A second clip, for the sake of its corners. */
  corners?: RoundedRectangle
}

export function overlaps(a: Rectangle, b: Rectangle): boolean {
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height
}

export function contains(a: Rectangle, b: Rectangle): boolean {
  return a.x <= b.x && a.y <= b.y && a.x + a.width >= b.x + b.width && a.y + a.height >= b.y + b.height
}

export function intersection(a: Rectangle, b: Rectangle): Rectangle {
  const [x, y] = [Math.max(a.x, b.x), Math.max(a.y, b.y)]
  const [right, bottom] = [Math.min(a.x + a.width, b.x + b.width), Math.min(a.y + a.height, b.y + b.height)]
  return { x, y, width: Math.max(0, right - x), height: Math.max(0, bottom - y) }
}

export function grown({ x, y, width, height }: Rectangle, by: number): Rectangle {
  return { x: x - by, y: y - by, width: width + 2 * by, height: height + 2 * by }
}

/** All that painting the shape may touch. */
export function reachOf({ area, bleed = BLEED, clip }: Shape): Rectangle {
  return clip ? intersection(grown(area, bleed), clip) : grown(area, bleed)
}
