import t from 'tap'
import { Air, multiplex, service } from '../harness/air.ts'
import { FakeTv } from '../harness/fake-tv.ts'

const numbered = (id: number, name: string, number?: string) => multiplex(id, [service(id, name, { number })])

t.test('a channel keeps its id when it is renamed, renumbered or moved', async (t) => {
  const tv = await FakeTv.watching({ air: new Air({ 490: numbered(1, 'Old', '1') }) })
  const { id } = await tv.channel('Old')
  tv.air.transmit(490, numbered(1, 'New', '5'))
  await tv.time.pass()
  t.has(tv.session?.channel, { id, name: 'New', number: '5' }, 'without a scan')
  tv.air.silence(490)
  tv.air.transmit(474, numbered(2, 'First', '1'))
  tv.air.transmit(602, numbered(1, 'New', '5'))
  await tv.scan({ isRescanned: true })
  t.equal((await tv.channel('New')).id, id)
  t.has(tv.session, { channel: { id }, unavailable: null })
})

t.test('regional services that share their ids are two channels, through a rescan too', async (t) => {
  const tv = await FakeTv.watching({ air: new Air({ 474: numbered(1, 'North'), 490: numbered(1, 'South') }) })
  const before = await tv.channels()
  t.equal(new Set(before.map(({ id }) => id)).size, 2)
  await tv.scan({ isRescanned: true })
  t.same(await tv.channels(), before)
})

t.test('channels are listed by number, and those without one overflow wherever they are found', async (t) => {
  const air = new Air({ 474: numbered(1, 'Plain'), 482: numbered(2, 'Ten', '10'), 490: numbered(3, 'Nine', '9') })
  t.same(await (await FakeTv.watching({ air })).lineUp(), ['9 Nine', '10 Ten', '800 Plain'])
})

t.test('a number wanted three times goes to the best received, and stays there', async (t) => {
  const air = new Air()
  air.transmit(474, numbered(1, 'Weak', '11'), 30)
  air.transmit(482, numbered(2, 'Strong', '11'), 90)
  air.transmit(490, numbered(3, 'Fair', '11'), 60)
  const tv = await FakeTv.watching({ air })
  const expected = ['11 Strong', '800 Weak', '801 Fair']
  t.same(await tv.lineUp(), expected)
  air.transmit(474, numbered(1, 'Weak', '11'), 100)
  await tv.scan({ isRescanned: true })
  t.same(await tv.lineUp(), expected)
  air.silence(482)
  await tv.scan({ isRescanned: true })
  t.same(await tv.lineUp(), ['11 Weak', '801 Fair'], 'until its holder has gone')
})

t.test('a rescan that finds a new first channel does not shift the others', async (t) => {
  const tv = await FakeTv.watching({ air: new Air({ 482: numbered(1, 'A'), 490: numbered(2, 'B') }) })
  tv.air.transmit(474, numbered(3, 'New'))
  await tv.scan({ isRescanned: true })
  t.same(await tv.lineUp(), ['1 A', '2 B', '3 New'])
})

t.test('on another air the list starts afresh', async (t) => {
  const { store } = await FakeTv.watching()
  const air = new Air({ 602: numbered(7, 'Abroad') })
  air.id = 'abroad'
  const tv = await FakeTv.watching({ air, store })
  t.same(await tv.lineUp(), ['1 Abroad'])
  t.equal(tv.session?.channel?.name, 'Abroad')
})

t.test('tables that say nothing new are not stored again', async (t) => {
  const tv = await FakeTv.watching({ air: new Air({ 474: numbered(1, 'One', '1') }) })
  const saves = tv.callsTo('store.saveChannels').length
  tv.air.transmit(474, multiplex(1, [{ serviceId: 1, usesCa: false }]))
  await tv.time.pass()
  t.equal(tv.callsTo('store.saveChannels').length, saves)
})
