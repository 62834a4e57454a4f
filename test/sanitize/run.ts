// `npm run test:sanitize`. It works in a copy of the project, so the ordinary build stays as it is.

import { execFileSync, spawnSync } from 'node:child_process'
import { cpSync, existsSync, mkdirSync, readFileSync, readdirSync, rmSync, symlinkSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { dependencyPath, projectPath } from '../../runtime/host/paths.ts'
import { scratchFolder } from '../fixtures/scratch.ts'

const SANITIZE = ['-fsanitize=address,undefined,float-cast-overflow', '-fno-omit-frame-pointer', '-g']
const COPIED = ['package.json', 'apps', 'bin', 'board', 'dist', 'docs', 'drivers', 'runtime', 'test']
const TIMEOUT_MS = 600_000

const scratch = scratchFolder()
const [root, reports, hooks] = [join(scratch, 'yagi'), join(scratch, 'reports'), join(scratch, 'reports.o')]
const failures: string[] = []

function copyProject(): void {
  for (const name of [...COPIED, 'tsconfig.json', 'tsconfig.base.json'])
    cpSync(projectPath(name), join(root, name), { recursive: true, verbatimSymlinks: true })
  symlinkSync(projectPath('node_modules'), join(root, 'node_modules'))
  symlinkSync(projectPath('../shared'), join(scratch, 'shared'))
  mkdirSync(reports)
}

function takeReports(): string {
  const paths = readdirSync(reports).map((name) => join(reports, name))
  const text = paths.map((path) => readFileSync(path, 'utf8')).join('')
  for (const path of paths) rmSync(path)
  return text
}

function hearPlantedFaults(): void {
  const planted = join(scratch, 'planted')
  execFileSync('cc', [...SANITIZE, projectPath('test/sanitize/planted.c'), hooks, '-o', planted])
  for (const args of [[], ['overflow']]) spawnSync(planted, args, { stdio: 'ignore', env: {} })
  const heard = takeReports()
  if (!/heap-buffer-overflow/.test(heard) || !/signed integer overflow/i.test(heard))
    throw new Error(`The sanitizers did not report both planted faults. They said: ${heard || 'nothing'}`)
  console.log('ok both planted faults are reported')
}

function step(name: string, args: string[], env: NodeJS.ProcessEnv = {}): boolean {
  const startMs = performance.now()
  const options = { cwd: root, env: { ...process.env, ...env }, timeout: TIMEOUT_MS, maxBuffer: 1 << 26 }
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { ...options, encoding: 'utf8' })
  const heard = takeReports()
  const isFine = status === 0 && !heard
  console.log(`${isFine ? 'ok' : 'not ok'} ${name} (${((performance.now() - startMs) / 1000).toFixed(0)} s)`)
  if (!isFine) failures.push(name)
  if (!isFine) console.log(heard || stdout + stderr)
  return isFine
}

function build(): boolean {
  const nodePrefix = dirname(dirname(process.execPath))
  const headers = existsSync(join(nodePrefix, 'include/node/common.gypi')) ? [`--nodedir=${nodePrefix}`] : []
  const gyp = [dependencyPath('node-gyp/bin/node-gyp.js'), 'rebuild', '--directory=drivers', '--jobs=max', ...headers]
  const flags = SANITIZE.join(' ')
  return step('the build', gyp, { CFLAGS: `${flags} -O1`, LDFLAGS: `${flags} ${hooks}` })
}

function driverTests(): string[] {
  const names = readdirSync(join(root, 'test/drivers'), { recursive: true, encoding: 'utf8' }).sort()
  const paths = names.filter((name) => name.endsWith('.test.ts')).map((name) => `test/drivers/${name}`)
  return [...paths, 'test/host/media/remux.test.ts']
}

copyProject()
const source = projectPath('test/sanitize/reports.c')
execFileSync('cc', ['-c', '-fPIC', `-DREPORTS=${JSON.stringify(reports)}`, source, '-o', hooks])
hearPlantedFaults()
if (build()) {
  // ASan cannot start inside a Node that is already running.
  rmSync(join(root, 'drivers/build/Release/yagi-allocator.node'))
  const named = process.argv.slice(2)
  for (const path of named.length ? named : driverTests()) step(path, ['--import=tsx', path], { TAP_TIMEOUT: '300' })
  if (!named.length) step('yagi conform', ['bin/yagi.js', 'conform'])
}
if (failures.length) {
  console.log(`Failed: ${failures.join(', ')}`)
  process.exitCode = 1
}
