import { once } from 'node:events'
import { existsSync, mkdirSync, mkdtempSync, readdirSync, writeFileSync } from 'node:fs'
import { createServer as createWebServer } from 'node:http'
import { createServer, type AddressInfo, type Socket } from 'node:net'
import { join } from 'node:path'
import { buffer } from 'node:stream/consumers'
import t, { type Test } from 'tap'
import { Maintenance } from '../../../runtime/host/maintenance/maintenance.ts'
import { wifiRequest } from '../../../runtime/host/maintenance/network.ts'
import { finishReset } from '../../../runtime/host/maintenance/reset.ts'
import { scratchFolder } from '../../fixtures/scratch.ts'

const scratch = scratchFolder()
const newFolder = () => mkdtempSync(join(scratch, 'f'))

/** A board whose door runs version 1.9, and gives `verdict` on whatever it is sent. */
async function board(t: Test, { verdict = 'progress 40\nok\n', address }: { verdict?: string; address?: string }) {
  const [dataDir, stick] = [newFolder(), newFolder()]
  const received: string[] = []
  const serve = async (socket: Socket) => {
    const [request] = (await once(socket, 'data')) as [Buffer]
    if (String(request) === 'status\n') return socket.end('version 1.9\nslot B\nupdate failed\nwifi 436166c3a9\nok\n')
    socket.write('ready\n')
    received.push(String(request) + String(await buffer(socket.iterator({ destroyOnReturn: false }))))
    return socket.end(verdict)
  }
  const door = join(dataDir, 'door')
  const server = createServer({ allowHalfOpen: true }, (socket) => void serve(socket.on('error', () => {})))
  await once(server.listen(door), 'listening')
  t.teardown(() => void server.close())
  const maintenance = new Maintenance({ updater: { door, address }, dataDir, folders: [stick, join(stick, 'away')] })
  const find = async () => maintenance.services['maintenance.findUpdates']({})
  const install = async (offer = '') => maintenance.services['maintenance.install']({ offer })
  return { maintenance, stick, received, find, install }
}

await t.test('a bundle on a stick goes through the door as bytes, with progress', async (t) => {
  const { maintenance, stick, received, find, install } = await board(t, {})
  for (const name of ['My $(TV).RAUCB', '._My.raucb', 'notes.txt']) writeFileSync(join(stick, name), 'bundle')
  const { offers } = await find()
  t.same(offers, [{ id: offers[0]?.id, source: 'disk', name: 'My $(TV).RAUCB', bytes: 6 }])
  const progress: string[] = []
  maintenance.on('maintenance.progressed', ({ stage, percent }) => progress.push(`${stage} ${percent}`))
  await install(offers[0]?.id)
  t.same(received, ['install 6\nbundle'])
  t.same(progress, ['fetching 100', 'installing 40'])
  await t.rejects(install(join(stick, 'notes.txt')), { name: 'NotFoundError' })
  t.same(await maintenance.services['maintenance.firmware']({}), { version: '1.9', slot: 'B', update: 'failed' })
  t.match(await maintenance.services['maintenance.network']({}), { wifi: { ssid: 'Café' } })
})

await t.test("the door's refusal keeps its name, and its silence is no success", async (t) => {
  const cases = { 'error SecurityError Not signed\n': 'SecurityError', 'progress 10\n': 'OperationError' }
  for (const [verdict, name] of Object.entries(cases)) {
    const { stick, find, install } = await board(t, { verdict })
    writeFileSync(join(stick, 'a.raucb'), 'bundle')
    await t.rejects(install((await find()).offers[0]?.id), { name })
  }
})

await t.test("a server's bundle is offered only if it is newer, and held to its announced size", async (t) => {
  let announced: unknown
  const server = createWebServer(({ url }, reply) => reply.end(url === '/tv/b' ? 'bundle' : JSON.stringify(announced)))
  await once(server.listen(0, '127.0.0.1'), 'listening')
  t.teardown(() => server.close().closeAllConnections())
  const address = `http://127.0.0.1:${(server.address() as AddressInfo).port}/tv/update.json`
  const { received, find, install } = await board(t, { address })
  const announce = (version: string, bytes: unknown) => ((announced = { version, bundle: 'b', bytes }), find())

  t.same(await announce('1.9', 6), { offers: [], networkFailure: null })
  t.match(await announce('1.10', 'six'), { networkFailure: /does not announce an update/ })
  await install((await announce('1.10', 6)).offers[0]?.id)
  t.same(received, ['install 6\nbundle'])
  await t.rejects(install((await announce('1.10', 5)).offers[0]?.id), { name: 'NetworkError' })
})

await t.test('a Wi-Fi name and passphrase reach root only as hexadecimal digits', async (t) => {
  // IEEE 802.11-2020 §J.4.2.
  t.equal(
    wifiRequest('IEEE', 'password'),
    'wifi 49454545 f42c6fc52df0ebef9ebb4b90b38a5f902e83fe1b135a70e23aed762e9710a12e',
  )
  t.match(wifiRequest('"\n}$(x)', '`x`\n"psk=é'), /^wifi 220a7d24287829 [0-9a-f]{64}$/)
  t.equal(wifiRequest('a', ''), 'wifi 61 ')
  t.throws(() => wifiRequest('é'.repeat(17), ''), { name: 'TypeError' })
  t.throws(() => wifiRequest('a', 'short'), { name: 'TypeError' })
})

await t.test("a desktop has no updater, and its reset empties only the TV's own data", async (t) => {
  const dataDir = newFolder()
  let restarts = 0
  const { services } = new Maintenance({ dataDir, folders: [], restart: () => restarts++ })
  await t.rejects(async () => services['maintenance.findUpdates']({}), { name: 'NotSupportedError' })
  t.match(await services['maintenance.firmware']({}), { version: /^\d+\./, slot: null })

  mkdirSync(join(dataDir, 'recordings'))
  for (const file of ['yagi.db', 'recordings/news.ts', 'letter.txt']) writeFileSync(join(dataDir, file), '')
  t.notOk(finishReset(dataDir))
  t.ok(existsSync(join(dataDir, 'yagi.db')))
  await services['maintenance.reset']({})
  t.ok(finishReset(dataDir))
  t.same([restarts, readdirSync(dataDir)], [1, ['letter.txt']])
})
