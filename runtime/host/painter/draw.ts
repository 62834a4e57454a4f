// Draws one shape. The context is in the panel's pixels, so that edges can fall between them and leave no seam.

import { Path2D, type SKRSContext2D } from '@napi-rs/canvas'
import type { Rectangle } from '../../protocol/drivers.ts'
import { PATH_BOX } from '../../protocol/scene.ts'
import { grown, type Shape } from './shapes.ts'

const MAX_PATHS_KEPT = 256
const ALONG = { left: 0, center: 0.5, right: 1 }

type Of<Kind> = Extract<Shape, { kind: Kind }>

/** Pixels to a unit. */
export interface Scale {
  x: number
  y: number
}

const paths = new Map<string, Path2D>()

function pathOf(d: string): Path2D {
  if (paths.size > MAX_PATHS_KEPT) paths.clear()
  const path = paths.get(d) ?? new Path2D(d)
  paths.set(d, path)
  return path
}

export function snapped({ x, y, width, height }: Rectangle, scale: Scale): Rectangle {
  const [left, top] = [Math.round(x * scale.x), Math.round(y * scale.y)]
  const [right, bottom] = [Math.round((x + width) * scale.x), Math.round((y + height) * scale.y)]
  return { x: left, y: top, width: right - left, height: bottom - top }
}

function outline(context: SKRSContext2D, { x, y, width, height }: Rectangle, radius = 0): void {
  context.beginPath()
  if (radius > 0) context.roundRect(x, y, width, height, radius)
  else context.rect(x, y, width, height)
}

function clipTo(context: SKRSContext2D, area: Rectangle, radius?: number): void {
  outline(context, area, radius)
  context.clip()
}

function drawBox(context: SKRSContext2D, { color, gradient, radius }: Of<'box'>, area: Rectangle, scale: Scale): void {
  if (gradient) {
    // CSS Images 3 §3.1.1: the line is just long enough for two corners to have the first and the last colour.
    const [sin, cos] = [Math.sin((gradient.angle * Math.PI) / 180), Math.cos((gradient.angle * Math.PI) / 180)]
    const half = (Math.abs(area.width * sin) + Math.abs(area.height * cos)) / 2
    const [x, y] = [area.x + area.width / 2, area.y + area.height / 2]
    const fill = context.createLinearGradient(x - sin * half, y + cos * half, x + sin * half, y - cos * half)
    gradient.colors.forEach((stop, index, { length }) => fill.addColorStop(index / (length - 1), stop))
    context.fillStyle = fill
  } else context.fillStyle = color
  outline(context, area, radius * scale.y)
  context.fill()
}

function drawBorder(context: SKRSContext2D, shape: Of<'border'>, area: Rectangle, scale: Scale): void {
  const thickness = Math.min(Math.max(1, Math.round(shape.thickness * scale.y)), area.width / 2, area.height / 2)
  context.strokeStyle = shape.color
  context.lineWidth = thickness
  outline(context, grown(area, -thickness / 2), shape.radius * scale.y - thickness / 2)
  context.stroke()
}

function drawText(
  context: SKRSContext2D,
  { area, set, color, align = 'left', scale: zoom = 1 }: Of<'text'>,
  scale: Scale,
): void {
  context.translate((area.x + area.width * ALONG[align]) * scale.x, area.y * scale.y)
  context.scale(scale.x * zoom, scale.y * zoom)
  context.fillStyle = color
  context.font = set.font
  context.direction = set.direction ?? 'ltr'
  context.textAlign = align
  context.textBaseline = 'middle'
  set.lines.forEach((line, index) => line && context.fillText(line, 0, (index + 0.5) * set.lineHeight))
}

function drawPath(context: SKRSContext2D, { d, color, strokeWidth, turns }: Of<'path'>, area: Rectangle): void {
  // Path data can lead anywhere, and only its box is painted again.
  clipTo(context, area)
  context.translate(area.x + area.width / 2, area.y + area.height / 2)
  context.scale(area.width / PATH_BOX, area.height / PATH_BOX)
  if (turns) context.rotate(turns * 2 * Math.PI)
  context.translate(-PATH_BOX / 2, -PATH_BOX / 2)
  context.fillStyle = context.strokeStyle = color
  if (!strokeWidth) return context.fill(pathOf(d))
  context.lineWidth = strokeWidth
  context.lineCap = context.lineJoin = 'round'
  context.stroke(pathOf(d))
}

function drawImage(context: SKRSContext2D, { image, radius }: Of<'image'>, area: Rectangle, scale: Scale): void {
  if (radius) clipTo(context, area, radius * scale.y)
  context.drawImage(image(), area.x, area.y, area.width, area.height)
}

export function draw(context: SKRSContext2D, shape: Shape, scale: Scale): void {
  const area = snapped(shape.area, scale)
  if (area.width <= 0 || area.height <= 0) return
  context.save()
  if (shape.clip) clipTo(context, snapped(shape.clip, scale))
  if (shape.corners) clipTo(context, snapped(shape.corners.area, scale), shape.corners.radius * scale.y)
  if (shape.opacity !== undefined) context.globalAlpha = shape.opacity
  if (shape.kind === 'box') drawBox(context, shape, area, scale)
  else if (shape.kind === 'text') drawText(context, shape, scale)
  else if (shape.kind === 'border') drawBorder(context, shape, area, scale)
  else if (shape.kind === 'path') drawPath(context, shape, area)
  else if (shape.kind === 'image') drawImage(context, shape, area, scale)
  else context.clearRect(area.x, area.y, area.width, area.height)
  context.restore()
}
