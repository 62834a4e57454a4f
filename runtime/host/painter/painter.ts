import { createCanvas, type SKRSContext2D } from '@napi-rs/canvas'
import type { Hardware, Rectangle } from '../../protocol/drivers.ts'
import { SCENE_SIZE } from '../../protocol/scene.ts'
import { overlaps, reachOf } from './damage.ts'
import type { Shape } from './scene.ts'

export { alertPages } from './alert-shapes.ts'
export { damageBetween } from './damage.ts'
export { Scene } from './scene.ts'
export { subtitleShapes } from './subtitle-shapes.ts'
export { volumeShapes } from './volume-shapes.ts'

/** A strip fits in one frame to the drivers, and is all the canvas there is: no full screen is ever copied. */
const STRIP_BYTES = 512 << 10

export interface Strip extends Rectangle {
  rgba: Uint8Array
}

function premultiply(rgba: Uint8Array): Uint8Array {
  const pixels = new Uint32Array(rgba.buffer, rgba.byteOffset, rgba.length / 4)
  for (let i = 0; i < pixels.length; i++) {
    const pixel = pixels[i] ?? 0
    const scale = (pixel >>> 24) + 1
    pixels[i] =
      (pixel & 0xff000000) |
      ((Math.imul(pixel & 0xff00ff, scale) >>> 8) & 0xff00ff) |
      ((Math.imul(pixel & 0xff00, scale) >>> 8) & 0xff00)
  }
  return rgba
}

function draw(context: SKRSContext2D, shape: Shape): void {
  const { x, y, width, height } = shape.area
  if (shape.kind === 'video') return context.clearRect(x, y, width, height)
  if (shape.kind === 'image') return context.drawImage(shape.image(), x, y, width, height)
  context.fillStyle = shape.color
  if (shape.kind === 'box') {
    context.beginPath()
    context.roundRect(x, y, width, height, shape.radius)
    context.fill()
  } else {
    const { font, lines, lineHeight } = shape.set
    context.font = font
    context.textBaseline = 'middle'
    lines.forEach((line, index) => line && context.fillText(line, x, y + (index + 0.5) * lineHeight))
  }
}

/** Paints shapes at the panel's resolution. */
export class Painter {
  readonly #context: SKRSContext2D
  readonly #stripHeight: number
  readonly #scale: { x: number; y: number }

  constructor(private readonly display: Hardware['display']) {
    this.#stripHeight = Math.floor(STRIP_BYTES / 4 / display.width)
    this.#context = createCanvas(display.width, this.#stripHeight).getContext('2d')
    this.#scale = { x: display.width / SCENE_SIZE.width, y: display.height / SCENE_SIZE.height }
  }

  /** The pixels of the panel that an area of the scene covers. */
  toPanel({ x, y, width, height }: Rectangle): Rectangle {
    const [left, top] = [Math.max(0, Math.floor(x * this.#scale.x)), Math.max(0, Math.floor(y * this.#scale.y))]
    const right = Math.min(this.display.width, Math.ceil((x + width) * this.#scale.x))
    const bottom = Math.min(this.display.height, Math.ceil((y + height) * this.#scale.y))
    return { x: left, y: top, width: right - left, height: bottom - top }
  }

  toScene({ x, y, width, height }: Rectangle): Rectangle {
    const scale = this.#scale
    return { x: x / scale.x, y: y / scale.y, width: width / scale.x, height: height / scale.y }
  }

  *paint(shapes: Shape[], damage: Rectangle): Generator<Strip> {
    const { x, y: top, width, height: fullHeight } = this.toPanel(damage)
    const context = this.#context
    for (let y = top; width > 0 && y < top + fullHeight; y += this.#stripHeight) {
      const strip = { x, y, width, height: Math.min(this.#stripHeight, top + fullHeight - y) }
      context.resetTransform()
      context.clearRect(0, 0, this.display.width, this.#stripHeight)
      context.setTransform(this.#scale.x, 0, 0, this.#scale.y, -x, -y)
      for (const shape of shapes) if (overlaps(this.toPanel(reachOf(shape)), strip)) draw(context, shape)
      const { data } = context.getImageData(0, 0, width, strip.height)
      yield { ...strip, rgba: premultiply(Buffer.from(data.buffer, data.byteOffset, data.length)) }
    }
  }
}
