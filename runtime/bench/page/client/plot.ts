import { make, makeShape } from './dom.ts'

/** How many readings a plot spans. */
export const SPAN = 60
const HEIGHT = 100

export interface Series {
  name: string
  /** One of the colours in plots.css. */
  hue: number | 'rest'
  /** Oldest first, with a gap where there was no reading. */
  values: (number | undefined)[]
}

export interface Scale {
  /** The top of the plot is at least this. */
  least: number
  format(value: number): string
  isStacked?: boolean
}

/** The next of 1, 2 or 5 times a power of ten. */
function roundUp(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value))
  return power * ([1, 2, 5].find((step) => step * power >= value) ?? 10)
}

const pointAt = (index: number, count: number, share: number): string =>
  `${SPAN - count + index},${(HEIGHT * (1 - share)).toFixed(1)}`

function line({ hue, values }: Series, top: number): SVGElement {
  const steps = values.map((value, index) => {
    if (value === undefined) return ''
    return `${values[index - 1] === undefined ? 'M' : 'L'}${pointAt(index, values.length, value / top)}h0`
  })
  return makeShape('path', { class: `line hue-${hue}`, d: steps.join('') })
}

function area({ hue, values }: Series, top: number): SVGElement {
  const points = values.map((value = 0, index) => pointAt(index, values.length, value / top))
  return makeShape('path', {
    class: `area hue-${hue}`,
    d: `M${SPAN - values.length},${HEIGHT}L${points.join('L')}V${HEIGHT}z`,
  })
}

/** Each as the sum of itself and those before it, the highest first, as the lower ones are painted over it. */
function stack(series: Series[]): Series[] {
  let sums: number[] = []
  return series
    .map((one) => ({ ...one, values: (sums = one.values.map((value = 0, index) => value + (sums[index] ?? 0))) }))
    .reverse()
}

export function makeChart(shapes: SVGElement[], width = SPAN - 1): SVGElement {
  const chart = makeShape('svg', {
    viewBox: `0 0 ${width} ${HEIGHT}`,
    preserveAspectRatio: 'none',
    'aria-hidden': 'true',
  })
  chart.append(...shapes)
  return chart
}

/** One of the rows of a reading's column. The latest reading is `at` -1. */
export function band(at: number, row: number, rows: number, hue: number): SVGElement {
  const height = HEIGHT / rows
  return makeShape('rect', { class: `band hue-${hue}`, x: SPAN + at, y: row * height, width: 1, height })
}

/** Draws the series, over a key that gives the latest value of each as text. */
export function drawPlot(place: HTMLElement, series: Series[], scale: Scale): void {
  const drawn = scale.isStacked ? stack(series) : series
  const top = roundUp(Math.max(scale.least, ...drawn.flatMap(({ values }) => values.map((value) => value ?? 0))))
  const chart = makeChart(drawn.map((one) => (scale.isStacked ? area : line)(one, top)))
  const key = series.map(({ name, hue, values }) => {
    const latest = values.at(-1)
    const figure = make('b', {}, latest === undefined ? '–' : scale.format(latest))
    return make('li', { className: `hue-${hue}` }, make('span', { title: name }, name), ' ', figure)
  })
  place.replaceChildren(
    make('div', { className: 'chart' }, chart, make('small', {}, scale.format(top))),
    make('ul', { className: 'key' }, ...key),
  )
}
