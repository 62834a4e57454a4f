// The process that fuzzes one target. It puts each input on disk first, so that the input outlives any crash.

import { ftruncateSync, openSync, readFileSync, writeSync } from 'node:fs'
import { join } from 'node:path'
import { Random } from './mutate.ts'
import type { Target } from './target.ts'
import { CURRENT, HEADER_BYTES, cpuSecondsOf, type Job, type Tally } from './watch.ts'

const job = JSON.parse(process.argv[2]!) as Job & { folder: string }
const { TARGETS } = (await import(job.registry)) as { TARGETS: Record<string, (folder: string) => Promise<Target>> }
const target = await TARGETS[job.name]!(job.folder)
const random = new Random(job.seed)
const current = openSync(join(job.folder, CURRENT), 'w')
const header = Buffer.alloc(HEADER_BYTES)
const [startMs, startCpu] = [performance.now(), cpuSecondsOf(process.pid)]
const wallSeconds = () => (performance.now() - startMs) / 1000
let [runs, accepted] = [0, 0]

do {
  const input = job.input ? readFileSync(job.input) : target.make(random)
  header.writeUInt32BE(++runs)
  header.writeUInt32BE(input.length, 4)
  writeSync(current, Buffer.concat([header, input]), 0, HEADER_BYTES + input.length, 0)
  if (await target.run(input)) accepted++
} while (!job.input && runs < (job.runs ?? Infinity) && wallSeconds() < job.seconds)

ftruncateSync(current)
await target.close?.()
const tally: Tally = { runs, accepted, wallSeconds: wallSeconds(), cpuSeconds: cpuSecondsOf(process.pid) - startCpu }
console.log(JSON.stringify(tally))
