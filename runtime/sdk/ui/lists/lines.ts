// Where the lines of a virtual list are, along its direction.

export interface Lines {
  count: number
  total: number
  start(line: number): number
  size(line: number): number
}

export type Anchor = 'start' | 'center' | 'edge'

export function measureLines(count: number, size: number | ((line: number) => number), gap: number): Lines {
  if (typeof size === 'number') {
    if (!(size > 0)) throw new RangeError(`A list's itemSize must be above 0, not ${size}`)
    const pitch = size + gap
    return { count, total: Math.max(0, count * pitch - gap), start: (line) => line * pitch, size: () => size }
  }
  const starts = [0]
  const start = (line: number): number => starts[line] ?? 0
  for (let line = 0; line < count; line++) starts.push(start(line) + size(line) + gap)
  return { count, total: Math.max(0, start(count) - gap), start, size: (line) => start(line + 1) - start(line) - gap }
}

/** How far to scroll so that the line is in view, never past either end. */
export function scrollTo(lines: Lines, line: number, extent: number, anchor: Anchor, previous: number): number {
  const start = lines.start(line)
  const spare = Math.max(0, extent - lines.size(line))
  // Whole lines at the leading edge, so that none is cut through its text.
  const wanted = { start, center: start - spare / 2, edge: Math.min(start, Math.max(previous, start - spare)) }[anchor]
  const limit = Math.min(wanted, lines.total - extent)
  let first = line
  while (first > 0 && lines.start(first - 1) >= limit) first--
  return lines.start(first)
}

/** The first and last line to build: those in view, and one more on each side to slide in. */
export function linesToBuild(lines: Lines, line: number, offset: number, extent: number): [number, number] {
  let first = line
  let last = line
  while (first > 0 && lines.start(first) >= offset) first--
  while (last < lines.count - 1 && lines.start(last) < offset + extent) last++
  return [first, Math.min(lines.count - 1, Math.max(last, line + 1))]
}
