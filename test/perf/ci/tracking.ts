// What it costs to track scrambling: the parser beside a build of itself that does not.

import { execFileSync } from 'node:child_process'
import { cpSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { projectPath } from '../../../runtime/host/paths.ts'
import { scratchFolder } from '../../fixtures/scratch.ts'
import { median, type Figure } from '../measure.ts'
import { blocksOf } from '../parser/contest.ts'
import { PLAYED_PIDS } from '../parser/streams.ts'

const PASSES = 60
const NO_TRACKING = `import { PidState } from './pids'
export function isSettledAt(state: PidState, control: u8): bool { return true }
export function trackScrambling(pid: i32, state: PidState, control: u8, startsUnit: bool): void {}`

type Exports = Record<'assemblePes' | 'inputAddress' | 'push', (value?: number) => number>

function buildWithoutTracking(): string {
  const folder = scratchFolder()
  for (const name of ['assembly', 'asconfig.json']) cpSync(projectPath(name), join(folder, name), { recursive: true })
  writeFileSync(join(folder, 'assembly/transport/scrambling.ts'), NO_TRACKING)
  execFileSync(process.execPath, [projectPath('node_modules/assemblyscript/bin/asc.js')], { cwd: folder })
  return join(folder, 'dist/parser.wasm')
}

/** Gives a function that parses a block and says how many milliseconds that took. */
function timedParser(path: string): (block: Buffer) => number {
  const { options } = JSON.parse(readFileSync(projectPath('asconfig.json'), 'utf8'))
  const memory = new WebAssembly.Memory({ initial: options.initialMemory, maximum: options.maximumMemory })
  const imports = { env: { memory }, host: { events() {} } }
  const wasm = new WebAssembly.Instance(new WebAssembly.Module(readFileSync(path)), imports).exports as Exports
  const input = new Uint8Array(memory.buffer, wasm.inputAddress())
  for (const pid of PLAYED_PIDS) wasm.assemblePes(pid)
  return (block) => {
    const startMs = performance.now()
    input.set(block)
    wasm.push(block.length)
    return performance.now() - startMs
  }
}

/** The sum of each block's least time, with the builds taking turns, so that both meet the same machine. */
function leastMs(paths: string[], blocks: Buffer[]): number[] {
  const builds = paths.map((path) => ({ parse: timedParser(path), least: blocks.map(() => Infinity) }))
  for (let pass = 0; pass < PASSES; pass++)
    for (const { parse, least } of builds)
      blocks.forEach((block, index) => (least[index] = Math.min(least[index], parse(block))))
  return builds.map(({ least }) => least.reduce((sum, ms) => sum + ms))
}

export function trackingCosts(streams: Record<string, Buffer>): Figure[] {
  const paths = [projectPath('dist/parser.wasm'), buildWithoutTracking()]
  return Object.entries(streams).map(([kind, stream]) => {
    const trials = Array.from({ length: 5 }, () => leastMs(paths, blocksOf(stream)))
    const [tracked, untracked] = paths.map((_, build) => stream.length / median(trials.map((ms) => ms[build])) / 1000)
    return {
      what: `throughput lost to tracking, ${kind} stream`,
      value: 100 * (1 - tracked / untracked),
      unit: '%',
      atMost: 5,
      detail: `${Math.round(tracked)} and ${Math.round(untracked)} MB/s`,
    }
  })
}
