import type { ContentAdvisory, Rrt } from '../../protocol/atsc.ts'
import type { Rating } from '../../protocol/tables.ts'
import { textOf } from './atsc-text.ts'

type Dimensions = { name?: string; values: (string | undefined)[] }[]

const US_REGION = 1
/** CEA-766 fixes these, and stations need not send them. */
const US_DIMENSIONS: Dimensions = [
  { name: 'Entire Audience', values: ['', 'None', 'TV-G', 'TV-PG', 'TV-14', 'TV-MA'] },
  { name: 'Dialogue', values: ['', 'D'] },
  { name: 'Language', values: ['', 'L'] },
  { name: 'Sex', values: ['', 'S'] },
  { name: 'Violence', values: ['', 'V'] },
  { name: 'Children', values: ['', 'TV-Y', 'TV-Y7'] },
  { name: 'Fantasy Violence', values: ['', 'FV'] },
  { name: 'MPAA', values: ['', 'N/A', 'G', 'PG', 'PG-13', 'R', 'NC-17', 'X', 'NR'] },
]

/** Gives names to the numbers in content advisories. */
export class RatingRegions {
  readonly #regions = new Map([[US_REGION, US_DIMENSIONS]])

  take({ region, dimensions }: Rrt): void {
    if (region === US_REGION) return
    this.#regions.set(
      region,
      dimensions.map(({ name, values }) => ({ name: textOf(name), values: values.map((value) => textOf(value)) })),
    )
  }

  rate({ region, rated, label }: ContentAdvisory): Rating {
    const named = rated.flatMap(({ dimension, value }): [string, string][] => {
      const { name, values } = this.#regions.get(region)?.[dimension] ?? {}
      return name && values?.[value] ? [[name, values[value]]] : []
    })
    return {
      region: String(region),
      values: Object.fromEntries(named),
      label: textOf(label) ?? (named.map(([, value]) => value).join('-') || undefined),
    }
  }
}
