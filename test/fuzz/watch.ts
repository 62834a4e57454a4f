// Runs one target in a process of its own, and tells how it ended.

import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { fileURLToPath } from 'node:url'

/** The input being run, after its number and its size. */
export const CURRENT = 'current'
export const HEADER_BYTES = 8
/** Of CPU time on one input, so that a busy machine is not taken for a hang. */
export const HANG_SECONDS = 3
const HEAP_MB = 512
const TICKS_PER_SECOND = 100

export interface Job {
  /** The URL of a module that exports `TARGETS`. */
  registry: string
  name: string
  seed: number
  seconds: number
  runs?: number
  /** A file to run in place of made inputs. */
  input?: string
}

export interface Tally {
  runs: number
  accepted: number
  wallSeconds: number
  cpuSeconds: number
}

export interface Finding {
  cause: string
  /** Absent if the target failed to start. */
  failed?: { run: number; input: Buffer }
}

/** With that of its children that have ended: utime, stime, cutime and cstime in proc(5). */
export function cpuSecondsOf(pid: number): number {
  const fields = readFileSync(`/proc/${pid}/stat`, 'latin1').split(') ').at(-1)!.split(' ')
  return fields.slice(11, 15).reduce((sum, ticks) => sum + Number(ticks), 0) / TICKS_PER_SECOND
}

function currentIn(folder: string): Finding['failed'] {
  const bytes = existsSync(join(folder, CURRENT)) ? readFileSync(join(folder, CURRENT)) : Buffer.alloc(0)
  if (bytes.length < HEADER_BYTES) return undefined
  return { run: bytes.readUInt32BE(), input: bytes.subarray(HEADER_BYTES, HEADER_BYTES + bytes.readUInt32BE(4)) }
}

export async function fuzz(job: Job): Promise<Tally | Finding> {
  const folder = mkdtempSync(join(tmpdir(), 'yagi-fuzz-'))
  const worker = fileURLToPath(new URL('worker.ts', import.meta.url))
  const flags = ['--import=tsx', `--max-old-space-size=${HEAP_MB}`]
  // A test runner's hooks would change how the process exits.
  const env = { ...process.env, NODE_OPTIONS: '' }
  const child = spawn(process.execPath, [...flags, worker, JSON.stringify({ ...job, folder })], { env })
  let seen = { run: 0, cpuSeconds: 0 }
  let hasHung = false
  const watchdog = setInterval(() => {
    const run = currentIn(folder)?.run
    if (!run) return
    const cpuSeconds = cpuSecondsOf(child.pid!)
    if (run !== seen.run) seen = { run, cpuSeconds }
    else if (cpuSeconds - seen.cpuSeconds > HANG_SECONDS) hasHung = child.kill('SIGKILL')
  }, 500)
  child.on('exit', () => clearInterval(watchdog))
  const [output, complaint] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')])
  const failed = currentIn(folder)
  rmSync(folder, { recursive: true })
  if (child.exitCode === 0) return JSON.parse(output.trim().split('\n').at(-1)!) as Tally
  if (hasHung) return { cause: `It hung: one input took over ${HANG_SECONDS} s of CPU time`, failed }
  return { cause: complaint.trim() || `It ended with ${child.signalCode ?? `exit code ${child.exitCode}`}`, failed }
}
