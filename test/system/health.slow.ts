import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { createServer, get, type IncomingMessage } from 'node:http'
import type { AddressInfo } from 'node:net'
import t from 'tap'
import { startTv } from '../../runtime/bench/index.ts'
import { projectPath } from '../../runtime/host/paths.ts'
import { scratchFile, scratchFolder } from '../fixtures/scratch.ts'
import { until } from '../fixtures/until.ts'

const LINE = /^(# HELP \w+ .+|# TYPE \w+ (gauge|counter)|\w+(\{\w+="[^"]*"(,\w+="[^"]*")*\})? [\d.]+)$/
const scrape = async (port?: number) => (await fetch(`http://127.0.0.1:${port}/metrics`)).text()

t.setTimeout(300_000)

t.test("the page's port gives Prometheus the figures, which follow a fault", { timeout: 150_000 }, async (t) => {
  const tv = await startTv()
  t.teardown(() => tv.stop())
  await tv.tune((await tv.scan())[0].number)
  const text = await scrape(tv.ports.page)
  t.same(
    text
      .trimEnd()
      .split('\n')
      .filter((line) => !LINE.test(line)),
    [],
  )
  t.match(text, /^yagi_tuner_holders\{tuner="\d",use="live"\} 1$/m)
  await tv.faults.losePackets({ rate: 0.1 })
  await until('errors are counted', async () => /reason="continuityErrors"\} [1-9]/.test(await scrape(tv.ports.page)))
})

t.test('a headless board serves them where its profile says, and logs in JSON', { timeout: 150_000 }, async (t) => {
  const probe = createServer().listen(0, '127.0.0.1')
  await once(probe, 'listening')
  const { port } = probe.address() as AddressInfo
  await once(probe.close(), 'close')
  const desktop = JSON.parse(readFileSync(projectPath('board/profiles/desktop.json'), 'utf8')) as object
  const board = scratchFile('metrics.json', JSON.stringify({ ...desktop, metrics: { port } }))
  const options = [
    '--headless',
    '--board',
    board,
    '--data',
    scratchFolder(),
    '--log-format',
    'json',
    '--log-level',
    'debug',
  ]
  const child = spawn('env', ['-u', 'NODE_OPTIONS', process.execPath, projectPath('bin/yagi.js'), 'run', ...options])
  const closed = once(child, 'close')
  t.teardown(() => (child.kill(), closed))
  let log = ''
  child.stderr.on('data', (bytes: Buffer) => (log += bytes.toString()))
  await until('a tuner locks', () => /locked.*\n/.test(log))
  t.match(JSON.parse(log.split('\n')[0]), { level: 'debug', source: 'drivers', text: /^Tuner/ })
  t.match(await until('it serves', () => scrape(port).catch(() => '')), /^yagi_up\{part="core"\} [01]$/m)
  t.equal((await fetch(`http://127.0.0.1:${port}/`)).status, 404)
  const [named] = (await once(
    get({ host: '127.0.0.1', port, path: '/metrics', headers: { host: 'site.example' } }),
    'response',
  )) as IncomingMessage[]
  t.equal(named.resume().statusCode, 403)
})
