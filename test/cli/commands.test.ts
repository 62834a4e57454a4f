import { readFileSync, readdirSync } from 'node:fs'
import { createServer, type AddressInfo } from 'node:net'
import t from 'tap'
import { projectPath } from '../../runtime/host/paths.ts'
import { childrenOf, isRunning, startYagi, yagi } from '../fixtures/cli.ts'
import { scratchFile, scratchFolder } from '../fixtures/scratch.ts'
import { until } from '../fixtures/until.ts'

const ONE_LINE = /^yagi: [^\n]+\n$/
const multiplex = projectPath(
  'dist/demo',
  readdirSync(projectPath('dist/demo')).find((name) => name.endsWith('.ts')),
)

t.test('--help names every command, and --version the version', async (t) => {
  t.match(await yagi('--help'), { code: 0, stdout: /run[^]*exec[^]*inspect[^]*doctor/ })
  t.match(await yagi('--version'), { code: 0, stdout: /^\d+\.\d+\.\d+\n$/ })
})

t.test('wrong usage is one line and exit 2', async (t) => {
  for (const args of [['watch'], ['inspect'], ['run', '--port', 'x'], ['exec', 'a.js', '--grant', 'root']]) {
    t.match(await yagi(...args), { code: 2, stderr: ONE_LINE }, args.join(' '))
  }
})

t.test('bad input is one line with the cause, and exit 1', async (t) => {
  const prose = scratchFile('notes.ts', 'Good evening. Here is the news.\n'.repeat(500))
  const server = createServer().listen(0, '127.0.0.1')
  t.teardown(() => server.close())
  await until('the port is held', () => server.listening)
  const run = ['run', '--data', scratchFolder()]
  const cases: [string[], RegExp][] = [
    [['inspect', prose], /notes.ts is not an MPEG transport stream/],
    [['inspect', scratchFile('empty.ts', '')], /not an MPEG transport stream/],
    [['inspect', 'absent.ts'], /absent.ts: there is no such file/],
    [['inspect', scratchFolder()], /it is a folder/],
    [[...run, prose], /notes.ts is not an MPEG transport stream/],
    [[...run, 'absent.ts'], /absent.ts: there is no such file/],
    [[...run, '--board', 'toaster'], /no board named toaster/],
    [[...run, '--board', scratchFile('board.json', '{ "name": ')], /not valid JSON/],
    [[...run, '--port', String((server.address() as AddressInfo).port)], /in use/],
    [['run', '--data', prose], /data folder/],
    [['exec', scratchFile('empty.js', '\n')], /empty.js is empty/],
    [['exec', scratchFile('broken.js', '\nlet let')], /broken.js:2/],
  ]
  for (const [args, cause] of cases) {
    const result = await yagi(...args)
    t.match(result, { code: 1, stdout: /^$/, stderr: ONE_LINE }, args.join(' '))
    t.match(result.stderr, cause)
  }
})

t.test('inspect reads a file and standard input alike', async (t) => {
  const fromFile = await yagi('inspect', multiplex, '--json')
  t.match(JSON.parse(fromFile.stdout), {
    packetSize: 188,
    standard: 'dvb',
    packets: readFileSync(multiplex).length / 188,
  })
  t.same(await startYagi(['inspect', '-', '--json'], { input: readFileSync(multiplex) }).ended, fromFile)
  t.match((await yagi('inspect', multiplex)).stdout, JSON.parse(fromFile.stdout).services[0].name)
})

t.test("exec prints the script's log and nothing else, and exits by how it ends", async (t) => {
  scratchFile('greeting.ts', "export const greeting: string = 'Grüß'")
  const source =
    "import { greeting } from './greeting.ts'\r\nconsole.warn('aside'); console.log(greeting, 'é'); close()"
  const saved = scratchFile('utf16.ts', Buffer.from(`\ufeff${source}`, 'utf16le'))
  t.same(await yagi('exec', saved, multiplex), { code: 0, stdout: 'Grüß é\n', stderr: 'aside\n' })
  const denied = scratchFile('denied.js', 'await navigator.tv.getSources()')
  t.match(await yagi('exec', denied, multiplex, '--grant', 'none'), { code: 1, stderr: /SecurityError/ })
})

t.test('run prints its address, and Ctrl-C leaves no process behind', async (t) => {
  const { child, output, ended } = startYagi(['run', '--port', '0', '--data', scratchFolder()])
  const [url] = await until('it prints a URL', () => /http:\S+/.exec(output.stdout))
  t.equal((await fetch(url)).status, 200)
  const children = childrenOf(child.pid)
  t.equal(children.length, 1)
  child.kill('SIGINT')
  t.match(await ended, { code: 0, stderr: /^$/ })
  t.same(children.filter(isRunning), [])
})

t.test('doctor finds a set-up project whole', async (t) => {
  t.match(await yagi('doctor'), { code: 0, stdout: /ok +the drivers/ })
})
