// `npm run test:kernel [FILE...]`: boots one guest and runs the kernel tests on it, one after another.

import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readdirSync } from 'node:fs'
import { startMachine } from './guest/machine.ts'

const FOLDER = 'test/kernel'

const named = process.argv.slice(2)
const all = readdirSync(FOLDER).filter((name) => name.endsWith('.kernel.ts'))
const files = named.length > 0 ? named : all.map((name) => `${FOLDER}/${name}`)

try {
  const { folder } = await startMachine()
  const env = { ...process.env, YAGI_GUEST: folder }
  const tap = spawn('npx', ['tap', '--jobs=1', '--timeout=900', ...files], { env, stdio: 'inherit' })
  await once(tap, 'exit')
  process.exitCode = tap.exitCode ?? 1
} catch (error) {
  console.error(`Cannot start the guest: ${(error as Error).message}\nSee docs/kernel-tests.md for what it needs.`)
  process.exitCode = 1
}
