import { readFileSync } from 'node:fs'

export interface Figure {
  what: string
  value: number
  unit: string
  /** The target. Without one, the figure is only shown. */
  atMost?: number
  atLeast?: number
  /** The raw numbers behind it. */
  detail?: string
}

export function percentile(values: number[], share: number) {
  return values.toSorted((a, b) => a - b)[Math.ceil(values.length * share) - 1]
}

export const median = (values: number[]) => percentile(values, 0.5)

export function pssMb(pid: number, field: 'Pss' | 'Pss_File' = 'Pss') {
  return (
    Number(new RegExp(`^${field}:\\s+(\\d+)`, 'm').exec(readFileSync(`/proc/${pid}/smaps_rollup`, 'utf8'))[1]) / 1024
  )
}
