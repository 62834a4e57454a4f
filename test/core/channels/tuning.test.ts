import t from 'tap'
import { bandPlan } from '../../../runtime/core/channels/band-plans.ts'
import type { DeliverySystem, Tuning } from '../../../runtime/protocol/drivers.ts'
import { Air, multiplex, service } from '../harness/air.ts'
import { FakeTv } from '../harness/fake-tv.ts'

const at = (megahertz: number, fields: Partial<Tuning> = {}): Tuning => ({
  deliverySystem: 'dvb-t',
  frequencyHz: megahertz * 1e6,
  ...fields,
})
const satellite = (megahertz: number, fields: Partial<Tuning> = {}) =>
  at(megahertz, { deliverySystem: 'dvb-s', polarisation: 'vertical', ...fields })
const pointing = (id: number, ...neighbours: Tuning[]) => multiplex(id, [service(id, `S${id}`)], { neighbours })
const stored = (tv: FakeTv) =>
  [...tv.store.channels.values()].map(({ receptions }) => receptions.map(({ frequencyHz }) => frequencyHz / 1e6))
const lastTune = (tv: FakeTv) => tv.callsTo('tuner.tune').at(-1)
const universal = { oscillatorHz: 9750e6, highBand: { fromHz: 11_700e6, oscillatorHz: 10_600e6 } }

t.test('the frequency that locked is saved, whatever the network says', async (t) => {
  const claim = (transportStreamId: number) => ({ ...at(794), transportStreamId })
  const air = new Air({ 562: pointing(1, claim(1), claim(2)), 786: pointing(2, claim(1), claim(2)) })
  t.same(stored(await FakeTv.watching({ air })), [[562], [786]])
})

t.test('a scan follows the network off the band plan, and visits each carrier once', async (t) => {
  const air = new Air({ 474: pointing(1, at(301), at(474.166)), 301: pointing(2, at(203)), 203: pointing(3, at(301)) })
  const tv = await FakeTv.watching({ air })
  t.same(stored(tv), [[474], [301], [203]])
  const tuned = tv.callsTo('tuner.tune').map(({ frequencyHz }) => frequencyHz / 1e6)
  t.same(
    tuned.filter((megahertz) => megahertz < 474 || megahertz === 474.166),
    [301, 203],
  )
})

t.test('band plans have the channels of their countries', async (t) => {
  const span = (country: string, system: DeliverySystem) => {
    const plan = bandPlan(country).filter(({ deliverySystem }) => deliverySystem === system)
    return [plan.length, plan[0]?.frequencyHz, plan.at(-1)?.frequencyHz]
  }
  t.same(span('GB', 'dvb-t2'), [49, 474e6, 858e6], 'channels 21 to 69')
  t.same(span('DE', 'dvb-t'), [57, 177.5e6, 858e6], 'and 5 to 12')
  t.same(span('US', 'atsc'), [50, 57e6, 695e6], '2 to 51')
  t.same(span('JP', 'isdb-t'), [50, 473_142_857, 767_142_857], '13 to 62')
  const air = new Air({ 529.5: pointing(1) })
  t.same(stored(await FakeTv.watching({ air, country: 'AU' })), [[529.5]])
})

t.test('manual tuning scans only what it is told to, and a rescan goes back there', async (t) => {
  const tv = await FakeTv.watching({ air: new Air({ 301: pointing(1, at(203)), 203: pointing(2) }) })
  t.has(await tv.viewer.call('signal.measure', at(301)), { state: 'locked', quality: 80 })
  t.has(await tv.viewer.call('signal.measure', at(302)), { state: 'no-signal' })
  t.same(stored(tv), [], 'measuring stores nothing')
  await tv.viewer.call('scan.tunings', { tunings: [at(301)] })
  t.same(stored(tv), [[301]])
  await tv.scan({ isRescanned: true })
  t.same(stored(tv), [[301], [203]])
  await t.rejects(tv.viewer.call('scan.tunings', { tunings: [satellite(11_000)] }), { name: 'NotSupportedError' })
  await t.rejects(tv.viewer.call('scan.tunings', { tunings: [at(-1)] }), /frequencyHz/)
})

t.test('other parameters are tried on a frequency where the picture has no lock', async (t) => {
  const tv = await FakeTv.watching({ air: new Air({ 474: pointing(1) }) })
  tv.air.silence(474)
  await tv.time.pass()
  await tv.viewer.call('signal.measure', at(474, { bandwidthHz: 7e6 }))
  t.ok(tv.callsTo('tuner.tune').some(({ bandwidthHz }) => bandwidthHz === 7e6))
})

t.test('the LNB and the switch are set for the transponder', async (t) => {
  const tv = await FakeTv.watching({ air: new Air({ 11_000: pointing(1) }), deliverySystems: ['dvb-s'] })
  const control = async (tuning: Tuning) => {
    await tv.viewer.call('signal.measure', tuning)
    const { oscillatorHz = 0, voltage, tone, diseqc } = lastTune(tv) ?? {}
    return [oscillatorHz / 1e6, voltage, tone, diseqc && Buffer.from(diseqc).toString('hex')]
  }
  t.same(await control(satellite(3900, { polarisation: 'left' })), [5150, 18, false, undefined])
  t.same(await control(satellite(11_700, { polarisation: 'horizontal' })), [10_600, 18, true, undefined])
  t.same(await control(satellite(12_000, { dish: 2 })), [10_600, 13, true, 'e01038f9'])
  t.same(await control(satellite(11_000)), [9750, 13, false, undefined])
  await tv.viewer.call('dishes.set', { dishes: [{ oscillatorHz: 10_000e6 }, universal] })
  t.same(await control(satellite(11_000)), [10_000, 13, false, 'e01038f0'], 'though a tuner was still locked there')
})

t.test('the network is followed to the satellites that a dish points at', async (t) => {
  const on = (megahertz: number, orbitalPosition: number) => ({ ...satellite(megahertz), orbitalPosition })
  const air = new Air({
    11_000: pointing(1, on(11_100, 13), on(11_200, 28.2)),
    11_100: pointing(2),
    11_200: pointing(3),
  })
  const tv = await FakeTv.watching({ air, deliverySystems: ['dvb-s'] })
  await tv.viewer.call('dishes.set', {
    dishes: [19.2, 13].map((orbitalPosition) => ({ ...universal, orbitalPosition })),
  })
  await tv.viewer.call('scan.tunings', { tunings: [satellite(11_000)], followsNetwork: true })
  t.same(stored(tv), [[11_000], [11_100]])
  t.equal([...tv.store.channels.values()][1]?.receptions[0]?.dish, 1)
})
