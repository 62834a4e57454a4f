// What --trace adds to the runtime's work, and how quickly a trace replays.

import { readFileSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as pause } from 'node:timers/promises'
import { startTv } from '../../runtime/bench/index.ts'
import { replayTrace } from '../../runtime/host/trace/replay.ts'
import { Tracer } from '../../runtime/host/trace/tracer.ts'
import { scratchFolder } from '../fixtures/scratch.ts'
import { median, type Figure } from './measure.ts'

const ROUNDS = 3
const ZAPS = 30
const ZAP_GAP_MS = 200

/** Of all its threads. */
function cpuMs(pid: number): number {
  const nanoseconds = (task: string) => parseInt(readFileSync(`/proc/${pid}/task/${task}/schedstat`, 'utf8'))
  return readdirSync(`/proc/${pid}/task`).reduce((sum, task) => sum + nanoseconds(task) / 1e6, 0)
}

/** The runtime's processor time, from its start through a scan and a run of channel changes. */
async function zap(trace?: string): Promise<number> {
  const tv = await startTv({ trace })
  try {
    await tv.tune((await tv.scan())[0].number)
    for (let count = 0; count < ZAPS; count++) {
      await tv.remote.press('ChannelUp')
      await pause(ZAP_GAP_MS)
    }
    return cpuMs(tv.pids.runtime)
  } finally {
    await tv.stop()
  }
}

/** The processor time of recording the same messages alone, in a file and in the flight recorder. */
async function recordingMs(trace: string): Promise<number> {
  const lines = readFileSync(trace, 'utf8').split('\n')
  const dataDir = scratchFolder()
  const tracer = new Tracer({ dataDir, trace: join(dataDir, 'again.trace'), log: console.error })
  tracer.open()
  await pause(ZAP_GAP_MS)
  const before = process.cpuUsage()
  tracer.noteBoot(() => undefined)
  for (const line of lines) tracer.noteInput(line)
  tracer.close()
  await pause(ZAP_GAP_MS)
  const { user, system } = process.cpuUsage(before)
  return (user + system) / 1000
}

export default async function trace(): Promise<Figure[]> {
  const path = join(scratchFolder(), 'zap.trace')
  const [plain, traced]: number[][] = [[], []]
  for (let round = 0; round < ROUNDS; round++) {
    plain.push(await zap())
    traced.push(await zap(path))
  }
  const [plainMs, tracedMs] = [median(plain), median(traced)]
  const startedMs = performance.now()
  const { spanMs, inputs, difference } = await replayTrace(path)
  const replayMs = performance.now() - startedMs
  if (difference) throw new Error(`The replay differs on line ${difference.line}`)
  const aloneMs = await recordingMs(path)
  return [
    {
      what: "the runtime's processor time with --trace, over that without",
      value: 100 * (tracedMs / plainMs - 1),
      unit: '%',
      atMost: 3,
      detail: `${tracedMs.toFixed(0)} ms against ${plainMs.toFixed(0)} ms`,
    },
    {
      what: 'the trace and the flight recorder alone, as a share of that time',
      value: (100 * aloneMs) / tracedMs,
      unit: '%',
      atMost: 3,
      detail: `${aloneMs.toFixed(1)} ms`,
    },
    {
      what: 'replay of those channel changes',
      value: spanMs / replayMs,
      unit: 'times real time',
      detail: `${inputs} messages in ${replayMs.toFixed(0)} ms`,
    },
  ]
}
