// Installs the last commit as a user would, from a tarball and from a git URL. It needs the npm registry.

import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import t, { type Test } from 'tap'
import { projectPath } from '../../runtime/host/paths.ts'
import { scratchFolder } from '../fixtures/scratch.ts'
import { until } from '../fixtures/until.ts'
import { Project, aptCalls } from './project.ts'

const [YAGI, TSC] = ['node_modules/.bin/yagi', 'node_modules/.bin/tsc']
const PACKAGE = 'node_modules/yagi-tv'
const DAEMON = `${PACKAGE}/drivers/build/Release/yagi-drivers`
const SLOW = { timeout: 1_800_000 }

t.setTimeout(0)
const clone = new Project(scratchFolder())
await clone.run('git', 'clone', '--quiet', projectPath(), '.')
const gitUrl = `git+file://${clone.folder}`
const packed = scratchFolder()
const { stdout: report } = await clone.run('npm', 'pack', '--json', '--pack-destination', packed)
const [{ filename, files }] = JSON.parse(report) as { filename: string; files: { path: string }[] }[]
const tarball = join(packed, filename)

/** Gives what was said on stderr. */
async function checkBench(t: Test, project: Project): Promise<string> {
  await t.resolves(project.run(TSC, '-p', '.'), 'a strict project that uses the bench type-checks')
  const { stdout, stderr } = await project.run('node', 'bench.js')
  t.equal(stdout, 'Yagi One PNG 2\n'.repeat(2), 'two TVs side by side scan, tune and run a script')
  return stderr
}

async function checkCommand(t: Test, project: Project): Promise<void> {
  t.equal((await project.run(YAGI, 'app', 'new', 'hello')).stderr, '', 'nothing is left to build')
  writeFileSync(project.path('hello/misuse.ts'), '// @ts-expect-error\nnavigator.tv.getSources(1, 2)\n')
  await t.resolves(project.run(TSC, '-p', 'hello', '--skipLibCheck', 'false'), 'a new app type-checks')
  await project.run(YAGI, 'app', 'pack', 'hello', '--out', 'hello.zip')
  await project.run(YAGI, 'app', 'install', 'hello.zip', '--data', 'data')

  const { child, output, ended } = project.start(YAGI, ...'run --port 0 --data data --app org.example.hello'.split(' '))
  t.teardown(() => void child.kill())
  await until('the TV is on, or has failed', () => output.stdout.includes('Ctrl-C') || child.exitCode !== null)
  const [address] = /http:\S+/.exec(output.stdout) ?? []
  if (!address) throw new Error(`yagi run failed: ${output.stderr}`)
  t.match(await (await fetch(address)).text(), /<title>.*Yagi/, 'yagi run launches the app and serves its page')
  child.kill('SIGINT')
  t.equal((await ended).code, 0)
  t.notMatch((await project.run(YAGI, 'doctor')).stdout, /^missing/m)
}

await t.test('the tarball holds what is portable, and nothing built for this machine', async (t) => {
  const paths = files.map(({ path }) => path)
  for (const path of ['dist/parser.wasm', 'dist/node/bench.js', 'dist/types/app/tsconfig.json', 'drivers/binding.gyp'])
    t.ok(paths.includes(path), path)
  // As a checkout has them after set-up.
  await clone.run(
    'sh',
    '-c',
    'mkdir drivers/build && touch drivers/build/stamp dist/node/program.code dist/stamps/code',
  )
  const { stdout } = await clone.run('npm', 'pack', '--dry-run', '--json')
  t.same(JSON.parse(stdout)[0].files, files)
})

await t.test('from the tarball, on a machine that has no system libraries at first', SLOW, async (t) => {
  const project = Project.create('tv-tests')
  project.env = { PKG_CONFIG_LIBDIR: scratchFolder(), PKG_CONFIG_PATH: '' }
  await project.run('npm', 'install', tarball)
  t.ok(existsSync(project.path(DAEMON)), 'the install succeeds, and compiles the drivers')
  const doctor = await project.start(YAGI, 'doctor').ended
  t.match(doctor, { code: 1, stdout: /^missing +decoding of picture and sound: .*yagi setup/m })

  project.env = {}
  await project.run(YAGI, 'setup')
  t.equal(await checkBench(t, project), '')
  await checkCommand(t, project)

  // What another Node leaves behind: its stamps, and code and an addon that this one cannot load.
  const leftovers = ['dist/stamps/installed', 'dist/stamps/code', 'dist/node/program.code']
  for (const path of [...leftovers, '../better-sqlite3/build/Release/better_sqlite3.node'])
    writeFileSync(project.path(PACKAGE, path), 'v18.0.0')
  t.match(await checkBench(t, project), /compiling SQLite/, 'what another Node built is built again')
  t.not(readFileSync(project.path(PACKAGE, 'dist/node/program.code'), 'latin1'), 'v18.0.0')
})

await t.test('from a git URL', SLOW, async (t) => {
  const project = Project.create('tv tests')
  await project.run('npm', 'install', gitUrl)
  t.notOk(existsSync(project.path('node_modules/tsx')), 'it has no dev dependencies')
  t.equal(await checkBench(t, project), '')
  await checkCommand(t, project)
})

await t.test('from the tarball without install scripts, the first TV builds the rest, once', SLOW, async (t) => {
  const project = Project.create('tv-tests')
  await project.run('npm', 'install', '--ignore-scripts', tarball)
  t.notOk(existsSync(project.path(DAEMON)))
  t.same((await checkBench(t, project)).match(/compiling \w+/g), ['compiling the', 'compiling SQLite'])
  await checkCommand(t, project)
})

await t.test('from a git URL without install scripts, the first command builds everything', SLOW, async (t) => {
  const project = Project.create('tv-tests')
  await project.run('npm', 'install', '--ignore-scripts', gitUrl)
  t.match((await project.run(YAGI, '--version')).stdout, /^\d+\.\d+\.\d+\n$/)
  t.equal(await checkBench(t, project), '')
  await checkCommand(t, project)
})

t.equal(aptCalls(), '', 'nothing ran apt or sudo')
