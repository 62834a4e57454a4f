import { createCanvas, type Canvas } from '@napi-rs/canvas'
import type { Hardware, Rectangle } from '../../protocol/drivers.ts'
import { SCENE_SIZE } from '../../protocol/scene.ts'
import { damageBetween } from './damage.ts'
import { draw, snapped, type Scale } from './draw.ts'
import { collectGarbage } from './garbage.ts'
import { contains, overlaps, reachOf, type Shape } from './shapes.ts'

export { alertPages } from './alert-shapes.ts'
export { damageBetween }
export { Images } from './images.ts'
export { Scene } from './scene.ts'
export { subtitleShapes } from './subtitle-shapes.ts'
export { volumeShapes } from './volume-shapes.ts'

/** A strip fits in one frame to the drivers, and is all the canvas there is: no full screen is ever copied. */
const STRIP_BYTES = 512 << 10

export interface Strip extends Rectangle {
  rgba: Uint8Array
}

/** Whether nothing behind the shape shows within its area. */
function isSolid(shape: Shape): boolean {
  if (shape.clip ?? shape.corners) return false
  if (shape.kind !== 'box') return shape.kind === 'video'
  const colors = shape.gradient?.colors ?? [shape.color]
  return !shape.radius && shape.opacity === undefined && colors.every((color) => /^#.{6}(ff)?$/i.test(color))
}

/** Paints shapes at the panel's resolution. */
export class Painter {
  readonly scale: Scale
  readonly damageBetween = damageBetween
  /** By width. A canvas is read whole, so a narrow area is painted on a narrow one. */
  readonly #canvases = new Map<number, Canvas>()

  constructor(private readonly display: Hardware['display']) {
    this.scale = { x: display.width / SCENE_SIZE.width, y: display.height / SCENE_SIZE.height }
  }

  /** The pixels of the panel that an area of the scene covers. */
  toPanel({ x, y, width, height }: Rectangle): Rectangle {
    const [left, top] = [Math.max(0, Math.floor(x * this.scale.x)), Math.max(0, Math.floor(y * this.scale.y))]
    const right = Math.min(this.display.width, Math.ceil((x + width) * this.scale.x))
    const bottom = Math.min(this.display.height, Math.ceil((y + height) * this.scale.y))
    return { x: left, y: top, width: right - left, height: bottom - top }
  }

  toScene({ x, y, width, height }: Rectangle): Rectangle {
    const scale = this.scale
    return { x: x / scale.x, y: y / scale.y, width: width / scale.x, height: height / scale.y }
  }

  /** Premultiplied RGBA. */
  *paint(shapes: Shape[], damage: Rectangle): Generator<Strip> {
    const whole = this.toPanel(damage)
    const { x, width } = whole
    if (width <= 0) return
    const canvas = this.#canvasFor(width)
    const context = canvas.getContext('2d')
    const placed = shapes
      .map((shape) => ({
        shape,
        reach: this.toPanel(reachOf(shape)),
        solid: isSolid(shape) && snapped(shape.area, this.scale),
      }))
      .filter(({ reach }) => overlaps(reach, whole))
    for (let y = whole.y; y < whole.y + whole.height; y += canvas.height) {
      const strip = { x, y, width, height: Math.min(canvas.height, whole.y + whole.height - y) }
      context.resetTransform()
      context.clearRect(0, 0, canvas.width, canvas.height)
      context.translate(-x, -y)
      const first = placed.findLastIndex(({ solid }) => solid && contains(solid, strip))
      for (const { shape, reach } of placed.slice(Math.max(0, first)))
        if (overlaps(reach, strip)) draw(context, shape, this.scale)
      const pixels = canvas.data()
      const [rowBytes, stride] = [4 * width, 4 * canvas.width]
      for (let row = 1; rowBytes < stride && row < strip.height; row++)
        pixels.copyWithin(row * rowBytes, row * stride, row * stride + rowBytes)
      yield { ...strip, rgba: pixels.subarray(0, rowBytes * strip.height) }
      collectGarbage(pixels.length)
    }
  }

  #canvasFor(needed: number): Canvas {
    const quarter = Math.ceil(this.display.width / 4)
    const width = Math.ceil(needed / quarter) * quarter
    const canvas = this.#canvases.get(width) ?? createCanvas(width, Math.floor(STRIP_BYTES / 4 / width))
    this.#canvases.set(width, canvas)
    return canvas
  }
}
