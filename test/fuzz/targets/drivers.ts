// The daemon's parsers, built with ASan and UBSan.

import { execFile, execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { Packr } from 'msgpackr'
import { projectPath } from '../../../runtime/host/paths.ts'
import { damageBytes, damageValue } from '../mutate.ts'
import { joinRecords, type Target } from '../target.ts'
import { HANG_SECONDS } from '../watch.ts'

const FLAGS = '-std=c11 -D_GNU_SOURCE -I. -g -O1 -fsanitize=address,undefined,float-cast-overflow'.split(' ')
const CI_ROUNDS = 10_000

/** `wanted` picks sources from drivers/. */
function build(folder: string, own: string[], wanted: RegExp): string {
  const cwd = projectPath('drivers')
  const sources = readdirSync(cwd, { recursive: true, encoding: 'utf8' }).filter((name) => wanted.test(name))
  const program = join(folder, 'fuzzer')
  const files = [...own.map((name) => projectPath('test', name)), ...sources]
  execFileSync('cc', [...FLAGS, '-fno-sanitize-recover=all', '-o', program, ...files, '-ldl'], { cwd })
  return program
}

/** One process takes all the inputs, as test/fuzz/c/main.c describes. Its reports go to our stderr. */
function served(program: string, make: Target['make']): Target {
  const child = spawn(program, [String(HANG_SECONDS)], { stdio: ['pipe', 'pipe', 'inherit'] })
  const answers = child.stdout[Symbol.asyncIterator]() as AsyncIterator<Buffer, undefined>
  const closed = once(child, 'close')
  const failure = () => new Error(`The fuzzer ended with ${child.signalCode ?? `exit code ${child.exitCode}`}`)
  return {
    make,
    async run(input) {
      child.stdin.write(Buffer.concat([Buffer.from(Uint32Array.of(input.length).buffer), input]))
      const { value } = await answers.next()
      if (value) return value[0] === 1
      throw await closed.then(failure)
    },
    async close() {
      child.stdin.end()
      await Promise.all([answers.next(), closed])
      if (child.exitCode !== 0) throw failure()
    },
  }
}

const FIELDS = { number: 7, device: 1, flag: true, text: 'abc', choice: 'two', bytes: Buffer.of(1), list: [1, 300, -5] }
const CALLS = [
  [0, 1, 'read', [FIELDS]],
  [0, 70_000, 'read', [{ other: { when: new Date(0), wide: 2n ** 40n, long: Array(20).fill(1.5) }, ...FIELDS }]],
  [2, 'read', [FIELDS]],
  [0, 2, 'hello', [{ token: 'secret' }]],
]

export function rpc(folder: string): Target {
  const packr = new Packr({ useRecords: false, variableMapSize: true })
  const program = build(folder, ['fuzz/c/main.c', 'fuzz/c/rpc.c'], /^(base\/.*|rpc\/(call|msgpack))\.c$/)
  return served(program, (random) =>
    joinRecords(
      random.some(50, () => {
        const frame = Buffer.from(packr.pack(damageValue(random, random.pick(CALLS))))
        return random.oneIn(2) ? frame : damageBytes(random, frame)
      }),
    ),
  )
}

export async function packets(folder: string): Promise<Target> {
  const { damagedPackets, readSamples } = await import('../air.ts')
  const samples = readSamples()
  const wanted =
    /^(base\/.*|ci\/descrambling\/.*|demux\/tape_(cutter|tables)|tuner\/air\/(framer|player|survey|time.*)|video\/pes_reader)\.c$/
  const program = build(folder, ['fuzz/c/main.c', 'fuzz/c/packets.c'], wanted)
  return served(program, (random) => damagedPackets(random, samples))
}

/** That program makes its own damage, so an input is its seed. */
export function ci(folder: string): Target {
  const program = build(folder, ['drivers/ci/fuzz.c'], /^(base|ci)\/(?!(.*\/)?(slot|hex|methods)\.c).*\.c$/)
  return {
    make: (random) => Buffer.from(String(random.below(2 ** 31))),
    async run(seed) {
      const command = [`--cpu=${HANG_SECONDS}`, program, seed.toString(), String(CI_ROUNDS)]
      const { stdout } = await promisify(execFile)('prlimit', command)
      return stdout.split(' ').every(Number)
    },
  }
}
