import { once } from 'node:events'
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { request, type IncomingMessage, type OutgoingHttpHeaders } from 'node:http'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import t, { type Test } from 'tap'
import { readTuner } from '../../../runtime/bench/page/meter.ts'
import { CAPTURES_PATH, FAULTS_PATH, MAX_CAPTURE_BYTES } from '../../../runtime/bench/page/wire.ts'
import type { TunerHealth } from '../../../runtime/host/health/figures.ts'
import { scratchFolder } from '../../fixtures/scratch.ts'
import { until } from '../../fixtures/until.ts'
import { serveMockTv, watch } from './mock-tv.ts'

const temporary = (process.env.TMPDIR = scratchFolder())
const keptFiles = () => readdirSync(temporary).flatMap((folder) => readdirSync(join(temporary, folder)))

/** Null packets, each in a frame of `size` bytes. */
function packets(count: number, size = 188) {
  const frame = Buffer.alloc(size, 0xff)
  frame.set([0x47, 0x1f, 0xff, 0x10], size === 192 ? 4 : 0)
  return Buffer.alloc(count * size, frame)
}

async function serve(t: Test) {
  const { tv, port, page } = await serveMockTv(t)
  const aired: string[] = []
  const driverCalls: string[] = []
  const tuning = { deliverySystem: 'dvb-t', frequencyHz: 498e6 }
  const call = async (method: string) =>
    method === 'scan.tunings' ? [{ number: '9', name: 'Nine', kind: 'tv' }] : null
  Object.assign(tv, { api: { call }, addCapture: async (path: string) => aired.push(path) && tuning })
  Object.assign(tv.drivers, { call: async (method: string) => void driverCalls.push(method) })
  function begin(path: string, headers: OutgoingHttpHeaders = { origin: `http://127.0.0.1:${port}` }, method = 'POST') {
    const asking = request({ host: '127.0.0.1', port, path, method, headers: { connection: 'keep-alive', ...headers } })
    const answer = once(asking, 'response').then(async ([response]: IncomingMessage[]) => ({
      status: response!.statusCode,
      body: await text(response!),
    }))
    return { asking: asking.on('error', () => {}), answer }
  }
  function post(path: string, body: string | Buffer, headers?: OutgoingHttpHeaders) {
    const { asking, answer } = begin(path, headers)
    asking.end(body)
    return answer
  }
  return { tv, port, page, aired, driverCalls, begin, post }
}

t.test('only the page itself may give a fault or a capture, and only by POST', async (t) => {
  const { port, post, begin, aired, driverCalls } = await serve(t)
  const strangers = [
    {},
    ...['null', 'http://site.test', 'http://127.0.0.1:1'].map((origin) => ({ origin })),
    { origin: `http://site.test:${port}`, host: `site.test:${port}` },
  ]
  for (const headers of strangers) {
    t.match(await post(FAULTS_PATH, '{"apply":{"kind":"loseSignal"}}', headers), { status: 403 })
    t.match(await post(CAPTURES_PATH, packets(20), headers), { status: 403 })
  }
  const { asking, answer } = begin(FAULTS_PATH, undefined, 'GET')
  asking.end()
  t.match(await answer, { status: 405 })
  t.same([aired, driverCalls, keptFiles()], [[], [], []])
})

t.test('a fault is given and cleared, and a wrong order is told why', async (t) => {
  const { post, driverCalls } = await serve(t)
  t.equal((await post(FAULTS_PATH, '{"apply":{"kind":"loseSignal"}}')).body, '[{"kind":"loseSignal","id":1}]')
  t.equal((await post(FAULTS_PATH, '{"clear":1}')).body, '[]')
  t.match(await post(FAULTS_PATH, '{'), { status: 400, body: /not valid JSON/ })
  t.match(await post(FAULTS_PATH, '{"clear":null}'), { status: 400, body: /^An order is/ })
  t.match(await post(FAULTS_PATH, '{"apply":{"kind":"bitErrors","rate":2}}'), { status: 400, body: /rate must be/ })
  t.match(await post(FAULTS_PATH, '{"clear":"all"}'.padEnd(1025)), { status: 413, body: /1024 bytes/ })
  t.same(driverCalls, ['air.setSignal', 'air.setSignal'])
})

t.test('a capture is kept whole until the page closes, and a ninth is refused', async (t) => {
  const { post, aired, page } = await serve(t)
  const long = Buffer.concat([Buffer.from('junk'), packets(30_000)])
  const captures = [long, packets(20, 192), packets(20, 204), ...Array.from({ length: 5 }, () => packets(20))]
  for (const capture of captures) {
    t.match(await post(CAPTURES_PATH, capture), { status: 200, body: '"channels":[{"number":"9","name":"Nine"}]' })
    t.ok(readFileSync(aired.at(-1)!).equals(capture))
  }
  t.match(await post(CAPTURES_PATH, packets(20)), { status: 409, body: /^8 captures/ })
  await page.close()
  t.same(aired.filter(existsSync), [])
})

t.test('what is no transport stream, or is too large, is refused and leaves no file', async (t) => {
  const { post, begin, aired, port } = await serve(t)
  t.match(await post(CAPTURES_PATH, ''), { status: 415, body: /empty/ })
  const others = [
    'export const name = "a TypeScript file"\n'.repeat(99),
    Buffer.concat([packets(20), Buffer.alloc(5 << 20)]),
  ]
  for (const other of others)
    t.match(await post(CAPTURES_PATH, other), { status: 415, body: /not an MPEG transport stream/ })
  const { asking, answer } = begin(CAPTURES_PATH, {
    origin: `http://127.0.0.1:${port}`,
    'content-length': MAX_CAPTURE_BYTES + 1,
  })
  asking.write(packets(20))
  t.match(await answer, { status: 413, body: /512 MB/ })
  t.same([aired, keptFiles()], [[], []])
})

t.test('a body that does not state its size is held to the limit too', async (t) => {
  const { asking, answer } = (await serve(t)).begin(FAULTS_PATH)
  asking.write(' '.repeat(1025))
  t.match(await answer, { status: 413 })
})

t.test('one capture comes at a time, and one that is broken off makes way', async (t) => {
  const { post, begin, aired } = await serve(t)
  const { asking, answer } = begin(CAPTURES_PATH)
  answer.catch(() => {})
  asking.write(packets(20))
  await until('it is being kept', () => keptFiles().length)
  t.match(await post(CAPTURES_PATH, packets(20)), { status: 409, body: /^Another capture/ })
  asking.destroy()
  await until('another is taken', async () => (await post(CAPTURES_PATH, packets(21))).status === 200)
  t.same(
    aired.map((path) => readFileSync(path).length),
    [21 * 188],
  )
})

t.test('the TV is read only while a page is open', async (t) => {
  const { tv, port } = await serve(t)
  const reads = t.capture(tv, 'health', tv.health)
  const started = t.capture(globalThis, 'setInterval', setInterval)
  const stopped = t.capture(globalThis, 'clearInterval', clearInterval)
  const [first, second] = [await watch(port), await watch(port)]
  t.ok(await until('both have readings', () => first.readings.length && second.readings.length))
  t.ok(reads.calls.length)
  t.equal(started.calls.length, 1, 'one timer serves both')
  for (const { socket } of [first, second]) socket.close()
  t.ok(await until('it stops', () => stopped.calls.length))
})

t.test('counts become rates, which start again with a tune', async (t) => {
  const counted = (frequencyHz: number, packets: number, crcErrors: number) =>
    ({ frequencyHz, packets, errors: { crcErrors }, pids: [{ pid: 17, packets }] }) as unknown as TunerHealth
  const rates = (now: TunerHealth) => {
    const { pids, errorsPerSecond } = readTuner(now, counted(474e6, 1000, 4), 2000)
    return [pids[0]?.bitsPerSecond, errorsPerSecond.crc]
  }
  t.same(rates(counted(474e6, 3000, 10)), [1_504_000, 3])
  t.same(rates(counted(482e6, 3000, 10)), [2_256_000, 5])
  t.same(rates(counted(474e6, 500, 2)), [376_000, 1])
  t.same(rates(counted(474e6, 1000, 4)), [undefined, 0])
})
