import t from 'tap'
import type { CableAlert } from '../../../runtime/protocol/data.ts'
import type { WakeReason } from '../../../runtime/protocol/power.ts'
import { DEFAULT_SHARING } from '../../../runtime/protocol/resources.ts'
import { FakeTv, SCAN_MS } from '../harness/fake-tv.ts'

const MINUTE_MS = 60_000
const HOUR_MS = 60 * MINUTE_MS
const EVENING_MS = Date.UTC(2025, 5, 1, 20)

async function press(tv: FakeTv, key = 'Power') {
  tv.tell('remote.key', { key })
  await tv.time.pass(1000)
}

const watched = (tv: FakeTv) => tv.session?.channel?.name
const stateOf = async (tv: FakeTv) => (await tv.viewer.call('power.get', {})).state

await t.test('standby is dark and deaf, frees every tuner, sleeps, and wakes to the last channel', async (t) => {
  const tv = await FakeTv.watching({ sharing: DEFAULT_SHARING, decoders: 2 })
  const { channel } = await tv.tune('Two')
  await tv.viewer.call('sessions.open', { channel: channel!.id })
  tv.installedApps = ['game']
  await tv.viewer.call('apps.launch', { id: 'game' })
  await tv.time.pass(1000)
  t.same(tv.tuners.frequencies, [474, 490], 'one is a prediction')

  await press(tv)
  t.same([tv.power.mode, tv.shownApps, tv.tuners.frequencies], ['standby', [], []])
  t.has(await tv.viewer.call('sessions.list', {}), { length: 1, 0: { channel: null } })
  t.same(tv.apps.get('game')?.heard('lifeCycle'), [{ type: 'background' }])
  await press(tv, 'ChannelUp')
  await t.rejects(tv.tune('One'), { name: 'InvalidStateError', message: 'The TV is in standby' })
  const tunes = tv.callsTo('tuner.tune').length
  await tv.time.pass(5 * HOUR_MS)
  t.same([tv.power.mode, tv.callsTo('tuner.tune').length], ['asleep', tunes])

  await press(tv)
  t.same([tv.power.mode, watched(tv), tv.shownApps], ['on', 'Two', [tv.viewer.id]])
  t.same(tv.viewer.heard('key'), [])
  t.same(tv.viewer.heard('power'), [{ state: 'on' }, { state: 'standby' }, { state: 'on' }])
})

await t.test('a held key, or one that also wakes the board, switches once; only system apps may', async (t) => {
  const tv = await FakeTv.watching()
  for (const event of ['remote.down', 'remote.down', 'remote.up'] as const) tv.tell(event, { key: 'Power' })
  await tv.time.pass(MINUTE_MS)
  t.equal(tv.power.mode, 'asleep')
  tv.power.wake('remote')
  await press(tv)
  t.equal(tv.power.mode, 'on')
  await t.rejects(tv.join({ trust: 'installed' }).call('power.set', { state: 'standby' }), { name: 'SecurityError' })
})

await t.test('a scan is finished before sleep, and new drivers are put to sleep too', async (t) => {
  const tv = await FakeTv.switchOn()
  await tv.viewer.call('power.set', { state: 'standby' })
  await tv.viewer.call('setup.await', {})
  t.notOk(tv.callsTo('power.enter').some(({ mode }) => mode === 'asleep'))
  await tv.time.pass(SCAN_MS)
  t.same([(await tv.channels()).length, watched(tv), tv.power.mode], [3, undefined, 'asleep'])
  tv.restartDrivers()
  await tv.time.pass(MINUTE_MS)
  t.equal(tv.power.mode, 'asleep')
})

await t.test('only an urgent alert switches the TV on, and then only for its length', async (t) => {
  const tv = await FakeTv.watching()
  async function send(eventId: number, priority: number) {
    const details = { sourceId: 0, major: 0, minor: 0 }
    const words = { nature: [], text: [{ text: 'Take shelter' }], locations: [], exceptions: [] }
    const alert = { eventId, priority, remainingSeconds: 30, details, ...words } as unknown as CableAlert
    tv.tell('parser.alert', { alert })
    await tv.time.pass(1000)
  }
  const seen = async () => [await stateOf(tv), tv.callsTo('screen.showAlert').at(-1)?.alert?.text]
  await press(tv)
  await send(1, 7)
  t.same(await seen(), ['standby', undefined])
  await send(2, 15)
  t.same(await seen(), ['on', 'Take shelter'])
  await tv.time.pass(MINUTE_MS)
  t.same(await seen(), ['standby', undefined])

  await send(3, 15)
  await press(tv)
  await send(3, 15)
  t.same(await seen(), ['standby', undefined], 'the viewer has the last word')
  await send(4, 15)
  await press(tv, 'AudioVolumeUp')
  await tv.time.pass(MINUTE_MS)
  t.same(await seen(), ['on', undefined], 'somebody is watching')
})

await t.test('the board wakes a little before a booking, records in the dark and sleeps again', async (t) => {
  const tv = await FakeTv.watching()
  const startMs = tv.time.wallMs + 2 * HOUR_MS
  const times = { startMs, endMs: startMs + HOUR_MS, paddingBeforeMs: 0, paddingAfterMs: 0 }
  await tv.viewer.call('recordings.book', { channel: (await tv.channel('Three')).id, ...times })
  await press(tv)
  const seen = []
  for (const minutes of [-10, -1, 30, 62]) {
    await tv.time.pass(startMs + minutes * MINUTE_MS - tv.time.wallMs)
    const [recording] = await tv.viewer.call('recordings.list', {})
    seen.push(`${tv.power.mode} ${recording?.state}`)
  }
  t.same(seen, ['asleep scheduled', 'standby scheduled', 'standby recording', 'asleep stopped'])
  t.same([tv.power.reason, tv.power.alarmAtMs, tv.shownApps, tv.tuners.frequencies], ['alarm', undefined, [], []])
})

/** Boots offline, having been left in standby with a recording ahead. Only 490 MHz will tell the time. */
async function bootOffline(reason: WakeReason, lastKnownTimeMs?: number) {
  const { store } = await FakeTv.watching()
  Object.assign(store.settings, { powerState: 'standby', wakeAtMs: EVENING_MS, lastKnownTimeMs })
  const tv = new FakeTv({ store, trustsWallClock: false, wallMs: 0 })
  tv.power.reason = reason
  await tv.start()
  tv.viewer = tv.join({ role: 'live-tv' })
  await tv.time.pass(40_000)
  return tv
}

async function tellTime(tv: FakeTv, utcMs: number) {
  tv.tell('parser.time', { route: tv.tuners.routeAt(490), utcMs })
  await tv.time.pass(1000)
}

for (const [source, savedMs] of [
  ['unknown', undefined],
  ['restored', EVENING_MS - 9 * HOUR_MS],
] as const) {
  await t.test(`with the time ${source} at boot, it is sought in the dark, and tells why the TV woke`, async (t) => {
    for (const [nowMs, mode] of [
      [EVENING_MS - MINUTE_MS, 'standby'],
      [EVENING_MS - 3 * HOUR_MS, 'on'],
    ] as const) {
      const tv = await bootOffline('unknown', savedMs)
      t.same([tv.viewer.heard('clock').at(-1)?.source, tv.power.mode, watched(tv)], [source, 'standby', undefined])
      await tellTime(tv, nowMs)
      const clock = tv.viewer.heard('clock').at(-1)
      t.same([clock?.source, tv.time.wallMs + clock!.offsetMs], ['broadcast', nowMs + 1000])
      t.equal(tv.power.mode, mode)
    }
  })
}

await t.test('a board that knows why it started is believed', async (t) => {
  for (const [reason, state] of [
    ['alarm', 'standby'],
    ['mains', 'standby'],
    ['remote', 'on'],
  ] as const) {
    const tv = await bootOffline(reason)
    tv.tell('parser.time', { route: tv.tuners.routeAt(474 + (state === 'on' ? 0 : 16)), utcMs: EVENING_MS + HOUR_MS })
    t.equal(await stateOf(tv), state, reason)
  }
})

await t.test('a sleep that the monotonic clock missed is added to the time', async (t) => {
  const tv = await bootOffline('alarm')
  await tellTime(tv, EVENING_MS)
  await tv.time.pass(MINUTE_MS)
  const offsetMs = () => tv.viewer.heard('clock').at(-1)!.offsetMs
  const beforeMs = offsetMs()
  tv.power.wake('alarm', HOUR_MS)
  await tv.time.pass()
  t.equal(offsetMs() - beforeMs, HOUR_MS)
})
