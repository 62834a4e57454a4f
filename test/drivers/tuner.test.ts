import t from 'tap'
import { dishControl } from '../../runtime/core/resources/dish.ts'
import { CONTRACT_VERSION, DRIVER_ERRORS, type TunerStatus, type Tuning } from '../../runtime/protocol/drivers.ts'
import { until } from '../fixtures/until.ts'
import { numbered, pidOf } from './packets.ts'
import { startRig } from './rig.ts'

const { link, call, save, transmit, listen, reaches } = await startRig(t)
const first = await transmit(Buffer.concat(numbered(100, 0x101)))
const second = await transmit(Buffer.concat(numbered(100, 0x102)))
const changes: TunerStatus[] = []
link.on('tuner.changed', (status) => changes.push(status))
const change = (tag: number, state: string) =>
  until(`the tuner says ${state}`, () => changes.find((status) => status.tag === tag && status.state === state))

await t.test('a tuner locks after its lock time, and says which tune that was for', async (t) => {
  await call('tuner.tune', { tuner: 1, tag: 7, ...first.tuning })
  const locked = await change(7, 'locked')
  t.has(locked, { tuner: 1, strength: 90, quality: 100 })
  t.ok(locked.lockTimeMs >= 30)
  await call('tuner.release', { tuner: 1 })
  t.has(await call('tuner.status', { tuner: 1 }), { state: 'idle', strength: 0, lockTimeMs: 0 })
})

await t.test('two tuners receive two multiplexes at once', async (t) => {
  const listeners = [await listen(first.tuning), await listen(second.tuning, { tuner: 1 })]
  const received = await Promise.all(listeners.map(({ take }) => take(150)))
  t.same(
    received.map((packets) => [...new Set(packets.map(pidOf))]),
    [[0x101], [0x102]],
  )
})

await t.test('a tuner receives only its own delivery systems', async (t) => {
  await t.rejects(call('tuner.tune', { tuner: 0, ...first.tuning, deliverySystem: 'dvb-s' }), {
    code: DRIVER_ERRORS.unsupported,
  })
  await call('tuner.tune', { tuner: 0, tag: 8, ...first.tuning, deliverySystem: 'dvb-t2' })
  t.has(await change(8, 'no-signal'), { strength: 0 })
})

await t.test('a carrier that is a little off is pulled in', async (t) => {
  await call('tuner.tune', { tuner: 0, tag: 9, ...first.tuning, frequencyHz: first.tuning.frequencyHz + 166_667 })
  t.ok(await change(9, 'locked'))
})

await t.test('a transponder is heard only with its polarisation, its dish and its stream', async (t) => {
  const sent: Tuning = { deliverySystem: 'dvb-s', frequencyHz: 11_836_000_000, polarisation: 'horizontal', dish: 2 }
  await call('air.add', { ...sent, path: save(Buffer.concat(numbered(100))) })
  const tune = (tag: number, tuning: Tuning) =>
    call('tuner.tune', { tuner: 1, tag, ...tuning, ...dishControl(tuning, []) })
  const misses: Partial<Tuning>[] = [{ polarisation: 'vertical' }, { dish: 1 }, { streamId: 5 }]
  for (const [index, miss] of misses.entries()) {
    await tune(20 + index, { ...sent, ...miss })
    t.ok(await change(20 + index, 'no-signal'), JSON.stringify(miss))
  }
  await tune(30, sent)
  t.ok(await change(30, 'locked'))
  for (const wrong of [{ diseqc: [0xe0] }, { diseqc: [0xe0, 0x10, 256] }, { modulation: 'qam7' }])
    await t.rejects(call('tuner.tune', { tuner: 1, ...sent, ...wrong }), { code: DRIVER_ERRORS.invalidArgument })
})

await t.test('a weak signal loses the lock and the packets, and both come back', async (t) => {
  const { route } = await listen(first.tuning)
  const passed = async () => (await call('demux.stats', { route })).packets
  await call('air.setSignal', { ...first.tuning, strength: 10, quality: 40 })
  t.has(await change(0, 'no-signal'), { strength: 10, quality: 40 })
  const before = await passed()
  await (await listen(second.tuning, { tuner: 1 })).take(50)
  t.equal(await passed(), before)
  await call('air.setSignal', { ...first.tuning, strength: 60, quality: 70 })
  await until('packets flow again', async () => (await passed()) > before)
  await call('air.remove', first.tuning)
  t.ok(await reaches(0, 'no-signal'))
})

await t.test('an unplugged tuner is absent whatever it is asked, and comes back idle', async (t) => {
  await call('tuner.tune', { tuner: 1, tag: 40, ...second.tuning })
  await change(40, 'locked')
  await call('tuner.plug', { tuner: 1, present: false })
  t.has(await change(40, 'absent'), { tuner: 1, strength: 0 })
  await t.rejects(call('tuner.tune', { tuner: 1, ...second.tuning }), { code: DRIVER_ERRORS.notFound })
  await call('tuner.release', { tuner: 1 })
  const { tuners } = await call('hello', { version: CONTRACT_VERSION })
  t.has(tuners, [{ isPresent: true }, { isPresent: false }])
  await call('tuner.plug', { tuner: 1, present: true })
  await change(40, 'idle')
  t.equal((await (await listen(second.tuning, { tuner: 1 })).take(10)).length, 10)
})

await t.test('an empty CI slot passes the stream on untouched', async (t) => {
  t.same(await call('ci.status', { slot: 0 }), { slot: 0, state: 'empty', tuner: null, packets: 0 })
  await call('ci.route', { slot: 0, tuner: 0 })
  const packets = await (await listen(second.tuning)).take(100)
  const payloads = (list: Buffer[]) => list.map((packet) => packet.toString('hex', 4)).sort()
  t.same(payloads(packets), payloads(numbered(100)))
  t.ok((await call('ci.status', { slot: 0 })).packets >= 100)
})
