import { execFileSync, spawnSync } from 'node:child_process'
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { projectPath } from '../../../runtime/host/paths.ts'

const ROUNDS = 200_000
const drivers = projectPath('drivers')
const sources = readdirSync(drivers, { recursive: true, encoding: 'utf8' }).filter(
  (name) => /^(base|ci)\/.*\.c$/.test(name) && !/\/(slot|hex|methods)\.c$/.test(name),
)

t.setTimeout(300_000)
await t.test('damaged link, transport, session and application objects trip no sanitizer', async (t) => {
  const fuzzer = join(t.testdir(), 'fuzzer')
  const flags = '-std=c11 -D_GNU_SOURCE -I. -g -fsanitize=address,undefined -fno-sanitize-recover=all'.split(' ')
  execFileSync('cc', [...flags, '-o', fuzzer, projectPath('test/drivers/ci/fuzz.c'), ...sources, '-ldl'], {
    cwd: drivers,
  })
  for (const seed of [1, 2, 3]) {
    const { status, stdout, stderr } = spawnSync(fuzzer, [String(seed), String(ROUNDS)], { encoding: 'utf8' })
    t.same({ status, stderr }, { status: 0, stderr: '' }, `seed ${seed}`)
    t.ok(Math.min(...stdout.split(' ').map(Number)) > ROUNDS / 200, `input got through every layer: ${stdout.trim()}`)
  }
})
