// Times the parser and its peers alike: the least CPU time of several runs, over a stream in memory.

import { execFileSync } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import type { Figure } from '../measure.ts'

/** About what a tuner hands over at once. */
const BLOCK_BYTES = 348 * 188
const RUNS = 9

/** What was got out of the stream, to show that both sides did the same. */
export interface Work {
  items: number
  bytes: number
}

export type Timed = Work & { ms: number }

export function blocksOf(stream: Buffer): Buffer[] {
  return Array.from({ length: Math.ceil(stream.length / BLOCK_BYTES) }, (_, index) =>
    stream.subarray(index * BLOCK_BYTES, (index + 1) * BLOCK_BYTES),
  )
}

function cpuMs(): number {
  const { user, system } = process.cpuUsage()
  return (user + system) / 1000
}

export function best(run: () => Work, runs = RUNS): Timed {
  const times = Array.from({ length: runs }, () => {
    const startMs = cpuMs()
    return { ...run(), ms: cpuMs() - startMs }
  })
  return times.reduce((a, b) => (a.ms < b.ms ? a : b))
}

export function inFolder<Result>(use: (folder: string) => Result): Result {
  const folder = mkdtempSync(join(tmpdir(), 'yagi-bench-'))
  try {
    return use(folder)
  } finally {
    rmSync(folder, { recursive: true })
  }
}

/** Compiles LIBRARY.c beside this file, and runs it on the stream at `path`. */
export function runPeer(library: 'libavformat' | 'libdvbpsi', path: string): Timed {
  const packages = library === 'libavformat' ? [library, 'libavcodec', 'libavutil'] : [library]
  const flags = execFileSync('pkg-config', ['--cflags', '--libs', ...packages], { encoding: 'utf8' })
  const source = fileURLToPath(new URL(`${library}.c`, import.meta.url))
  const program = `${path}.${library}`
  execFileSync('cc', ['-O2', source, '-o', program, ...flags.trim().split(/\s+/)])
  return JSON.parse(execFileSync(program, [path, String(RUNS)], { encoding: 'utf8' })) as Timed
}

/** Throws unless both got the same out of the stream, but for PES headers and the odd unfinished table. */
export function compare(what: string, stream: Buffer, ours: Timed, peer: Timed, atLeast?: number): Figure {
  if (!(Math.abs(ours.bytes / peer.bytes - 1) < 0.005 && Math.abs(ours.items / peer.items - 1) < 0.005))
    throw new Error(`${what}: not the same work: ${JSON.stringify({ ours, peer })}`)
  const rate = ({ ms }: Timed): number => Math.round(stream.length / ms / 1000)
  return { what, value: peer.ms / ours.ms, unit: 'times', atLeast, detail: `${rate(ours)} and ${rate(peer)} MB/s` }
}
