// Runs every NAME.bench.ts beside this file, or those named: `npm run bench -- boot zap`.
// Each exports a function that gives its figures. docs/performance.md has the methods.

import { spawnSync } from 'node:child_process'
import { readdirSync } from 'node:fs'
import type { Figure } from './measure.ts'

const SUFFIX = '.bench.ts'
const all = readdirSync(new URL('.', import.meta.url))
  .filter((file) => file.endsWith(SUFFIX))
  .map((file) => file.slice(0, -SUFFIX.length))
const chosen = process.argv.length > 2 ? process.argv.slice(2) : all

function print({ what, value, unit, atMost, atLeast, detail }: Figure) {
  const target = atMost !== undefined ? `at most ${atMost}` : atLeast !== undefined && `at least ${atLeast}`
  const isMet = value <= (atMost ?? Infinity) && value >= (atLeast ?? -Infinity)
  const notes = [target, detail].filter(Boolean).join('; ')
  console.log(
    `  ${!target ? '    ' : isMet ? 'ok  ' : 'MISS'} ${what}: ${Number(value.toPrecision(3))} ${unit}${notes && ` (${notes})`}`,
  )
  if (!isMet) process.exitCode = 1
}

const unknown = chosen.find((name) => !all.includes(name))
if (unknown) {
  console.error(`There is no benchmark ${unknown}; choose from ${all.join(', ')}`)
  process.exit(2)
}
if (chosen.length === 1) {
  console.log(chosen[0])
  const figures: Figure[] = await (await import(`./${chosen[0]}${SUFFIX}`)).default()
  figures.forEach(print)
} else {
  // A process each, so that what one leaves in memory is not counted by the next.
  for (const name of chosen) {
    const { status } = spawnSync(process.execPath, [...process.execArgv, process.argv[1], name], { stdio: 'inherit' })
    if (status !== 0) process.exitCode = 1
  }
}
