import t from 'tap'
import type { CableAlert } from '../../../runtime/protocol/data.ts'
import type { Multiplex } from '../../../runtime/protocol/multiplex.ts'
import type { Emergency } from '../../../runtime/protocol/tables.ts'
import { Air, multiplex, service } from '../harness/air.ts'
import { FakeTv, SCAN_MS } from '../harness/fake-tv.ts'

const atsc = { standard: 'atsc' } as const

function cable() {
  const air = new Air({
    57: multiplex(
      1,
      [service(1, 'One', { number: '2.1', pmtPid: 0x30 }), service(2, 'Pay', { number: '2.2', usesCa: true })],
      atsc,
    ),
    63: multiplex(2, [service(3, 'Details', { number: '3.1' })], atsc),
  })
  return { air, deliverySystems: ['atsc' as const], country: 'US' }
}

const TORNADO: CableAlert = {
  type: 'cableAlert',
  isInBand: true,
  sequenceNumber: 1,
  eventId: 7,
  originator: 'WXR',
  eventCode: 'TOR',
  nature: [{ text: 'Tornado warning' }],
  remainingSeconds: 30,
  startGpsSeconds: 0,
  durationMinutes: 30,
  priority: 11,
  details: { sourceId: 0, major: 3, minor: 1 },
  audioSourceId: 0,
  text: [
    { language: 'eng', text: 'Take shelter' },
    { language: 'spa', text: 'Busque refugio' },
  ],
  locations: [{ state: 49, subdivision: 2, county: 35 }],
  exceptions: [],
}

async function send(tv: FakeTv, fields: Partial<CableAlert> = {}) {
  tv.tell('parser.alert', { alert: { ...TORNADO, ...fields } })
  await tv.time.pass(1000)
}

async function press(tv: FakeTv, key: string) {
  tv.tell('remote.key', { key })
  await tv.time.pass(10)
}

const shown = (tv: FakeTv) => tv.callsTo('screen.showAlert').at(-1)?.alert?.text
const watched = (tv: FakeTv) => tv.session?.channel?.name

await t.test('an alert is shown for its time, to apps that may watch, and never again', async (t) => {
  const tv = await FakeTv.watching(cable())
  const stranger = tv.join({ permissions: [] })
  await send(tv)
  t.has(tv.viewer.heard('alert'), [{ title: 'Tornado warning', regions: ['249035'], channel: { name: 'Details' } }])
  t.same([shown(tv), watched(tv)], ['Take shelter', 'One'])
  const latecomer = tv.join()
  await tv.time.pass(20_000)
  await send(tv)
  await tv.time.pass(9000)
  t.equal(shown(tv), undefined, 'a copy does not start the time again')
  await send(tv, { sequenceNumber: 2 })
  t.same(
    [tv.viewer, latecomer, stranger].map((client) => client.heard('alert').length),
    [2, 2, 0],
  )
})

await t.test('a later message changes the time of its event, and another event replaces it', async (t) => {
  const tv = await FakeTv.watching(cable())
  await tv.viewer.call('trackPreferences.set', { audioLanguages: ['spa'] })
  await send(tv)
  await send(tv, { sequenceNumber: 2, remainingSeconds: 0 })
  await tv.time.pass(600_000)
  t.equal(shown(tv), 'Busque refugio')
  await send(tv, { sequenceNumber: 3, eventId: 8, text: [{ text: 'All clear' }] })
  t.equal(shown(tv), 'All clear')
})

await t.test('tests, excepted channels and low priorities over pay TV are passed over', async (t) => {
  const tv = await FakeTv.watching(cable())
  await send(tv, { priority: 0 })
  await send(tv, { priority: 15, exceptions: [{ major: 2, minor: 1 }] })
  await tv.tune('Pay')
  await send(tv, { priority: 3 })
  t.equal(shown(tv), undefined)
  await send(tv, { priority: 4, exceptions: [{ major: 2, minor: 1 }] })
  t.equal(shown(tv), 'Take shelter')
})

await t.test('an alert is for the places that it names', async (t) => {
  const tv = await FakeTv.watching(cable())
  const cases = [
    [' 49035 ', 49, 35, true],
    ['249035', 49, 35, true],
    ['349035', 49, 35, false],
    ['49036', 49, 35, false],
    ['48035', 49, 35, false],
    ['49036', 49, 0, true],
    ['06001', 0, 0, true],
    [null, 49, 35, true],
  ] as const
  for (const [eventId, [location, state, county, isShown]] of cases.entries()) {
    await tv.viewer.call('alerts.setLocation', { location })
    await send(tv, { eventId, locations: [{ state, county, subdivision: county && 2 }] })
    t.equal(shown(tv) !== undefined, isShown, `${state} ${county} at ${location}`)
    t.equal(await tv.viewer.call('alerts.getLocation', {}), location?.trim() ?? null)
    await tv.viewer.call('alerts.dismiss', {})
  }
  await t.rejects(tv.viewer.call('alerts.setLocation', { location: 'Utah' }), { message: /FIPS county code/ })
})

await t.test('Back dismisses an alert, and the app does not hear it', async (t) => {
  const tv = await FakeTv.watching(cable())
  await send(tv)
  tv.tell('remote.down', { key: 'GoBack' })
  await tv.time.pass(1000)
  t.same([shown(tv), tv.viewer.heard('key')], [undefined, []])
})

await t.test('the maximum priority holds the details channel against apps and keys, then goes back', async (t) => {
  const tv = await FakeTv.watching({ ...cable(), tuners: 1 })
  const app = tv.join({ role: 'foreground' })
  const { id } = await tv.channel('One')
  await send(tv, { priority: 15 })
  t.same([watched(tv), tv.shownApps, tv.store.settings.lastChannel], ['Details', [], id])
  await t.rejects(app.call('sessions.tune', { channel: id }), { message: /emergency alert/ })
  await t.rejects(app.call('sessions.stop', { session: 0 }), { message: /emergency alert/ })
  await t.rejects(app.call('alerts.dismiss', {}), { name: 'InvalidStateError' })
  for (const key of ['GoBack', 'ChannelUp', 'AudioVolumeUp']) await press(tv, key)
  t.same([app.heard('key'), tv.viewer.heard('key').map(({ key }) => key)], [[], ['AudioVolumeUp']])
  tv.tell('client.left', { client: app.id })
  await tv.time.pass(1000)
  t.match(tv.session, { channel: { name: 'Details' }, unavailable: null })
  await tv.time.pass(30_000)
  t.same([shown(tv), watched(tv), tv.shownApps], [undefined, 'One', [tv.viewer.id]])
})

await t.test('one retune after another still goes back to where the viewer was', async (t) => {
  const tv = await FakeTv.watching(cable())
  await send(tv, { text: [] })
  t.same([shown(tv), watched(tv)], ['Tornado warning', 'Details'])
  await send(tv, { eventId: 8, priority: 15, details: { sourceId: 0, major: 2, minor: 2 } })
  t.equal(watched(tv), 'Pay')
  await tv.time.pass(30_000)
  t.equal(watched(tv), 'One')
})

await t.test('an alert in the first scan is shown at once, and costs no channels', async (t) => {
  const tv = await FakeTv.switchOn({ ...cable(), tuners: 1 })
  tv.tell('parser.alert', { alert: { ...TORNADO, priority: 15, remainingSeconds: 0 } })
  await tv.time.pass(1)
  t.equal(shown(tv), 'Take shelter')
  await tv.time.pass(SCAN_MS)
  t.same([await tv.lineUp(), watched(tv)], [['2.1 One', '2.2 Pay', '3.1 Details'], 'Details'])
})

await t.test('an ISDB warning retunes from its start flag to its end', async (t) => {
  const station = (fields?: Partial<Multiplex>) =>
    multiplex(1, [service(1, 'One', { number: '1' }), service(2, 'News', { number: '2' })], fields)
  const tv = await FakeTv.watching({ air: new Air({ 474: station() }) })
  async function signal(fields?: Partial<Emergency>) {
    const warning = { serviceId: 2, isActive: true, category: 1, areaCodes: [0xaac], ...fields } as const
    tv.air.transmit(474, station({ emergencies: fields && [{ ...warning, areaCodes: [...warning.areaCodes] }] }))
    await tv.time.pass(1000)
    return watched(tv)
  }
  await tv.viewer.call('alerts.setLocation', { location: 'aac' })
  t.equal(await signal({ isActive: false }), 'One', 'a test')
  t.equal(await signal({ areaCodes: [0x16b] }), 'One', 'another prefecture')
  t.equal(await signal({}), 'News')
  t.equal(await signal({ isActive: false }), 'One')
  t.equal(await signal({ areaCodes: [0x34d] }), 'News', 'all Japan')
  t.equal(await signal(), 'One', 'the descriptor is taken off')
  t.equal(await signal({}), 'News')
  await press(tv, 'GoBack')
  t.equal(await signal({}), 'One', 'dismissed')
  t.equal(shown(tv), undefined)
})

await t.test('an alert that retunes to a locked channel is shown, and the channel is not', async (t) => {
  const tv = await FakeTv.watching(cable())
  await tv.viewer.call('parental.lockChannel', { pin: '', channel: (await tv.channel('Details')).id, isLocked: true })
  await tv.viewer.call('parental.setControlled', { pin: '', isControlled: true })
  await send(tv, { priority: 15 })
  t.same([shown(tv), watched(tv), tv.decoder.setup], ['Take shelter', 'Details', undefined])
  await tv.time.pass(31_000)
  t.match(tv.session, { channel: { name: 'One' }, unavailable: null })
})

await t.test('an alert that takes the screen breaks into a recording, which then goes on from its place', async (t) => {
  const tv = await FakeTv.watching(cable())
  const position = async () => (await tv.viewer.call('playback.get', { session: 0 })).positionMs
  await tv.viewer.call('recordings.book', { channel: (await tv.channel('One')).id, endMs: tv.time.wallMs + 120_000 })
  await tv.time.pass(130_000)
  await tv.viewer.call('playback.play', { recording: 1, positionMs: 20_000 })
  await send(tv, { priority: 15 })
  t.equal(watched(tv), 'Details')
  await tv.time.pass(31_000)
  t.match(tv.session, { recording: 1, unavailable: null })
  const positionMs = await position()
  t.ok(positionMs >= 20_000 && positionMs < 25_000, `it is at ${positionMs} ms`)
})
