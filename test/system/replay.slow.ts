import { spawn } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import t from 'tap'
import { startTv } from '../../runtime/bench/index.ts'
import { projectPath } from '../../runtime/host/paths.ts'
import { replayTrace } from '../../runtime/host/trace/replay.ts'
import { isRunning, startYagi, yagi } from '../fixtures/cli.ts'
import { scratchFile, scratchFolder } from '../fixtures/scratch.ts'
import { until } from '../fixtures/until.ts'

const script = scratchFile('sources.js', 'await navigator.tv.getSources(); close()')
const trace = join(scratchFolder(), 'exec.trace')
await yagi('exec', script, '--trace', trace)
const text = readFileSync(trace, 'utf8')
const replay = (content: string | Buffer) => replayTrace(scratchFile('other.trace', content))

await t.test('a trace replays exactly, in another time zone too', async (t) => {
  const { code, stdout } = await startYagi(['replay', trace], { env: { TZ: 'Asia/Kathmandu' } }).ended
  t.equal(code, 0)
  t.match(stdout, /exactly the same.*switched off/s)
})

await t.test('the first difference is shown, with the input that led to it', async (t) => {
  const changed = text.replace('"method":"tuner.tune"', '"method":"tuner.hum"')
  const line = changed.split('\n').findIndex((each) => each.includes('tuner.hum')) + 1
  const { code, stdout } = await yagi('replay', scratchFile('changed.trace', changed))
  t.equal(code, 1)
  t.match(stdout, new RegExp(`on line ${line},.*input: .*recorded: .*tuner.hum.*replayed: .*tuner.tune`, 's'))
  const { difference } = await replay(text.replace(/^.*"method":"boot".*\n/m, ''))
  t.match(difference, { replayed: /"boot"/ }, 'so is something that was not recorded')
})

await t.test('a trace that was saved anew, compressed or cut short is read', async (t) => {
  const whole = await replayTrace(trace)
  const windows = `\ufeff${text.replaceAll('\n', '\r\n')}`
  for (const content of [windows, Buffer.from(windows, 'utf16le'), gzipSync(text)]) t.same(await replay(content), whole)
  for (const content of [text.slice(0, 30_001), gzipSync(text).subarray(0, 5000)]) {
    const { inputs, ending, difference } = await replay(content)
    t.same([inputs > 0, ending, difference], [true, undefined, undefined])
  }
})

await t.test('any other file is refused, with the reason', async (t) => {
  await t.rejects(replay(''), /is empty/)
  await t.rejects(replay(Buffer.alloc(5000, 0x47)), /not a Yagi trace/)
  await t.rejects(replay(text.replace('"version":1', '"version":2')), /of version 2/)
  await t.rejects(replay(text.replace('{"boot":true}', '{"boot')), /damaged on line 2/)
  await t.rejects(replay(text.replace(/"wallMs":1/, '"wallMs":2')), /has been changed/)
  await t.rejects(replay(text.slice(0, text.indexOf('{"in"'))), /nothing to replay/)
})

await t.test('--trace does not overwrite a capture that was taken for its file', async (t) => {
  const capture = scratchFile('mux.ts', 'G...')
  t.match(await yagi('exec', script, '--trace', capture), { code: 1, stderr: /other than a trace/ })
  t.equal(readFileSync(capture, 'utf8'), 'G...')
})

await t.test('the flight recorder is saved on SIGUSR2, and when the host fails', async (t) => {
  const dataDir = scratchFolder()
  const flight = (age: number) => join(dataDir, `traces/flight-${age}.trace`)
  const fault = scratchFile('fault.cjs', "process.on('SIGALRM', () => { throw new Error('A fault in the host') })")
  const command = ['-r', fault, projectPath('bin/yagi.js'), 'run', '--headless', '--data', dataDir]
  const child = spawn('env', ['-u', 'NODE_OPTIONS', process.execPath, ...command], {
    stdio: ['ignore', 'pipe', 'ignore'],
  })
  t.teardown(() => child.kill())
  await new Promise((resolve) => child.stdout.once('data', resolve))
  child.kill('SIGUSR2')
  await until('it is saved', () => existsSync(flight(1)))
  child.kill('SIGALRM')
  await until('the host has ended', () => !isRunning(child.pid))
  for (const [age, ending] of [
    [1, 'the host failed'],
    [2, 'it was asked for'],
  ] as const) {
    const replayed = await replayTrace(flight(age))
    t.same([replayed.ending, replayed.difference], [ending, undefined])
  }
})

await t.test(
  'a core that fails leaves a flight that fails again, and a trace goes on through its restart',
  async (t) => {
    const dataDir = scratchFolder()
    const tv = await startTv({ dataDir, trace: join(dataDir, 'all.trace') })
    t.teardown(() => tv.stop())
    await tv.crashCore()
    await until('the core is back', () => tv.call('channels.list', {}).catch(() => undefined))
    await tv.stop()
    for (const name of ['traces/flight-1.trace', 'all.trace']) {
      const { failures, difference } = await replayTrace(join(dataDir, name))
      t.same([failures.length, difference], [1, undefined])
    }
  },
)
