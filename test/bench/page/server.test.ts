import { once } from 'node:events'
import { request, type IncomingMessage, type RequestOptions } from 'node:http'
import { text } from 'node:stream/consumers'
import t from 'tap'
import { until } from '../../fixtures/until.ts'
import { serveMockTv, watch } from './mock-tv.ts'

async function ask(port: number, options: RequestOptions = {}) {
  const asking = request({ host: '127.0.0.1', port, agent: false, ...options }).end()
  const [response] = (await once(asking, 'response')) as [IncomingMessage]
  return { status: response.statusCode, headers: response.headers, body: await text(response) }
}

t.test('the page is served with a policy that allows nothing from outside, and no framing', async (t) => {
  const { port } = await serveMockTv(t)
  const { status, headers, body } = await ask(port, { path: '/?from=bookmark' })
  t.equal(status, 200)
  t.match(body, '<title>Yagi</title>')
  t.match(headers['content-security-policy'], /^default-src 'none';.*frame-ancestors 'none'$/)
  t.notMatch(headers['content-security-policy'], /unsafe|\*|https?:/)
  t.equal(headers['x-frame-options'], 'DENY')
})

t.test("only the page's own files can be had, and only read", async (t) => {
  const { port } = await serveMockTv(t)
  for (const path of ['/../core.js', '/%2e%2e/core.js', '//index.html', '/%', '/constructor'])
    t.equal((await ask(port, { path })).status, 404, path)
  t.match(await ask(port, { method: 'POST' }), { status: 405, headers: { allow: 'GET, HEAD' } })
})

t.test('a request is answered only under a loopback name', async (t) => {
  const { port } = await serveMockTv(t)
  for (const host of [`localhost:${port}`, 'LOCALHOST:9000', '127.0.0.1', '[::1]:9000'])
    t.equal((await ask(port, { headers: { host } })).status, 200, host)
  for (const host of [`site.test:${port}`, 'localhost.site.test', '127.0.0.1.site.test', 'my-localhost', '127a0b0c1'])
    for (const path of ['/', '/main.js']) t.equal((await ask(port, { path, headers: { host } })).status, 403, host)
})

t.test('only the page itself may open the socket', async (t) => {
  const { port, drivers } = await serveMockTv(t)
  for (const origin of [undefined, 'null', 'http://site.test', 'http://127.0.0.1:1', `https://127.0.0.1:${port}`])
    await t.rejects(watch(port, { origin }), /403/, String(origin))
  const under = (name: string) => ({ origin: `http://${name}:${port}`, headers: { host: `${name}:${port}` } })
  await t.rejects(watch(port, under('site.test')), /403/, 'a rebound name')
  t.equal(drivers.links.length, 0)
  t.same((await watch(port, under('localhost'))).states, ['live'])
})

t.test('a port in use is an error that names the remedy, unless it is only the usual one', async (t) => {
  const first = await serveMockTv(t, 'usual')
  const second = await serveMockTv(t, 'usual')
  t.not(second.port, first.port)
  await t.rejects(serveMockTv(t, first.port), new RegExp(`^Port ${first.port} is in use; .*--port.*$`))
})

t.test('keys reach the TV in order, even after one that fails', async (t) => {
  const { port, tv, pressed } = await serveMockTv(t)
  tv.press = async (key) => {
    if (key === 'Info') throw new Error('The app died')
    pressed.push(key)
  }
  const viewer = await watch(port)
  for (const key of ['Info', '1', '2', 'Enter']) viewer.send({ type: 'key', key })
  await until('the keys arrive', () => pressed.length === 3)
  t.same(pressed, ['1', '2', 'Enter'])
})

t.test('a message that the page would not send closes the socket, and presses nothing', async (t) => {
  const { port, pressed } = await serveMockTv(t)
  const info = '{"type":"key","key":"Info"}'
  const refusals: [string | Buffer, number][] = [
    ['{', 1008],
    ['null', 1008],
    ['{"type":"key","key":7}', 1008],
    ['{"type":"key","key":"Nonsense"}', 1008],
    ['{"type":"decoded"}', 1008],
    [Buffer.from(info), 1008],
    [info.padEnd(257), 1009],
  ]
  for (const [message, code] of refusals) {
    const { socket, closed } = await watch(port)
    socket.send(message)
    socket.send(info)
    t.equal((await closed).code, code, String(message).trim())
  }
  t.same(pressed, [])
})

t.test('more than 100 keys in a second close the socket', async (t) => {
  const { port, pressed } = await serveMockTv(t)
  const viewer = await watch(port)
  t.capture(performance, 'now', () => 0)
  for (let count = 0; count < 150; count++) viewer.send({ type: 'key', key: 'Info' })
  t.match(await viewer.closed, { code: 1008, reason: /faster/ })
  t.equal(pressed.length, 100)
})

t.test('keys do not pile up for a TV that takes none', async (t) => {
  const { port, tv } = await serveMockTv(t)
  tv.press = () => new Promise(() => {})
  const viewer = await watch(port)
  let nowMs = 0
  t.capture(performance, 'now', () => (nowMs += 1000))
  for (let count = 0; count < 201; count++) viewer.send({ type: 'key', key: 'Info' })
  t.match(await viewer.closed, { code: 1008, reason: /faster/ })
})

t.test('a ninth viewer is told why it must wait, and gets in when one leaves', async (t) => {
  const { port } = await serveMockTv(t)
  const viewers = await Promise.all(Array.from({ length: 8 }, () => watch(port)))
  t.match(await (await watch(port)).closed, { code: 1013, reason: /^8 pages are watching/ })
  viewers[0]!.socket.close()
  t.ok(await until('there is room', async () => (await watch(port)).states.includes('live')))
})
