// Lays a subtitle out in the video window.

import { ImageData, createCanvas, type Canvas } from '@napi-rs/canvas'
import type { Rectangle } from '../../protocol/drivers.ts'
import type { CueLine, TextCue } from '../../protocol/subtitles.ts'
import type { Shape } from './shapes.ts'
import { setText } from './typesetter.ts'

/** The share of the window's height, and of its width, that a character grid covers. */
const SAFE_HEIGHT = 0.86
const SAFE_WIDTH = 0.75
const LETTER_TO_ROW = 0.76
const BACKGROUND = '#000000d9'

interface Bitmap extends Rectangle {
  pixels: Uint8Array
  /** RGBA. */
  palette: Uint32Array
}

export type Subtitle = TextCue | { type: 'bitmaps'; width: number; height: number; regions: Bitmap[] }

let lastImageId = 0

function canvasOf({ width, height, pixels, palette }: Bitmap): Canvas {
  const rgba = new Uint32Array(pixels.length)
  for (let i = 0; i < rgba.length; i++) rgba[i] = palette[pixels[i] ?? 0] ?? 0
  const canvas = createCanvas(width, height)
  canvas.getContext('2d').putImageData(new ImageData(new Uint8ClampedArray(rgba.buffer), width, height), 0, 0)
  return canvas
}

function lineShapes(cue: TextCue, line: CueLine, window: Rectangle): Shape[] {
  const rowHeight = (window.height * SAFE_HEIGHT) / cue.rows
  const cellWidth = (window.width * SAFE_WIDTH) / cue.columns
  const top = window.y + (window.height * (1 - SAFE_HEIGHT)) / 2
  const y = Math.round(top + line.row * rowHeight)
  const height = Math.round(top + (line.row + (line.isTall ? 2 : 1)) * rowHeight) - y
  const size = Math.max(1, Math.round(rowHeight * (line.isTall ? 2 : 1) * LETTER_TO_ROW))
  const spans = line.spans.map(({ text, rgb, isItalic }) => {
    const content = text.normalize()
    const set = setText(content, { size }, Infinity)
    const font = isItalic ? `italic ${set.font}` : set.font
    return { content, color: `#${rgb.toString(16).padStart(6, '0')}`, set: { ...set, font, lineHeight: height } }
  })
  const width = spans.reduce((sum, { set }) => sum + set.width, 0)
  const cells = spans.reduce((sum, { content }) => sum + content.length, 0)
  // The letters are not of one width. A line keeps its middle, unless it is still being written.
  const slack = cue.isRolling ? 0 : (cells * cellWidth - width) / 2
  const wanted = window.x + (window.width * (1 - SAFE_WIDTH)) / 2 + line.column * cellWidth + slack
  const margin = Math.round(size / 3)
  let x = Math.round(Math.max(window.x + margin, Math.min(wanted, window.x + window.width - width - margin)))
  const shapes: Shape[] = [
    { kind: 'box', area: { x: x - margin, y, width: width + 2 * margin, height }, color: BACKGROUND, radius: 0 },
  ]
  for (const span of spans) {
    shapes.push({ kind: 'text', area: { x, y, width: span.set.width, height }, ...span })
    x += span.set.width
  }
  return shapes
}

/** `window` is in the scene's units. */
export function subtitleShapes(subtitle: Subtitle, window: Rectangle): Shape[] {
  if (subtitle.type === 'textCue') return subtitle.lines.flatMap((line) => lineShapes(subtitle, line, window))
  // Whole units, so that regions that touch leave no seam.
  const across = (x: number): number =>
    Math.round(window.x + (Math.min(x, subtitle.width) * window.width) / subtitle.width)
  const down = (y: number): number =>
    Math.round(window.y + (Math.min(y, subtitle.height) * window.height) / subtitle.height)
  return subtitle.regions.map((region) => {
    const [x, y] = [across(region.x), down(region.y)]
    const area = { x, y, width: across(region.x + region.width) - x, height: down(region.y + region.height) - y }
    const canvas = canvasOf(region)
    return { kind: 'image', area, id: ++lastImageId, image: () => canvas }
  })
}
