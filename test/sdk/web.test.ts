import t from 'tap'
import { startTv } from '../../runtime/bench/index.ts'
import { startWebServer } from '../fixtures/web-server.ts'

const { origin, host } = await startWebServer(t)
const tv = await startTv()
t.teardown(() => tv.stop())

/** Node has these APIs too, so each script must give in an app what it gives in Node. */
const LIKE_NODE = {
  'URLs are parsed and changed': `
    const url = new URL('../é x?a=1&b=%20#h', 'HTTP://u:p@Bücher.example:80/a/b/c'), params = url.searchParams
    const seen = [url.href, url.origin, url.port]
    params.append('a', 'é+&'); params.set('b', 2); seen.push(url.search, params.getAll('a'))
    url.port = 81; url.search = '??z=1&y'; params.sort(); seen.push([...params], params.size, url)
    params.delete('y'); params.delete('?z', '2')
    return [seen, url.href, URL.canParse('x'), await fault(() => new URL('x')), '' + new URLSearchParams({ a: ' ' })]`,
  'text is encoded and decoded': `
    const bytes = new TextEncoder().encode('\\ufeffa\\0é📺\\ud800'), decoder = new TextDecoder(), long = '€'.repeat(50000)
    return [[...bytes], [...bytes].map((byte) => decoder.decode(Uint8Array.of(byte), { stream: true })),
      decoder.decode(new TextEncoder().encode(long)) === long, new TextEncoder().encodeInto('aé📺', new Uint8Array(6)),
      new TextDecoder('sjis').decode(Uint8Array.of(0x82, 0xa0)), await fault(() => new TextDecoder('x')),
      await fault(() => new TextDecoder('utf8', { fatal: true }).decode(Uint8Array.of(0xc3))),
      btoa('\\0\\xff'), atob(' AP8 '), await fault(() => btoa('€')), await fault(() => atob('a'))]`,
  'values are cloned': `
    const buffer = new ArrayBuffer(8), value = JSON.parse('{"__proto__":1}')
    Object.assign(value, { value, map: new Map([[value, new Set([1])]]), date: new Date(5), pattern: /a/gi, list: [1, , 3],
      views: [new Uint16Array(buffer, 2, 2), new DataView(buffer)], error: new RangeError('r', { cause: 1 }) })
    const copy = structuredClone(value)
    return [Object.keys(copy), copy !== value, copy.value === copy, [...copy.map.get(copy)], copy.date, '' + copy.pattern,
      1 in copy.list, copy.views[0].buffer === copy.views[1].buffer, copy.views[0].length, '' + copy.error, copy.error.cause,
      await fault(() => structuredClone({ f() {} })), await fault(() => structuredClone(new WeakMap()))]`,
  'events are dispatched': `
    const target = new EventTarget(), seen = [], controller = new AbortController()
    target.addEventListener('a', (event) => seen.push(event.detail, event.eventPhase), { once: true })
    target.addEventListener('a', (event) => { event.preventDefault(); event.stopImmediatePropagation() }, controller)
    target.addEventListener('a', { handleEvent: () => seen.push('last') })
    seen.push(target.dispatchEvent(new CustomEvent('a', { detail: 7, cancelable: true })), target.dispatchEvent(new Event('a')))
    controller.abort()
    return [seen, target.dispatchEvent(new Event('a', { cancelable: true })), DOMException.ABORT_ERR]`,
  'signals abort once, with a reason': `
    const controller = new AbortController(), any = AbortSignal.any([controller.signal]), seen = []
    any.onabort = () => seen.push(any.reason)
    controller.abort('why'); controller.abort('again')
    const start = performance.now(), timeout = AbortSignal.timeout(5)
    await new Promise((resolve) => (timeout.onabort = resolve))
    return [seen, timeout.reason.code, await fault(() => AbortSignal.abort().throwIfAborted()), performance.now() > start]`,
  'requests and responses are built': `
    const request = new Request('${origin}', { method: 'post', body: new URLSearchParams('a=é'), headers: [['B', ' 1 '], ['b', '2']] })
    const copy = request.clone(), response = Response.json([1], { status: 404 })
    return [request.method, [...copy.headers], await request.text(), await copy.text(), await fault(() => copy.text()),
      await response.clone().json(), response.ok, response.bodyUsed, await fault(() => new Headers({ 'a b': '' })),
      await fault(() => new Request('${origin}', { body: '' }))]`,
  'fetch sends, follows and receives': `
    const response = await fetch('${origin}/redirect?status=307&to=/missing', { method: 'PUT', body: 'é' })
    const posted = await (await fetch('${origin}', { method: 'POST', body: Uint8Array.of(104, 0) })).json()
    const { method, body } = await response.json(), get = (query) => fetch('${origin}/bytes?' + query)
    const bytes = new Uint8Array(await (await get('hex=00ff80&times=50000&coding=gzip')).arrayBuffer())
    const many = await Promise.all(Array.from({ length: 20 }, async (_, n) => (await get('hex=41&times=' + (n + 1))).text()))
    return [response.status, response.statusText, response.url, response.redirected, method, body, posted.body, bytes.length, [...bytes.slice(-3)],
      many, await (await get('hex=61f09f93ba&times=50000')).text() === 'a📺'.repeat(50000), await (await get('hex=efbbbf31')).json()]`,
  'aborted fetches make room for others': `
    const controller = new AbortController()
    const stalled = Array.from({ length: 8 }, () => fault(() => fetch('${origin}/stall', controller)))
    await null
    controller.abort()
    return [await Promise.all(stalled), (await fetch('${origin}')).ok]`,
}
const FAULT = `const fault = async (work) => { try { await work() } catch (error) { return error.name } };`

await t.test('the web APIs behave as they do in Node', async (t) => {
  const scripts = Object.values(LIKE_NODE).map((body) => `(async () => { ${FAULT} ${body} })()`)
  const source = scripts.map((script) => `console.log(JSON.stringify(await ${script}));`).join('\n')
  const { output, error } = await tv.exec(`${source} close()`, { hosts: [host] })
  t.equal(error, undefined)
  for (const [index, name] of Object.keys(LIKE_NODE).entries())
    t.equal(output[index], JSON.stringify(await (0, eval)(scripts[index])), name)
})

await t.test("a script reaches no host by default, and never the TV's page", async (t) => {
  const attempt = (url: string) => `await fetch('${url}').catch((error) => console.log('' + error)); close()`
  t.match((await tv.exec(attempt(origin))).output, [/^TypeError: .* not among the declared hosts/])
  const { output } = await tv.exec(attempt(`http://127.0.0.1:${tv.ports.page}`), { hosts: ['127.0.0.1'] })
  t.match(output, [/the TV's own/])
})

await t.test('localStorage keeps what an app set before it failed, within its quota', async (t) => {
  await tv.exec("localStorage.setItem('a', 1); localStorage.b = 2; localStorage.c = 3; delete localStorage.c; throw 0")
  const { output } = await tv.exec(`
    try { localStorage.big = 'x'.repeat(5 << 20) } catch (error) { console.log(error instanceof DOMException, error.code) }
    console.log(JSON.stringify(localStorage), localStorage.length, localStorage.key(1), localStorage.getItem('c'))
    close()`)
  t.same(output, ['true 22', '{"a":"1","b":"2"} 2 b null'])
})
