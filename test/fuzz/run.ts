// `npm run test:fuzz`. docs/fuzzing.md describes it.

import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { Argument, Command, InvalidArgumentError } from 'commander'
import { projectPath } from '../../runtime/host/paths.ts'
import { TARGETS } from './targets.ts'
import { fuzz, type Finding, type Job } from './watch.ts'

const FINDINGS = projectPath('dist/fuzz')
const MAX_CAUSE_LINES = 25

function whole(text: string): number {
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new InvalidArgumentError('It must be a whole number from 1 to 999999999.')
  return Number(text)
}

const command = new Command('npm run test:fuzz --')
  .addArgument(new Argument('[targets...]', 'all, side by side, if none is named').choices(Object.keys(TARGETS)))
  .option('--seconds <n>', 'wall time for each target', whole, 60)
  .option('--seed <n>', 'the same seed makes the same inputs', whole, 1)
  .option('--runs <n>', 'stop after so many inputs', whole)
  .option('--input <file>', 'run a saved input through one target')
  .parse()
const options = command.opts<Omit<Job, 'name' | 'registry'>>()
if (options.input && command.args.length !== 1) command.error('error: --input needs exactly one target')

function describe(name: string, { cause, failed }: Finding): string {
  const lines = cause.split('\n').slice(0, MAX_CAUSE_LINES)
  const shown = lines.map((line) => `\n    ${line.slice(0, 200)}`).join('')
  if (!failed) return `FAILED outside any run${shown}`
  if (options.input) return `FAILED${shown}`
  const path = join(FINDINGS, `${name}-${options.seed}-${failed.run}.bin`)
  mkdirSync(FINDINGS, { recursive: true })
  writeFileSync(path, failed.input)
  return `FAILED at run ${failed.run}; again: npm run test:fuzz -- ${name} --input ${path}${shown}`
}

async function report(name: string): Promise<void> {
  const end = await fuzz({ ...options, name, registry: new URL('targets.ts', import.meta.url).href })
  if ('cause' in end) {
    process.exitCode = 1
    return console.log(name.padEnd(13), describe(name, end))
  }
  const times = `${end.wallSeconds.toFixed(0).padStart(5)} s wall ${end.cpuSeconds.toFixed(1).padStart(7)} s CPU`
  const share = ((100 * end.accepted) / end.runs).toFixed(0).padStart(3)
  console.log(name.padEnd(13), `${times} ${String(end.runs).padStart(9)} runs ${share}% accepted`)
}

await Promise.all((command.args.length ? command.args : Object.keys(TARGETS)).map(report))
