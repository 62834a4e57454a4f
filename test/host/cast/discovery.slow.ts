import { readFileSync } from 'node:fs'
import t, { type Test } from 'tap'
import { Discovery } from '../../../runtime/host/cast/discovery/discovery.ts'
import { inNamespace, PHONE_ADDRESS, plugInPhone, TV_ADDRESS } from '../../fixtures/lan.ts'
import { until } from '../../fixtures/until.ts'

const UUID = '01234567-89ab-cdef-0123-456789abcdef'
const DEVICE = { name: 'Salón', deviceId: UUID, port: 8009 }
const DIAL = 'urn:dial-multiscreen-org:service:dial:1'

function start(t: Test, address = '0.0.0.0') {
  const told: [string, object][] = []
  const tell = (name: string, data: object) => told.push([name, data])
  const discovery = new Discovery({ address, dialPort: 8008, hasVideo: true, log: (text) => t.fail(text), tell })
  t.teardown(() => discovery.stop())
  return { discovery, told }
}

/** In this namespace, by the kernel's count. */
function datagramsSent(): number {
  const [names, counts] = readFileSync('/proc/net/snmp', 'utf8').match(/^Udp:.*/gm)!
  return Number(counts!.split(' ')[names.split(' ').indexOf('OutDatagrams')])
}

await inNamespace(t, async () => {
  await t.test('bound to loopback, it sends nothing on a network where it otherwise would', async (t) => {
    await plugInPhone(t)
    async function sentBy(address: string): Promise<number> {
      const before = datagramsSent()
      const { discovery } = start(t, address)
      await discovery.announce(DEVICE)
      discovery.browse(true)
      discovery.setStatus({ text: 'A film', isBusy: true })
      await discovery.stop()
      return datagramsSent() - before
    }
    t.equal(await sentBy('127.0.0.1'), 0)
    t.ok(await sentBy(TV_ADDRESS))
  })

  await t.test(
    'pychromecast sees a TV that was on before its network, then its status, name and goodbye',
    async (t) => {
      const { discovery } = start(t)
      await discovery.announce(DEVICE)
      const phone = await plugInPhone(t)
      await phone.call('browse')
      await until('it is found', () => phone.seen.length > 0)
      const txt = { ve: '02', md: 'Yagi', ca: '5', st: '0', rs: /^$/ }
      t.match(phone.seen[0], { event: 'add', name: 'Salón', uuid: UUID, host: TV_ADDRESS, port: 8009, txt })
      discovery.setStatus({ text: 'A film', isBusy: true })
      await until('it is busy', () => JSON.stringify(phone.seen).includes('"st":"1","rs":"A film"'))
      await discovery.announce({ ...DEVICE, name: 'Den' })
      await until('it is renamed', () => phone.seen.some(({ name }) => name === 'Den'))
      await discovery.withdraw()
      await until('it is gone', () => phone.seen.some(({ event }) => event === 'remove'))
    },
  )

  await t.test('a one-shot query and an SSDP search are answered to the asker', async (t) => {
    const phone = await plugInPhone(t)
    const { discovery } = start(t)
    await discovery.announce(DEVICE)
    t.same(await phone.call('look_up'), { id: 77, ttls: [10, 10, 10, 10] })
    const reply = await phone.call<{ LOCATION: string }>('search', 'urn:other:service:printer:1', DIAL)
    t.match(reply, { ST: DIAL, USN: `uuid:${UUID}::${DIAL}` })
    t.match(await phone.call('http', 'GET', reply.LOCATION), {
      headers: { 'Application-URL': `http://${TV_ADDRESS}:${discovery.dialPort}/apps/` },
      xml: { friendlyName: 'Salón', UDN: `uuid:${UUID}` },
    })
  })

  await t.test("the TV follows zeroconf's receiver from first to last, and does not find itself", async (t) => {
    const phone = await plugInPhone(t)
    const { discovery, told } = start(t)
    const txt = { id: 'feed', fn: 'Kitchen', md: 'Speaker', ca: '4', st: '0' }
    await phone.call('advertise', 'register', txt)
    discovery.browse(true)
    await discovery.announce(DEVICE)
    await until('it is found', () => told.length === 1)
    await phone.call('advertise', 'update', { ...txt, st: '1', rs: 'Radio' })
    await until('it has changed', () => told.length === 2)
    await phone.call('advertise', 'unregister', txt)
    await until('it is lost', () => told.length === 3)
    const speaker = { id: 'feed', name: 'Kitchen', model: 'Speaker', host: PHONE_ADDRESS, port: 8009 }
    const idle = { ...speaker, hasVideo: false, hasAudio: true, isBusy: false, statusText: '' }
    t.same(told, [
      ['cast.found', idle],
      ['cast.changed', { ...idle, isBusy: true, statusText: 'Radio' }],
      ['cast.lost', { id: 'feed' }],
    ])
  })

  await t.test('a TV that has finished announcing answers the query of another', async (t) => {
    await plugInPhone(t)
    const before = datagramsSent()
    await start(t).discovery.announce(DEVICE)
    await until('both announcements are sent', () => datagramsSent() - before >= 2)
    const { discovery, told } = start(t)
    discovery.browse(true)
    await until('it is found', () => told.length > 0)
    t.match(told, [['cast.found', { name: 'Salón', host: TV_ADDRESS }]])
    await discovery.announce({ ...DEVICE, deviceId: UUID.replace('0', 'f') })
    t.ok(discovery.dialPort && discovery.dialPort !== 8008, 'the second serves DIAL on another port')
  })
})
