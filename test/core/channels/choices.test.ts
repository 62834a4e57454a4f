import t from 'tap'
import type { Service } from '../../../runtime/protocol/multiplex.ts'
import { Air, multiplex, service } from '../harness/air.ts'
import { FakeTv } from '../harness/fake-tv.ts'

const only = (id: number, name: string, fields: Partial<Service> = {}, networkName?: string) =>
  multiplex(id, [service(id, name, fields)], { networkName })
const idsOf = (tv: FakeTv, ...names: string[]) => Promise.all(names.map(async (name) => (await tv.channel(name)).id))
const setNumber = async (tv: FakeTv, name: string, number: string) =>
  tv.viewer.call('channels.setNumber', { channel: (await tv.channel(name)).id, number })
const keep = async (tv: FakeTv, ...names: string[]) =>
  tv.viewer.call('favourites.save', { name: 'Mine', channels: await idsOf(tv, ...names) })

async function favourites(tv: FakeTv) {
  const [list] = await tv.viewer.call('favourites.list', {})
  return list?.entries.map(({ name, channel }) => `${channel?.number ?? 'unavailable'} ${name}`)
}

async function rescanAndRestart(tv: FakeTv): Promise<FakeTv> {
  await tv.scan({ isRescanned: true })
  return FakeTv.watching({ air: tv.air, store: tv.store })
}

t.test("the viewer's choice among channels that want one number is remembered", async (t) => {
  const eleven = { number: '11' }
  const air = new Air({ 474: only(1, 'A', eleven), 482: only(2, 'B', eleven), 490: only(3, 'C', eleven) })
  const tv = await FakeTv.watching({ air })
  await setNumber(tv, 'C', '11')
  t.same(await (await rescanAndRestart(tv)).lineUp(), ['11 C', '800 B', '801 A'])
})

t.test('the region says which of two variants has the number', async (t) => {
  const air = new Air({ 474: only(1, 'A', { number: '1' }, 'North'), 490: only(1, 'B', { number: '1' }, 'South') })
  const tv = await FakeTv.watching({ air })
  t.same(await tv.viewer.call('regions.list', {}), { regions: ['474 MHz', '490 MHz', 'North', 'South'], chosen: null })
  await tv.viewer.call('regions.choose', { region: 'South' })
  const restarted = await rescanAndRestart(tv)
  t.same(await restarted.lineUp(), ['1 B', '800 A'])
  await restarted.viewer.call('regions.choose', { region: null })
  t.same(await restarted.lineUp(), ['1 A', '800 B'])
})

t.test('variants with one name are one channel, received from the chosen region', async (t) => {
  const air = new Air({ 474: only(1, 'Local', {}, 'North'), 602: only(2, 'Other') })
  air.transmit(490, only(1, 'Local', {}, 'South'), 50)
  const tv = await FakeTv.watching({ air })
  t.same(tv.tuners.frequencies, [474])
  await tv.viewer.call('regions.choose', { region: 'South' })
  await tv.time.pass(120_000)
  t.same(tv.tuners.frequencies, [490], 'at once')
  const { id } = await tv.channel('Local')
  air.silence(490)
  await tv.scan({ isRescanned: true })
  t.same(
    tv.store.channels.get(id)?.receptions.map(({ networkName }) => networkName),
    ['North'],
    'a variant that goes takes only itself away',
  )
  t.has(tv.session, { channel: { id }, unavailable: null })
})

t.test('a service that moves to another multiplex keeps its id, and all that hangs on it', async (t) => {
  const tv = await FakeTv.watching()
  const { id } = await tv.channel('Two')
  await setNumber(tv, 'Two', '20')
  await keep(tv, 'Two')
  tv.air.transmit(474, multiplex(1, [service(1, 'One', { number: '1' })]))
  tv.air.transmit(602, multiplex(7, [service(2, 'Two', { number: '2' })]))
  const restarted = await rescanAndRestart(tv)
  t.has(await restarted.channel('Two'), { id, number: '20', transportStreamId: 7 })
  t.same(await favourites(restarted), ['20 Two'])
  t.equal(tv.store.channels.size, 3)
})

t.test('a favourite that has gone keeps its place and name, and is relinked only when that is certain', async (t) => {
  const tv = await FakeTv.watching()
  await keep(tv, 'Three', 'One')
  tv.air.silence(490)
  await tv.scan({ isRescanned: true })
  t.same(await favourites(tv), ['unavailable Three', '1 One'])
  t.equal(tv.viewer.heard('favourites').length, 2, 'apps are told')
  tv.air.transmit(602, only(8, 'Three', { number: '8' }))
  tv.air.transmit(610, only(9, 'Three', { number: '9' }))
  await tv.scan()
  t.same(await favourites(tv), ['unavailable Three', '1 One'])
  tv.air.silence(602)
  t.same(await favourites(await rescanAndRestart(tv)), ['9 Three', '1 One'])
})

t.test('favourite lists refuse what is not there, and can be removed', async (t) => {
  const tv = await FakeTv.watching()
  await keep(tv, 'Two', 'Two')
  await t.rejects(tv.viewer.call('favourites.save', { name: 'Mine', channels: ['none'] }), { name: 'NotFoundError' })
  t.same(await favourites(tv), ['2 Two'])
  await tv.viewer.call('favourites.remove', { name: 'Mine' })
  await t.rejects(tv.viewer.call('favourites.remove', { name: 'Mine' }), { name: 'NotFoundError' })
})

t.test("the viewer's order outlasts a rescan, until it is reset", async (t) => {
  const tv = await FakeTv.watching()
  await tv.viewer.call('channels.reorder', { channels: await idsOf(tv, 'Three', 'One', 'Two') })
  await t.rejects(setNumber(tv, 'One', '0'), /such as 7/)
  const restarted = await rescanAndRestart(tv)
  t.same(await restarted.lineUp(), ['1 Three', '2 One', '3 Two'])
  await restarted.viewer.call('channels.resetNumbers', {})
  t.same(await restarted.lineUp(), ['1 One', '2 Two', '3 Three'])
})

t.test('the viewer has the last word on what is hidden', async (t) => {
  const air = new Air({ 474: only(1, 'A', { isHidden: true }), 482: only(2, 'B'), 490: only(3, 'C') })
  const tv = await FakeTv.watching({ air })
  const hidden = async (tv: FakeTv) => (await tv.channels()).filter(({ isHidden }) => isHidden).map(({ name }) => name)
  t.same(await hidden(tv), ['A'])
  t.equal(tv.session?.channel?.name, 'B', 'a new TV does not start on a hidden channel')
  await tv.viewer.call('channels.setHidden', { channel: (await tv.channel('A')).id, isHidden: false })
  await tv.viewer.call('channels.setHidden', { channel: (await tv.channel('C')).id, isHidden: true })
  t.same(await hidden(await rescanAndRestart(tv)), ['C'])
})

for (const simulcastNumber of [undefined, '101'])
  t.test(`an HD channel changes places with a twin whose simulcast number is ${simulcastNumber}`, async (t) => {
    const air = new Air({
      474: only(1, 'SD', { number: '1', simulcastNumber }),
      490: only(2, 'HD', { number: '101', simulcastNumber: '1' }),
    })
    const tv = await FakeTv.watching({ air })
    t.same(await tv.lineUp(), ['1 HD', '101 SD'])
    air.silence(490)
    await tv.scan({ isRescanned: true })
    t.same(await tv.lineUp(), ['1 SD'])
  })
