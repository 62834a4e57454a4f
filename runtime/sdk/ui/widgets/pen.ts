// Draws icons as filled paths in a 24 by 24 box. Solid shapes run clockwise and holes the other way, so that under
// the non-zero rule overlapping strokes join.

const HALF_STROKE = 1.1
const round = (value: number): number => Math.round(value * 100) / 100

function circle(x: number, y: number, radius: number, sweep: 0 | 1): string {
  const half = `a${radius} ${radius} 0 1 ${sweep}`
  return `M${round(x - radius)} ${y}${half} ${2 * radius} 0${half} ${-2 * radius} 0z`
}

export const dot = (x: number, y: number, radius = 1.35): string => circle(x, y, radius, 1)

export const ring = (x: number, y: number, radius: number): string =>
  circle(x, y, round(radius + HALF_STROKE), 1) + circle(x, y, round(radius - HALF_STROKE), 0)

/** A stroke with round ends and joins through the points x, y, x, y… */
export function line(...points: number[]): string {
  let path = ''
  for (let at = 0; at + 3 < points.length; at += 2) {
    const [x = 0, y = 0, toX = 0, toY = 0] = points.slice(at)
    const scale = HALF_STROKE / Math.hypot(toX - x, toY - y)
    const [sideX, sideY] = [(toY - y) * scale, (x - toX) * scale]
    const point = (px: number, py: number, side: number): string =>
      `${round(px + side * sideX)} ${round(py + side * sideY)}`
    const cap = `A${HALF_STROKE} ${HALF_STROKE} 0 0 1 `
    path += `M${point(x, y, 1)}L${point(toX, toY, 1)}${cap}${point(toX, toY, -1)}L${point(x, y, -1)}${cap}${point(x, y, 1)}z`
  }
  return path
}

export const outline = (...points: number[]): string => line(...points, ...points.slice(0, 2))

/** A polygon with rounded corners; its points run clockwise. */
export const solid = (...points: number[]): string => `M${points.join(' ')}z${outline(...points)}`

/** A stroke along a circle, clockwise between two angles in degrees from three o'clock. */
export function arc(x: number, y: number, radius: number, from: number, to: number): string {
  const [outer, inner] = [round(radius + HALF_STROKE), round(radius - HALF_STROKE)]
  const point = (distance: number, degrees: number): string => polar(x, y, distance, degrees).join(' ')
  const large = to - from > 180 ? 1 : 0
  const cap = `A${HALF_STROKE} ${HALF_STROKE} 0 0 1 `
  return (
    `M${point(outer, from)}A${outer} ${outer} 0 ${large} 1 ${point(outer, to)}${cap}${point(inner, to)}` +
    `A${inner} ${inner} 0 ${large} 0 ${point(inner, from)}${cap}${point(outer, from)}z`
  )
}

export function polar(x: number, y: number, distance: number, degrees: number): [number, number] {
  const angle = (degrees * Math.PI) / 180
  return [round(x + distance * Math.cos(angle)), round(y + distance * Math.sin(angle))]
}

function rectangle(x: number, y: number, width: number, height: number, r: number, sweep: 0 | 1): string {
  const [across, down] = [round(width - 2 * r), round(height - 2 * r)]
  const corner = `a${r} ${r} 0 0 ${sweep} `
  const sides = sweep
    ? `h${across}${corner}${r} ${r}v${down}${corner}${-r} ${r}h${-across}${corner}${-r} ${-r}v${-down}${corner}${r} ${-r}`
    : `${corner}${-r} ${r}v${down}${corner}${r} ${r}h${across}${corner}${r} ${-r}v${-down}${corner}${-r} ${-r}`
  return `M${round(x + r)} ${round(y)}${sides}z`
}

export const block = (x: number, y: number, width: number, height: number, radius = 1.5): string =>
  rectangle(x, y, width, height, radius, 1)

export function frame(x: number, y: number, width: number, height: number): string {
  const stroke = 2 * HALF_STROKE
  return (
    block(x, y, width, height, 3) + rectangle(x + stroke, y + stroke, width - 2 * stroke, height - 2 * stroke, 1, 0)
  )
}
