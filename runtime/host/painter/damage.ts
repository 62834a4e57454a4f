import type { Rectangle } from '../../protocol/drivers.ts'
import type { Shape } from './scene.ts'

/** Glyphs and smoothed edges may reach this far outside their area. */
const BLEED = 4
/** Keeping more changes apart costs more than painting all that lies between them. */
const MAX_CHANGES_APART = 128

export function overlaps(a: Rectangle, b: Rectangle): boolean {
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height
}

export function reachOf({ area }: Shape): Rectangle {
  return { x: area.x - BLEED, y: area.y - BLEED, width: area.width + 2 * BLEED, height: area.height + 2 * BLEED }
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

/** The areas that must be painted again, none overlapping another. */
export function damageBetween(before: Shape[], after: Shape[]): Rectangle[] {
  const keyed = (shapes: Shape[]): Map<string, Shape> => new Map(shapes.map((shape) => [JSON.stringify(shape), shape]))
  const [old, fresh] = [keyed(before), keyed(after)]
  const keptInOldOrder = [...old.keys()].filter((key) => fresh.has(key))
  let kept = 0
  const changed = [
    ...[...old].filter(([key]) => !fresh.has(key)),
    ...[...fresh].filter(([key]) => !old.has(key) || keptInOldOrder[kept++] !== key),
  ]

  if (changed.length > MAX_CHANGES_APART) return [changed.map(([, shape]) => reachOf(shape)).reduce(union)]
  let areas: Rectangle[] = []
  for (const [, shape] of changed) {
    let area = reachOf(shape)
    for (let touched; (touched = areas.filter((other) => overlaps(other, area))).length;) {
      areas = areas.filter((other) => !overlaps(other, area))
      area = touched.reduce(union, area)
    }
    areas.push(area)
  }
  return areas
}
