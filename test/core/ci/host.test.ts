import fc from 'fast-check'
import t from 'tap'
import { Malformed, toHex } from '../../../runtime/core/ci/coding.ts'
import { Module } from '../../../runtime/core/ci/module.ts'
import { Port } from '../../../runtime/core/port.ts'
import type { Service } from '../../../runtime/protocol/multiplex.ts'
import { Air, audio, multiplex, service, video } from '../harness/air.ts'
import type { HostOptions } from '../harness/fake-host.ts'
import { FakeTv } from '../harness/fake-tv.ts'
import { ScriptedModule, ascii, object } from '../harness/scripted-module.ts'

const CA_PMT = '9f8032'

function pay(id: number, name: string, systemId = 0x0b00, fields: Parameters<typeof service>[2] = {}): Service {
  const { programme, ...rest } = service(id, name, { number: `${id}`, ...fields })
  const protection = { version: 3, common: [{ systemId, pid: 0x50, privateData: 'cafe' }], byPid: {} }
  return { protection, ...rest, usesCa: true, programme: programme && { ...programme, caSystemIds: [systemId] } }
}

const free = service(1, 'Free', { number: '1' })
const home = (services = [pay(2, 'Pay'), pay(3, 'Sport')], scrambledPids = [201, 301]) =>
  multiplex(1, [free, ...services], { scrambledPids })

async function watch(name: string, modules: HostOptions['modules'], first = home()): Promise<FakeTv> {
  const air = new Air({ 474: first, 490: multiplex(2, [pay(4, 'Away')], { scrambledPids: [401] }) })
  const tv = await FakeTv.watching({ air, modules, decoders: 2 })
  await tv.tune(name)
  await tv.time.pass(2000)
  return tv
}

async function open(tv: FakeTv, name: string): Promise<number> {
  const { id } = await tv.viewer.call('sessions.open', { channel: (await tv.channel(name)).id })
  await tv.time.pass(2000)
  return id
}

const states = async (tv: FakeTv) => (await tv.viewer.call('sessions.list', {})).map((each) => each.scrambling?.state)
const cardStates = (tv: FakeTv) =>
  tv.viewer
    .heard('card')
    .map(({ state }) => state)
    .filter((state, at, all) => state !== all[at - 1])
/** The list management, the service and the command of each CA_PMT but the queries. */
const orders = (module: ScriptedModule) =>
  module
    .bodiesOf(CA_PMT)
    .map((body) => `${body.slice(0, 2)} ${body.slice(2, 6)} ${body.slice(12, 14)}`)
    .filter((order) => !order.endsWith('03'))

t.test('a module is greeted, described, and told the time as often as it asks', async (t) => {
  const module = new ScriptedModule({ name: 'Card; sessions=2; region=GB' })
  const tv = await watch('Free', [module, undefined])
  t.same(module.bodiesOf('9f8011'), ['0001004100020041000300410024004100400041'])
  const card = { slot: 0, state: 'connected', caSystemIds: [0x0b00], isInUse: false, maxSessions: 2 }
  t.match(await tv.viewer.call('ci.cards', {}), [
    { ...card, systemName: /^Card$/, region: 'GB' },
    { slot: 1, state: 'removed' },
  ])
  tv.time.wallOffsetMs = Date.UTC(1993, 9, 13, 12, 45) - tv.time.monotonicMs
  await tv.time.pass(1)
  module.say('time', '9f8440', '0a')
  module.send('910400200041')
  module.send('910400030042')
  await tv.time.pass(15_000)
  t.same(module.bodiesOf('9f8441'), ['c079124500', 'c079124510'], 'the example of EN 300 468 annex C')
  t.same(module.control.slice(-2), ['9207f0002000410000', '9207f2000300410000'])
})

t.test('a pay channel goes to the module with its descriptors, and is never said to be scrambled', async (t) => {
  const module = new ScriptedModule()
  const tv = await watch('Pay', [new ScriptedModule({ caSystemIds: [0x0100] }), module])
  await tv.awaitPicture()
  t.equal(module.bodiesOf(CA_PMT).at(-1), '030002c7f0090109060b00e050cafe1be0c9f00003e0caf000')
  t.same(tv.session?.scrambling, { state: 'descrambled', caSystemId: 0x0b00, slot: 1 })
  t.has(await tv.channel('Pay'), { isFree: false, caSystemId: 0x0b00, slot: 1 })
  t.notOk(tv.viewer.heard('session').some(({ unavailable }) => unavailable === 'scrambled'))
  await tv.tune('Free')
  await tv.time.pass(100)
  t.same([orders(module).at(-1), tv.slots.routes.get(1)], ['05 0002 04', undefined])
  t.same(
    tv.viewer.heard('channelAccess').map(({ slot }) => slot),
    [1, undefined],
  )
})

t.test('the session says why a channel stays scrambled', async (t) => {
  const cases = [
    [undefined, 'no-module'],
    [new ScriptedModule({ caSystemIds: [0x0100] }), 'no-module'],
    [new ScriptedModule({ isEntitled: false }), 'no-entitlement'],
    [new ScriptedModule({ isEntitled: false, answersQueries: false }), 'no-entitlement'],
    [new ScriptedModule({ capacity: 0 }), 'no-resource'],
  ] as const
  for (const [module, state] of cases) {
    const tv = await watch('Pay', [module], { ...home(), parities: { 201: 'odd' } })
    await tv.time.pass(5000)
    t.has(tv.session, { unavailable: 'scrambled', scrambling: { state, parity: 'odd' } })
  }
})

t.test(
  'a scrambled service with no CA descriptor is offered, and a silent module is judged by the packets',
  async (t) => {
    const module = new ScriptedModule({ answersQueries: false })
    const tv = await watch('Fixed', [module], home([service(2, 'Fixed')]))
    t.same([await states(tv), orders(module)], [['descrambled'], ['03 0002 01']])
    t.equal((await tv.channel('Fixed')).isFree, false)
  },
)

t.test('a channel is free during its preview', async (t) => {
  const tv = await watch('Pay', [], home(undefined, []))
  t.has(tv.session, { scrambling: { state: 'clear' }, channel: { isFree: true } })
  tv.air.transmit(474, home())
  await tv.time.pass()
  t.has(tv.session, { scrambling: { state: 'no-module' }, channel: { isFree: false } })
  tv.air.transmit(474, home(undefined, []))
  await tv.time.pass()
  t.has(tv.session, { scrambling: { state: 'clear' }, channel: { isFree: true } }, 'as soon as the next begins')
})

t.test('a service is not called clear when its entitlement is withdrawn', async (t) => {
  const module = new ScriptedModule()
  const tv = await watch('Pay', [module])
  module.say('ca', '9f8033', '0002c1f1')
  await tv.time.pass(100)
  t.same(await states(tv), ['no-entitlement'])
  await tv.time.pass(1000)
  t.same(await states(tv), ['clear'], 'until the packets have stayed so')
})

t.test('a wrong key is named as a likely cause of a missing picture', async (t) => {
  const tv = await watch('Free', [new ScriptedModule()])
  tv.decoder.silentPids.add(201)
  await tv.tune('Pay')
  await t.rejects(tv.awaitPicture(), { message: /\(buffering\).*wrong key/ })
})

t.test('a clear service that gains CA data and moves its PIDs reaches the module, at each PMT version', async (t) => {
  const module = new ScriptedModule()
  const tv = await watch('Pay', [module], home([service(2, 'Pay')], []))
  t.same(orders(module), [])
  const moved = pay(2, 'Pay', 0x0b00, { tracks: [video(0x111), audio(0x112)] })
  tv.air.transmit(474, home([moved], [0x111]))
  await tv.time.pass(1000)
  t.has(tv.session, { unavailable: null, scrambling: { state: 'descrambled' } })
  const protection = { version: 4, common: [], byPid: { [0x111]: [{ systemId: 0x0b00, pid: 0x51 }] } }
  tv.air.transmit(474, home([{ ...moved, protection }], [0x111]))
  await tv.time.pass(1000)
  t.equal(module.bodiesOf(CA_PMT).at(-1), '050002c9f0001be111f0070109040b00e05103e112f000')
})

t.test('two services share a module, and one stops without disturbing the other', async (t) => {
  const module = new ScriptedModule()
  const tv = await watch('Pay', [module])
  const session = await open(tv, 'Sport')
  t.same(await states(tv), ['descrambled', 'descrambled'])
  await tv.viewer.call('sessions.stop', { session })
  await tv.time.pass(100)
  t.same(
    [orders(module), module.clearPids],
    [
      ['03 0002 01', '04 0003 01', '05 0003 04'],
      [201, 202],
    ],
  )
})

t.test('the main picture comes first when a module is full, or has another tuner', async (t) => {
  for (const further of ['Sport', 'Away']) {
    const tv = await watch('Free', [new ScriptedModule({ capacity: 1 })])
    await open(tv, further)
    await tv.tune('Pay')
    await tv.time.pass(2000)
    t.same(await states(tv), ['descrambled', 'no-resource'], further)
    await tv.tune('Free')
    await tv.time.pass(2000)
    t.same(await states(tv), ['clear', 'descrambled'], further)
  }
})

t.test('after a restart, a module that sticks is reset at growing intervals until it answers', async (t) => {
  const module = new ScriptedModule()
  const tv = await watch('Pay', [module])
  t.equal(tv.callsTo('ci.reset').length, 1, 'at start-up')
  module.isMute = true
  tv.restartDrivers()
  await tv.time.pass(8000)
  t.has(tv.session, { unavailable: 'tuning', scrambling: { state: 'pending' } })
  await tv.time.pass(24_000)
  t.same([tv.callsTo('ci.reset').length, cardStates(tv).at(-1), await states(tv)], [3, 'error', ['no-module']])
  module.isMute = false
  await tv.time.pass(2000)
  t.has(tv.session, { unavailable: null, scrambling: { state: 'descrambled' } })
})

t.test('a module can be plugged in and pulled out', async (t) => {
  const tv = await watch('Pay', [undefined])
  tv.slots.plug(0, new ScriptedModule())
  await tv.time.pass(1000)
  t.same(await states(tv), ['descrambled'])
  tv.slots.plug(0, undefined)
  await tv.time.pass(1000)
  t.same([await states(tv), cardStates(tv)], [['no-module'], ['inserted', 'accepted', 'connected', 'removed']])
})

t.test('a module that sends nonsense is reset while a clear channel plays on', async (t) => {
  const module = new ScriptedModule()
  const tv = await watch('Free', [module])
  const before = tv.viewer.heard('session').length
  module.say('ca', '9f8031', '0b')
  await tv.time.pass(2000)
  t.same(cardStates(tv).slice(-4), ['error', 'inserted', 'accepted', 'connected'])
  t.same([tv.viewer.heard('session').length, tv.session?.unavailable], [before, null])
})

t.test('menus and enquiries are shown in their own character tables, and answered', async (t) => {
  const module = new ScriptedModule()
  const tv = await watch('Free', [module])
  const text = (hex: string) => object('9f8803', hex)
  await tv.viewer.call('ci.openMenu', { slot: 0 })
  module.say('mmi', '9f8801', '0101')
  module.say('mmi', '9f880a', `ff${text(ascii('Men\xc8u'))}${text('')}`)
  module.say('mmi', '9f8809', `${text('15d094d0b0')}${object('9f8804', ascii('<b>'))}${text(ascii('"PIN"'))}`)
  await t.rejects(tv.viewer.call('ci.answer', { slot: 0, item: 2 }), { name: 'NotFoundError' })
  await tv.viewer.call('ci.answer', { slot: 0, item: 1 })
  module.say('mmi', '9f8807', `ff04${ascii('PIN?')}`)
  await t.rejects(tv.join({ permissions: ['tv'] }).call('ci.answer', { slot: 0 }), { name: 'SecurityError' })
  await tv.viewer.call('ci.answer', { slot: 0, text: '1234' })
  module.say('mmi', '9f8800', '00')
  await tv.time.pass()
  t.same(tv.viewer.heard('moduleDialogue'), [
    { slot: 0, kind: 'menu', title: 'Menü', subtitle: '', footer: 'Да', items: ['<b>"PIN"'] },
    { slot: 0, kind: 'enquiry', text: 'PIN?', isBlind: true, length: 4 },
    { slot: 0, kind: 'closed' },
  ])
  t.same(
    ['9f8802', '9f880b', '9f8808'].flatMap((tag) => module.bodiesOf(tag)),
    ['0101', '01', '0131323334'],
  )
  await t.rejects(tv.viewer.call('ci.answer', { slot: 0 }), { name: 'InvalidStateError' })
})

t.test('whatever a module sends is either understood or called malformed', async (t) => {
  const bytes = fc.uint8Array({ maxLength: 24 }).map((array) => toHex([...array]))
  const tags = ['8011', '8021', '8031', '8033', '8440', '8800', '8801', '8807', '8809', '880a', '880c']
  const addressed = fc
    .tuple(fc.integer({ min: 1, max: 5 }), fc.constantFrom(...tags), bytes)
    .map(([session, tag, body]) => `9002000${session}${object(`9f${tag}`, body)}`)
  const outcomes = new Set<string>()
  const property = fc.property(fc.array(fc.oneof(bytes, addressed, addressed)), (spdus) => {
    const module = new Module(
      new Port(() => {}),
      0,
      () => 0,
      () => {},
    )
    for (const id of ['0001', '0002', '0003', '0024', '0040']) module.take(`9104${id}0041`)
    for (const spdu of spdus) {
      try {
        module.take(spdu)
        outcomes.add('understood')
      } catch (error) {
        if (!(error instanceof Malformed)) throw error
        outcomes.add('malformed')
      }
    }
  })
  fc.assert(property, { seed: 50221, numRuns: 1000 })
  t.equal(outcomes.size, 2)
})
