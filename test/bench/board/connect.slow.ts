import { once } from 'node:events'
import { readdirSync } from 'node:fs'
import { connect } from 'node:tls'
import t, { type Test } from 'tap'
import { MAX_CALL_BYTES, TLS, keyOf, readFrames, toFrame } from '../../../runtime/bench/board/wire.ts'
import { connectTv, createMultiplex, startTv, type Tv } from '../../../runtime/bench/index.ts'
import { projectPath } from '../../../runtime/host/paths.ts'
import { startYagi } from '../../fixtures/cli.ts'
import { scratchFile, scratchFolder } from '../../fixtures/scratch.ts'
import { until } from '../../fixtures/until.ts'
import { journey } from './journey.ts'

const DAY_MS = 86_400_000
const token = crypto.randomUUID()
t.setTimeout(300_000)

async function startBoard(t: Test, flags: string[] = [], env: object = { YAGI_BENCH_TOKEN: token }) {
  const data = scratchFolder()
  const board = startYagi(['run', '--headless', '--data', data, '--bench-port', '0', ...flags], { env })
  t.teardown(() => (board.child.kill(), board.ended))
  const [, port] = await until('the port is open', () => /at 127\.0\.0\.1, on port (\d+)/.exec(board.output.stdout))
  return { ...board, data, port: Number(port) }
}

async function daysAhead(tv: Tv) {
  const { output } = await tv.exec('console.log(Date.now()); close()')
  return Math.abs(Math.round((Number(output[0]) - Date.now()) / DAY_MS))
}

async function openRaw(port: number) {
  const proof = { pskCallback: () => ({ psk: keyOf(token), identity: 'bench' }), checkServerIdentity: () => undefined }
  const socket = connect({ ...TLS, ...proof, host: '127.0.0.1', port }).on('error', () => {})
  await once(socket, 'secureConnect')
  const closed = new Promise((resolve) => socket.on('close', resolve))
  const replies: unknown[] = []
  readFrames(socket, MAX_CALL_BYTES, (reply) => replies.push(reply))
  const call = (method: string, params: object) =>
    socket.write(toFrame({ type: 'call', id: 1, method, params }, MAX_CALL_BYTES))
  return { socket, closed, replies, call }
}

await t.test('the journey passes on a TV of this machine', async (t) => void (await journey(t, startTv)))

await t.test('a board', async (t) => {
  const board = await startBoard(t)
  const at = { port: board.port, token }

  await t.test('passes the same journey', async (t) => {
    const tv = await journey(t, (options) => connectTv({ ...at, ...options }))
    t.equal(tv.pids.runtime, board.child.pid)
    const drivers = tv.pids.drivers
    await (await tv.faults.killDrivers()).clear()
    t.ok(await until('new drivers are announced', () => tv.pids.drivers !== drivers), 'it takes faults')
    await t.rejects(connectTv(at), /busy with another bench/)
    await t.rejects(tv.exec(' '.repeat(MAX_CALL_BYTES)), /over the limit of 8 MB/)
    const fetcher = `await fetch('http://127.0.0.1:${board.port}/').catch((error) => console.log(error.message)); close()`
    t.match((await tv.exec(fetcher, { hosts: [`127.0.0.1:${board.port}`] })).output, [/own/], 'apps are kept from it')
    await tv.stop()
    await t.rejects(tv.scan(), /The TV has stopped/)
    t.notOk(readdirSync(board.data).includes(`bench-${board.port}`), 'nothing is left on it')
  })

  await t.test('receives a built multiplex, which changes on the air', async (t) => {
    const multiplex = createMultiplex({ services: [{ number: 9, name: 'Built' }] })
    const tv = await connectTv({ ...at, multiplexes: [multiplex] })
    t.teardown(() => tv.stop())
    await tv.tune(9)
    await multiplex.change(9, { isScrambled: true })
    await t.resolves(tv.waitFor.text('Scrambled channel', { timeoutMs: 60_000 }))
    await tv.clock.skip(2 * DAY_MS)
    t.equal(await daysAhead(tv), 2)
  })

  await t.test('then goes back to its own TV, which the test did not touch', async (t) => {
    const tv = await connectTv({ ...at, attach: true })
    t.teardown(() => tv.stop())
    await tv.tune(1)
    await t.rejects(tv.launch('greeter'), /greeter/)
    t.equal(await daysAhead(tv), 0)
  })

  await t.test('refuses a wrong token and wrong options, and is free afterwards', async (t) => {
    await t.rejects(connectTv({ ...at, token: crypto.randomUUID() }), /it refused the token/)
    await t.rejects(connectTv({ ...at, token: 'short' }), /16 to 256/)
    await t.rejects(connectTv({ ...at, captures: ['missing.ts'] }), /Cannot read missing.ts: there is no such file/)
    await t.rejects(connectTv({ ...at, captures: [board.data] }), /only a plain file/)
    await t.rejects(connectTv({ ...at, tuners: 99 }), /tuners must be/)
    await t.rejects(connectTv({ ...at, ...{ dataDir: board.data } }), /dataDir cannot be set on a board/)
    await t.rejects(connectTv({ ...at, attach: true, factory: true }), /factory cannot be set/)
    const playlist = scratchFile('list.m3u', '#EXTM3U\n#EXTINF:-1,Listed\nhttp://127.0.0.1/listed.ts\n')
    const tv = await connectTv({ ...at, playlist })
    t.teardown(() => tv.stop())
    t.ok((await tv.scan()).some(({ name }) => name === 'Listed'))
  })

  await t.test('hangs up on a frame that is too long, empty or no call', async (t) => {
    for (const bytes of [Buffer.from('00800001', 'hex'), Buffer.alloc(4), toFrame([], MAX_CALL_BYTES)]) {
      const { socket, closed } = await openRaw(board.port)
      socket.write(bytes)
      await closed
    }
    t.ok(await until('it says why', () => /over the limit[^]*is empty[^]*not a call/.test(board.output.stderr)))
  })

  await t.test('keeps files in their folder, limits calls, and is free when a bench dies', async (t) => {
    const { socket, replies, call } = await openRaw(board.port)
    const ask = (method: string, params: object) => (call(method, params), until('a reply', () => replies.pop()))
    t.match(await ask('hello', { version: 0 }), { failure: { message: /speaks version 1/ } })
    await ask('hello', { version: 1 })
    const piece = { name: '../../x', bytes: Buffer.alloc(1) }
    t.has(await ask('upload', piece), { value: { path: `${board.data}/bench-${board.port}/files/0-.._.._x` } })
    socket.cork()
    for (let count = 0; count < 2000; count++) call('upload', { ...piece, file: 0 })
    socket.uncork()
    await until('all are answered', () => replies.length === 2000)
    t.match(JSON.stringify(replies), '256 at once')
    call('start', {})
    socket.destroy()
    const tv = await until('it is free', () => connectTv(at).catch(() => undefined))
    await tv.tune(2)
    board.child.kill()
    t.match(await board.ended, { code: 0 }, 'it switches off in the middle of a test')
    await t.rejects(tv.tune(1), /connection to the board was lost/)
    t.notOk(readdirSync(board.data).includes(`bench-${board.port}`))
  })
})

await t.test('a token file may be saved as UTF-16, with a line end', async (t) => {
  const file = scratchFile('token.txt', Buffer.from(`\ufeff${token}\r\n`, 'utf16le'))
  const { port } = await startBoard(t, ['--bench-token-file', file], {})
  const tv = await connectTv({ port, token, attach: true })
  t.ok(tv.pids.drivers)
  await tv.stop()
})

await t.test('the port stays shut without a token, and on every shipped board but the desktop', async (t) => {
  const data = scratchFolder()
  const run = (flags: string[], YAGI_BENCH_TOKEN?: string) =>
    startYagi(['run', '--headless', '--data', data, ...flags], { env: { YAGI_BENCH_TOKEN } }).ended
  t.match(await run(['--bench-port', '0']), { code: 2, stderr: /needs a token/ })
  t.match(await run(['--bench-port', '0'], 'short'), { code: 1, stderr: /16 to 256/ })
  t.match(await run(['--bench-address', '127.0.0.1'], token), { code: 2, stderr: /need --bench-port/ })
  for (const file of readdirSync(projectPath('board/profiles')).filter((name) => name !== 'desktop.json')) {
    const flags = ['--board', file.replace('.json', ''), '--bench-port', '0']
    t.match(await run(flags, token), { code: 1, stderr: /allows no bench/ }, file)
  }
})
