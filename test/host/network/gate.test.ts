import { once } from 'node:events'
import { json, text } from 'node:stream/consumers'
import t from 'tap'
import { classifyAddress } from '../../../runtime/host/network/addresses.ts'
import { Gate, type GateRequest } from '../../../runtime/host/network/gate.ts'
import { declaredHosts, parseHostPattern } from '../../../runtime/host/network/hosts.ts'
import { keepAppsFrom } from '../../../runtime/host/network/own-ports.ts'
import { Requests } from '../../../runtime/host/web/requests.ts'
import { until } from '../../fixtures/until.ts'
import { startWebServer } from '../../fixtures/web-server.ts'

const { signal } = new AbortController()
const [first, second] = [await startWebServer(t), await startWebServer(t)]
const network = { resolve: async () => ['127.0.0.1'] }
const open = (hosts: string[], url: string, more?: Partial<GateRequest>) =>
  new Gate(declaredHosts(hosts), network).open({ url, signal, ...more })
const echoOf = async (...args: Parameters<typeof open>) =>
  (await json((await open(...args)).body)) as { method: string; headers: Record<string, string>; body: string }
const via = (to: string, status = 302) => `${first.origin}/redirect?${new URLSearchParams({ to, status: `${status}` })}`
const get = (request: number, path: string) => ({
  request,
  url: first.origin + path,
  method: 'GET',
  headers: [],
  redirect: 'follow' as const,
})

/** What the gate would do. The connector is a mock: nothing is sent. */
function verdict(hosts: string[], url: string, ...addresses: string[]): Promise<unknown> {
  return new Gate(declaredHosts(hosts), {
    resolve: async () => addresses,
    connect: (_, pinned) => Promise.reject(new Error(`connects to ${pinned}`)),
  })
    .open({ url, signal })
    .catch((error: Error) => error.message)
}

await t.test('addresses are classified however they are spelt', async (t) => {
  const kinds = {
    public: '1.1.1.1 172.15.255.255 172.32.0.0 100.128.0.0 223.255.255.255 2a00::1 ::ffff:1.1.1.1 64:ff9b::101:101',
    loopback: '127.0.0.1 127.255.0.9 ::1 0:0:0:0:0:0:0:1 [::1] ::ffff:127.0.0.1 ::FFFF:7F00:1',
    private: '10.0.0.1 172.16.0.0 172.31.255.255 192.168.1.1 100.64.0.1 fc00::1 fdff::1 ::ffff:a00:1',
    'link-local': '169.254.1.1 fe80::1 fe80::1%eth0 febf::1 ::ffff:169.254.1.1',
    reserved:
      '0.0.0.0 0.1.2.3 :: ::ffff:0:0 224.0.0.1 255.255.255.255 198.19.0.1 192.0.0.8 ff02::1 fec0::1 ::127.0.0.1 ' +
      '::ffff:0:7f00:1 2002:7f00:1:: 2001::1 64:ff9b::7f00:1 64:ff9b:: 64:ff9b:1::1 0177.0.0.1 text',
  }
  for (const [kind, addresses] of Object.entries(kinds))
    for (const address of addresses.split(' ')) t.equal(classifyAddress(address), kind, address)
})

await t.test('host patterns are normalised, and anything else is refused', async (t) => {
  t.same(parseHostPattern(' *.Bücher.Example.:8080 '), { host: 'xn--bcher-kva.example', isWildcard: true, port: 8080 })
  t.equal(parseHostPattern('[FD00:0::1]').host, 'fd00::1')
  const bad = ['', '*', '*.org', 'a.*.org', '*.10.0.0.1', 'https://a.org', 'a.org/x', 'u@a.org', 'a:0', 'a:65536']
  for (const pattern of [...bad, '0.0.0.0', 'a..b', '::1'])
    t.throws(() => parseHostPattern(pattern), /not a valid host/)
})

await t.test('only declared hosts and ports are reached, over http or https', async (t) => {
  const hosts = ['a.test', '*.b.test', 'c.test:81']
  for (const url of ['http://a.test', 'https://A.test.:8443', 'http://x.y.b.test', 'http://c.test:81'])
    t.equal(await verdict(hosts, url, '1.1.1.1'), 'connects to 1.1.1.1', url)
  for (const host of ['x.a.test', 'b.test', 'xb.test', 'a.test.x.test', 'c.test', 'a.test:25', '1.1.1.1'])
    t.match(await verdict(hosts, `http://${host}`, '1.1.1.1'), /not among the declared/, host)
  for (const url of ['file://a.test/x', 'ftp://a.test', 'data:,x']) t.match(await verdict(hosts, url), /only http/)
  t.match(await verdict(hosts, 'http://u:p@a.test'), /password/)
})

await t.test('a name leads to a special address only if that is declared', async (t) => {
  for (const address of ['10.0.0.1', '127.0.0.1', '::ffff:192.168.0.1', 'fe80::1', '169.254.1.1', '0.0.0.0'])
    t.match(await verdict(['a.test'], 'http://a.test', address), /address that is not declared/, address)
  t.equal(await verdict(['a.test'], 'http://a.test', '10.0.0.1', '1.1.1.1'), 'connects to 1.1.1.1')
  t.equal(await verdict(['a.test', '10.0.0.1'], 'http://a.test', '10.0.0.1'), 'connects to 10.0.0.1')
  t.match(await verdict(['a.test', '10.0.0.1:81'], 'http://a.test', '10.0.0.1'), /not declared/)
  t.equal(await verdict(['nas.local'], 'http://nas.local', '10.0.0.1', '127.0.0.1'), 'connects to 10.0.0.1')
  t.equal(await verdict(['localhost'], 'http://localhost', '::1', '10.0.0.1'), 'connects to ::1')
  for (const host of ['0xa.1', '167772161', '012.0.0.1', '[::ffff:a00:1]']) {
    t.match(await verdict(['a.test'], `http://${host}`), /not among the declared/, host)
    t.equal(await verdict(['10.0.0.1'], `http://${host}`), 'connects to 10.0.0.1', host)
  }
})

await t.test('the connection goes to the checked address, without forbidden headers', async (t) => {
  const headers: [string, string][] = ['Host', 'Cookie', 'Content-Length', 'X-Key'].map((name) => [name, '7'])
  const echo = await echoOf(['localhost'], `http://localhost:${first.port}`, { headers })
  t.has(echo.headers, { host: `localhost:${first.port}`, 'x-key': '7' })
  t.notOk(echo.headers.cookie ?? echo.headers['content-length'])
  await t.rejects(open([first.host], first.origin, { method: 'trace' }), /not allowed/)
  await t.rejects(open([first.host], first.origin, { headers: [['a', 'b\r\nc: d']] }), /Invalid character/)
})

await t.test('every redirect is checked, and keys stay with their origin', async (t) => {
  await t.rejects(open([first.host], via(second.origin)), /not among the declared/)
  await t.rejects(open([first.host, 'a.test'], via(`http://a.test:${second.port}`)), /loopback address/)
  t.same(second.paths, [])
  await t.rejects(open([first.host], `${first.origin}/redirect`), /more than 20/)
  await t.rejects(open([first.host], via('/'), { redirect: 'error' }), /forbids/)
  t.has(await open([first.host], via('/'), { redirect: 'manual' }), { status: 302, redirected: false })
  const headers = Object.entries({ authorization: 'secret', 'x-key': 'secret' })
  const post = { method: 'POST', headers, body: Buffer.from('é') }
  const hosts = [first.host, second.host]
  t.has(await echoOf(hosts, via('/', 307), post), { method: 'POST', body: 'é', headers: { authorization: 'secret' } })
  const moved = await echoOf(hosts, via(second.origin), post)
  t.has(moved, { method: 'GET', body: '' })
  t.notMatch(JSON.stringify(moved), /secret/)
})

await t.test("the TV's own port is closed even when declared", async (t) => {
  const own = await startWebServer(t)
  keepAppsFrom(own.server)
  for (const url of [own.origin, `http://localhost:${own.port}`, via(own.origin)])
    await t.rejects(open(['127.0.0.1', 'localhost'], url), /the TV's own/)
  t.same(own.paths, [])
})

await t.test('bodies are decompressed, and limited after that', async (t) => {
  for (const coding of ['gzip', 'deflate', 'br'])
    t.equal(await text((await open([first.host], `${first.origin}/bytes?hex=6869&coding=${coding}`)).body), 'hi')
  const fetch = new Requests([first.host]).handlers['web.fetch']
  await t.rejects(async () => fetch(get(1, '/bytes?hex=00&times=9000000&coding=gzip')), /limit of 8 MB/)
  await t.rejects(async () => fetch(get(1, '/cut')), TypeError)
  await t.rejects(async () => fetch({ ...get(1, '/'), body: { text: 'é'.repeat(600_000) } }), /limit of 1 MB/)
  await t.rejects(async () => fetch({ ...get(1, '/'), url: 5 as never }), /invalid url/)
})

await t.test('open requests are limited, and end with the app', async (t) => {
  const requests = new Requests([first.host])
  const fetch = async (request: number) => requests.handlers['web.fetch'](get(request, '/stall'))
  const stalled = [1, 2, 3, 4, 5, 6].map((request) => t.rejects(fetch(request), /aborted/))
  await t.rejects(fetch(7), { name: 'QuotaExceededError' })
  await until('all have arrived', () => first.paths.filter((path) => path === '/stall').length === 6)
  requests.close()
  await Promise.all(stalled)
})

await t.test('a response that never ends is given up', async (t) => {
  const timers = t.capture(globalThis, 'setTimeout', setTimeout)
  const fetching = new Requests([first.host]).handlers['web.fetch'](get(1, '/stall'))
  const [expire, delayMs] = timers()[0].args
  t.equal(delayMs, 30_000)
  await once(first.server, 'request')
  expire()
  await t.rejects(Promise.resolve(fetching), /took over 30 s/)
})
