import t, { type Test } from 'tap'
import { startTv, type Fault } from '../../runtime/bench/index.ts'
import { until } from '../fixtures/until.ts'
import { hasEnded } from '../system/recording-tv.ts'

t.setTimeout(10 * 60_000)
const patient = { timeout: 120_000 }
const HOUR_MS = 3_600_000
/** Of channels 1 to 3. Channel 4 is on the next multiplex. */
const frequencyHz = 474_000_000

const tv = await startTv({ cam: { caSystemIds: [0xff59] } })
t.teardown(() => tv.stop())
await tv.scan()
const { faults } = tv

const decoder = () => tv.callDrivers('decoder.status', { decoder: 0 })
const shows = async (text: string) => (await tv.screen.text()).includes(text)
const session = async () => (await tv.call('sessions.list', {}))[0]
const lockedTuners = async () =>
  (await Promise.all([0, 1].map((tuner) => tv.callDrivers('tuner.status', { tuner })))).filter(
    ({ state }) => state === 'locked',
  )

/** With no key pressed and no new tune. */
async function plays(t: Test, message = 'the picture comes back by itself'): Promise<void> {
  await until('the session has a picture', async () => (await session()).unavailable === null)
  const { pictures } = await decoder()
  await t.resolves(
    until('pictures follow', async () => (await decoder()).pictures > pictures + 10),
    message,
  )
  t.notOk(await shows('No signal'))
}

t.beforeEach(async () => {
  await faults.clear()
  await tv.tune(1)
})

await t.test('a fade passes through the levels between, and ends in "No signal"', patient, async (t) => {
  const fade = await faults.fade({ strength: 10, overMs: 3000 })
  await until('the signal is weaker, and still locked', async () =>
    (await lockedTuners()).some(({ strength }) => strength < 80),
  )
  await until('it says so', () => shows('No signal'))
  await fade.clear()
  await plays(t)
})

await t.test('the loss of one multiplex leaves the others', patient, async (t) => {
  const loss = await faults.loseSignal({ frequencyHz })
  await until('it says so', () => shows('No signal'))
  await t.resolves(tv.tune(4))
  await t.rejects(tv.tune(1), /weak or missing/)
  await loss.clear()
  await plays(t)
})

await t.test('clearing the later of two faults that overlap leaves the earlier', patient, async (t) => {
  await faults.fade({ strength: 50 })
  await (await faults.loseSignal({ frequencyHz })).clear()
  await plays(t)
  t.same([...new Set((await lockedTuners()).map(({ strength }) => strength))], [50])
  await faults.fade({ strength: 60 })
  t.match(await faults.list(), { length: 1, 0: { kind: 'fade', strength: 60 } }, 'and a like fault replaces it')
})

await t.test('a slow lock holds the picture back, until it is cleared', patient, async (t) => {
  await faults.slowLock({ lockMs: 60_000 })
  await (await faults.pullTuner()).clear()
  await until('it is tuning', async () => (await session()).unavailable === 'tuning')
  t.same(await lockedTuners(), [])
  await faults.clear()
  await plays(t)
})

await t.test('a lock that fails is "No signal"', patient, async (t) => {
  const failure = await faults.failLock()
  await (await faults.pullTuner()).clear()
  await until('it says so', () => shows('No signal'))
  await t.rejects(tv.tune(4), /weak or missing/)
  await failure.clear()
  await plays(t)
})

const ruin: Fault[] = [
  { kind: 'losePackets', rate: 1 },
  { kind: 'bitErrors', rate: 0.01 },
]
for (const fault of ruin) {
  await t.test(`${fault.kind} at its worst stops the picture, and the viewer is told`, patient, async (t) => {
    const applied = await faults.apply(fault)
    await until('the decoder starves', async () => (await decoder()).video === 'starved')
    await until('it says so', () => shows('Buffering…'))
    await applied.clear()
    await plays(t)
  })
}

const noise: Fault[] = [
  { kind: 'losePackets', rate: 0.05, burst: 7, seed: 2 },
  { kind: 'bitErrors', rate: 1e-4, seed: 3 },
  { kind: 'bitErrors', rate: 1e-3, seed: 4, isMarked: false },
]
for (const fault of noise) {
  await t.test(`${JSON.stringify(fault)} harms neither the drivers nor the channel list`, patient, async (t) => {
    const before = [tv.pids.drivers, await tv.call('channels.list', {})]
    const applied = await faults.apply(fault)
    const route = { route: 60_000 }
    const [{ tuner }] = await lockedTuners()
    await tv.callDrivers('demux.open', { ...route, tuner, pids: [0x2000], sink: 'file', path: '/dev/null' })
    await until('much has passed', async () => (await tv.callDrivers('demux.stats', route)).packets > 5000)
    await tv.callDrivers('demux.close', route)
    await applied.clear()
    await plays(t)
    t.same([tv.pids.drivers, await tv.call('channels.list', {})], before)
  })
}

await t.test('with one tuner pulled out the other takes over, and with both the viewer is told', patient, async (t) => {
  for (const tuner of [0, 1]) {
    const pulled = await faults.pullTuner({ tuner })
    await plays(t, `it plays without tuner ${tuner}`)
    await pulled.clear()
  }
  const pulled = await faults.pullTuner()
  await until('it says so', () => shows('No tuner is free'))
  await pulled.clear()
  await plays(t)
})

await t.test('a module that is pulled out takes its channel with it, and brings it back', patient, async (t) => {
  await tv.tune(8)
  const pulled = await faults.pullModule()
  await until('it says so', () => shows('Scrambled channel'))
  await pulled.clear()
  await plays(t)
})

for (const byMs of [26 * HOUR_MS, -HOUR_MS]) {
  await t.test(`apps follow a jump of the clock by ${byMs / HOUR_MS} hours, and the way back`, patient, async (t) => {
    const isOffBy = async (offMs: number) => {
      const { output } = await tv.exec('console.log(Date.now()); close()')
      return Math.abs(Number(output[0]) - Date.now() - offMs) < 60_000
    }
    const jump = await faults.jumpClock({ byMs })
    await until('the time has jumped', () => isOffBy(byMs))
    await plays(t, 'the picture goes on')
    await jump.clear()
    await t.resolves(until('the time is right', () => isOffBy(0)))
  })
}

await t.test('apps keep the broadcast time when the system clock jumps, even with no signal', patient, async (t) => {
  await faults.loseSignal()
  await until('it says so', () => shows('No signal'))
  const running = tv.exec(`
    import { onClockChanged } from 'yagi:guide'
    onClockChanged(() => setTimeout(() => (console.log(Date.now()), close())))
    setTimeout(close, 20_000)`)
  await until('the script is in front', async () => !(await shows('No signal')))
  await faults.jumpSystemClock({ byMs: 5 * HOUR_MS })
  await session()
  t.ok(Math.abs(Number((await running).output[0]) - Date.now()) < 60_000)
  await faults.clear()
  await plays(t)
})

await t.test('a TV that has heard no broadcast follows its system clock', patient, async (t) => {
  const tv = await startTv({ tuners: 0 })
  t.teardown(() => tv.stop())
  const hoursAhead = async () =>
    Math.round((Number((await tv.exec('console.log(Date.now()); close()')).output[0]) - Date.now()) / HOUR_MS) + 0
  const jump = await tv.faults.jumpSystemClock({ byMs: 5 * HOUR_MS })
  t.equal(await hoursAhead(), 5)
  await jump.clear()
  t.equal(await hoursAhead(), 0)
})

await t.test('slow drivers answer late, still change channel, and are not replaced', patient, async (t) => {
  const { drivers } = tv.pids
  const slow = await faults.slowDrivers({ delayMs: 100 })
  const askedAtMs = performance.now()
  await decoder()
  t.ok(performance.now() - askedAtMs >= 99)
  await t.resolves(tv.tune(4))
  await slow.clear()
  await plays(t)
  t.equal(tv.pids.drivers, drivers)
})

for (const kind of ['killDrivers', 'hangDrivers'] as const) {
  await t.test(`after ${kind} the TV replaces them, and other faults stay`, patient, async (t) => {
    const { drivers } = tv.pids
    await faults.fade({ strength: 50 })
    await faults[kind]()
    await until('there are new drivers', () => tv.pids.drivers !== drivers)
    await plays(t)
    t.match(await lockedTuners(), [{ strength: 50 }])
    t.match(await faults.list(), { length: 1, 0: { kind: 'fade' } })
  })

  await t.test(`clearing ${kind} waits for new drivers`, patient, async (t) => {
    const { drivers } = tv.pids
    await faults.loseSignal()
    await faults[kind]()
    await faults.clear()
    t.not(tv.pids.drivers, drivers)
    t.same(await faults.list(), [])
    await plays(t)
  })
}

await t.test('a TV that is stopped while its drivers hang leaves no process', patient, async (t) => {
  const tv = await startTv()
  await tv.tune(1)
  await tv.faults.hangDrivers()
  const { drivers } = tv.pids
  await tv.stop()
  await t.resolves(until('the drivers have ended', () => hasEnded(drivers), 15_000))
})

await t.test('a fault that makes no sense is refused, by its cause', patient, async (t) => {
  await t.rejects(faults.apply({ kind: 'flood' } as never), /kind must be one of fade, /)
  await t.rejects(faults.bitErrors({ rate: 5 }), /In bitErrors, rate must be a number from 0 to 0.01/)
  await t.rejects(faults.loseSignal({ frequency: 1 } as never), /frequency is not a setting/)
  await t.rejects(faults.pullTuner(1 as never), /takes its settings as an object/)
  await t.rejects(faults.loseSignal({ frequencyHz: 802_000_000 }), /nothing is on the air at that frequency/)
  await t.rejects(faults.pullTuner({ tuner: 9 }), /there is no tuner 9/)
  t.same(await faults.list(), [])
})
