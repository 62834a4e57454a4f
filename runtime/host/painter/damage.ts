import type { Rectangle } from '../../protocol/drivers.ts'
import { overlaps, reachOf, type Shape } from './shapes.ts'

/** Keeping more changes apart costs more than painting all that lies between them. */
const MAX_CHANGES_APART = 128

/** Each frame is compared twice: with the one before, and with the one after. */
const keyedFrames = new WeakMap<Shape[], Map<string, Shape>>()

function keyed(shapes: Shape[]): Map<string, Shape> {
  const known = keyedFrames.get(shapes)
  if (known) return known
  const frame = new Map<string, Shape>()
  const copies = new Map<string, number>()
  for (const shape of shapes) {
    const key = JSON.stringify(shape)
    // Two of a translucent shape are darker than one.
    if (frame.has(key)) copies.set(key, (copies.get(key) ?? 0) + 1)
    frame.set(frame.has(key) ? `${copies.get(key)}${key}` : key, shape)
  }
  keyedFrames.set(shapes, frame)
  return frame
}

function union(a: Rectangle, b: Rectangle): Rectangle {
  const [x, y] = [Math.min(a.x, b.x), Math.min(a.y, b.y)]
  return {
    x,
    y,
    width: Math.max(a.x + a.width, b.x + b.width) - x,
    height: Math.max(a.y + a.height, b.y + b.height) - y,
  }
}

/** The areas that must be painted again, with those still `owed`, none overlapping another. */
export function damageBetween(before: Shape[], after: Shape[], owed: Rectangle[] = []): Rectangle[] {
  const [old, fresh] = [keyed(before), keyed(after)]
  const keptInOldOrder = [...old.keys()].filter((key) => fresh.has(key))
  let kept = 0
  const changed = [
    ...[...old].filter(([key]) => !fresh.has(key)),
    ...[...fresh].filter(([key]) => !old.has(key) || keptInOldOrder[kept++] !== key),
  ]

  const reaches = [...owed, ...changed.map(([, shape]) => reachOf(shape))]
  if (reaches.length > MAX_CHANGES_APART) return [reaches.reduce(union)]
  let areas: Rectangle[] = []
  for (let area of reaches) {
    for (let touched; (touched = areas.filter((other) => overlaps(other, area))).length;) {
      areas = areas.filter((other) => !overlaps(other, area))
      area = touched.reduce(union, area)
    }
    areas.push(area)
  }
  return areas
}
