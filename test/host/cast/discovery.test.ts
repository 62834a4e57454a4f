import { once } from 'node:events'
import { request } from 'node:http'
import { createServer, type AddressInfo } from 'node:net'
import t, { type Test } from 'tap'
import { Directory, MAX_RECEIVERS } from '../../../runtime/host/cast/discovery/directory.ts'
import { Discovery } from '../../../runtime/host/cast/discovery/discovery.ts'
import { lansOf } from '../../../runtime/host/cast/discovery/lans.ts'
import { CAST_SERVICE, readTxt, writeTxt } from '../../../runtime/host/cast/discovery/listing.ts'
import type { DnsRecord } from '../../../runtime/host/cast/discovery/mdns.ts'
import { isOwnPort } from '../../../runtime/host/network/own-ports.ts'
import type { DialOutcome, DialRequest } from '../../../runtime/protocol/cast-discovery.ts'

const NEIGHBOUR = '192.168.1.9'

function recordsOf(id: string, { ttl = 100, host = NEIGHBOUR, text = ['fn=Den'] } = {}): DnsRecord[] {
  const name = `${id}.${CAST_SERVICE}`
  return [
    { type: 'A', name: `${id}.local`, ttl, data: host },
    { type: 'TXT', name, ttl, data: [`id=${id}`, ...text] },
    { type: 'SRV', name, ttl, data: { target: `${id}.local`, port: 8009 } },
    { type: 'PTR', name: CAST_SERVICE, ttl, data: name },
  ]
}

function watch() {
  const directory = new Directory((id) => id === 'own')
  const events: string[] = []
  directory.on('cast.found', ({ name, host }) => events.push(`found ${name} ${host}`))
  directory.on('cast.changed', ({ statusText }) => events.push(`changed ${statusText}`))
  directory.on('cast.lost', ({ id }) => events.push(`lost ${id}`))
  return { directory, events }
}

await t.test('a receiver is found once, changes, and is lost at its goodbye', async (t) => {
  const { directory, events } = watch()
  for (const options of [{}, {}, { text: ['fn=Den', 'rs=A film'] }, { ttl: 0 }])
    directory.hear(recordsOf('a', options), NEIGHBOUR, 0)
  t.same(events, [`found Den ${NEIGHBOUR}`, 'changed A film', 'lost a'])
})

await t.test('a receiver that falls silent is asked four times, and then lost', async (t) => {
  const { directory, events } = watch()
  directory.hear(recordsOf('a'), NEIGHBOUR, 0)
  const seconds = Array.from({ length: 100 }, (_, second) => second)
  const asked = seconds.filter((second) => directory.advance(second * 1000).some(({ type }) => type === 'SRV'))
  t.same(asked, [80, 85, 90, 95])
  t.equal(events.length, 1)
  directory.advance(100_000)
  t.equal(events[1], 'lost a')
})

await t.test('records that a response left out are asked for', async (t) => {
  const { directory, events } = watch()
  const records = recordsOf('a')
  const next = (nowMs: number) => directory.advance(nowMs).flatMap(({ type }) => (type === 'PTR' ? [] : type))
  directory.hear(records.slice(3), NEIGHBOUR, 0)
  t.same(next(0), ['SRV', 'TXT'])
  directory.hear(records.slice(1, 3), NEIGHBOUR, 0)
  t.same(next(1000), ['A'])
  directory.hear(records.slice(0, 1), NEIGHBOUR, 1000)
  t.same(events, [`found Den ${NEIGHBOUR}`])
})

await t.test('the TV itself, a loopback address and receivers over the limit are not listed', async (t) => {
  const { directory, events } = watch()
  directory.hear([...recordsOf('own'), ...recordsOf('a', { host: '127.0.0.1' })], NEIGHBOUR, 0)
  t.same(events, [])
  const crowded = watch().directory
  for (let index = 0; index < 2 * MAX_RECEIVERS; index++) crowded.hear(recordsOf(`r${index}`), NEIGHBOUR, 0)
  t.equal(crowded.receivers.length, MAX_RECEIVERS)
})

await t.test('a long status is cut between characters', async (t) => {
  const listing = { id: 'a', name: 'a=b', model: 'M', port: 1, hasVideo: false, hasAudio: true, isBusy: true }
  t.same(readTxt(writeTxt({ ...listing, statusText: `x${'語'.repeat(200)}` }), 1), {
    ...listing,
    statusText: `x${'語'.repeat(83)}`,
  })
})

async function onLoopback(t: Test, dialPort = 0) {
  const core = { outcome: 'running' as DialOutcome, asked: [] as DialRequest[], log: [] as string[] }
  const discovery: Discovery = new Discovery({
    address: '127.0.0.1',
    dialPort,
    hasVideo: true,
    log: (text) => core.log.push(text),
    tell(_, data) {
      if (!('request' in data)) return
      core.asked.push(data)
      discovery.answerDial({ request: data.request, outcome: core.outcome })
    },
  })
  t.teardown(() => discovery.stop())
  await discovery.announce({ name: 'Tom & <Jo>', deviceId: '0123456789abcdef0123456789abcdef', port: 8009 })
  return { discovery, core, url: `http://127.0.0.1:${discovery.dialPort}` }
}

await t.test("bound to loopback, it opens no UDP socket, and DIAL's port is one of the TV's own", async (t) => {
  t.same([lansOf('127.0.0.1'), lansOf('::1')], [[], []])
  const { discovery } = await onLoopback(t)
  discovery.browse(true)
  t.notMatch(JSON.stringify((process.report.getReport() as unknown as { libuv: unknown }).libuv), '"udp"')
  t.ok(isOwnPort('127.0.0.1', discovery.dialPort!))
})

await t.test('the description names the TV as text, and where its apps are', async (t) => {
  const { url } = await onLoopback(t)
  const response = await fetch(`${url}/ssdp/device-desc.xml`)
  t.equal(response.headers.get('Application-URL'), `${url}/apps/`)
  t.match(await response.text(), '<friendlyName>Tom &#38; &#60;Jo&#62;</friendlyName>')
})

await t.test('a malformed DIAL request never reaches the core', async (t) => {
  const { url, core } = await onLoopback(t)
  const post = async (body: string | Buffer) => (await fetch(`${url}/apps/Quiz`, { method: 'POST', body })).status
  t.equal(await post('x'.repeat(4097)), 413)
  t.equal(await post(Buffer.from([0xff])), 400)
  t.equal((await fetch(`${url}/apps/Quiz`, { method: 'DELETE' })).status, 405)
  t.equal((await fetch(`${url}/apps/Quiz/other`)).status, 404)
  const [misnamed] = await once(request(`${url}/apps/Quiz`, { headers: { Host: 'page.example' } }).end(), 'response')
  t.equal(misnamed.resume().statusCode, 403)
  t.same(core.asked, [])
  t.equal(await post('x'.repeat(4096)), 201)
})

await t.test('a taken DIAL port is reported, and stops nothing else', async (t) => {
  const other = createServer().listen(0, '127.0.0.1')
  await once(other, 'listening')
  t.teardown(() => void other.close())
  const { discovery, core } = await onLoopback(t, (other.address() as AddressInfo).port)
  t.equal(discovery.dialPort, undefined)
  t.match(core.log, [/DIAL does not work on port \d+: .*in use/])
})
