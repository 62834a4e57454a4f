import t from 'tap'
import { Air, multiplex, video } from '../harness/air.ts'
import { ScriptedModule } from '../harness/scripted-module.ts'
import { AWAY, HOME, MINUTE, Recorder, at, named, show } from './recorder.ts'

t.test('consecutive episodes share a tuner and the overlap, and padding gives way to another multiplex', async (t) => {
  const tv = await Recorder.idle({ tuners: 1 })
  await tv.list('One', [show(1, 'Soap', 10, 40), show(2, 'Soap', 40, 70)])
  await tv.list('Three', [show(3, 'Film', 70, 90)])
  const ids = [await tv.book('One', { program: 1 }), await tv.book('One', { program: 2 })]
  ids.push(await tv.book('Three', { program: 3 }))
  await tv.until(100)
  t.same(await Promise.all(ids.map((id) => tv.outcome(id))), ['stopped 9-43', 'stopped 39-70', 'stopped 70-93'])
})

t.test('a match is followed through a news break and extra time, with the ratings of all that was on', async (t) => {
  const tv = await Recorder.idle()
  const ratings = [{ region: 'GBR', age: 15 }]
  const [match, news, film] = [show(1, 'Match', 10, 60), show(2, 'News', 30, 35, { ratings }), show(3, 'Film', 60, 90)]
  await tv.list('One', [match])
  const id = await tv.book('One', { program: 1 })
  for (const [minute, now, next] of [
    [10, match, film],
    [30, news, film],
    [35, match, film],
    [80, film, news],
  ] as const) {
    await tv.until(minute)
    await tv.signal('One', now, next)
  }
  await tv.until(100)
  t.equal(await tv.outcome(id), 'stopped 9-83')
  t.same((await tv.entries())[0]?.ratings, ratings)
})

t.test('an early start is caught, and a present event that sticks is left after three hours', async (t) => {
  const tv = await Recorder.idle()
  await tv.list('One', [show(1, 'Match', 20, 30)])
  await tv.bookTime('Two', 0, 15)
  const id = await tv.book('One', { program: 1 })
  await tv.until(10)
  await tv.signal('One', show(1, 'Match', 20, 30), show(2, 'Film', 30, 90))
  await tv.until(230)
  t.equal(await tv.outcome(id), 'stopped 10-213')
})

for (const [keepWatching, outcome, unavailable] of [
  [undefined, 'stopped 5-10', 'no-tuner'],
  [true, 'stopped no-tuner 7-10', null],
] as const)
  t.test(`a viewer is asked for the tuner, and ${keepWatching ? 'keeps it' : 'loses it by silence'}`, async (t) => {
    const tv = await Recorder.on({ tuners: 1 })
    const recording = await tv.bookTime('Three', 5, 10)
    await tv.until(4.5)
    t.match(tv.viewer.heard('tunerWanted'), [{ recording: { id: recording }, atMs: at(5) }])
    if (keepWatching) await tv.viewer.call('recordings.answer', { recording, keepWatching })
    await tv.until(7)
    t.equal(tv.viewer.heard('tunerWanted').at(-1), null)
    t.equal(tv.session?.unavailable, unavailable)
    await tv.tune('Three')
    await tv.until(11)
    t.equal(await tv.outcome(recording), outcome)
  })

t.test('the question is put over the app in front, which has its keys back after the answer', async (t) => {
  const tv = await Recorder.on({ tuners: 1 })
  const app = tv.join({ id: 'game', trust: 'installed', role: 'foreground' })
  const recording = await tv.bookTime('Three', 5, 10)
  const press = (key: string) => {
    tv.tell('remote.key', { key })
    return tv.time.pass()
  }
  await tv.until(4.5)
  t.same(tv.shownApps, [app.id, tv.viewer.id])
  await press('ArrowDown')
  await tv.viewer.call('recordings.answer', { recording, keepWatching: true })
  await press('Enter')
  t.same(tv.shownApps, [app.id])
  t.same(
    [tv.viewer, app].map((each) => each.heard('key').map(({ key }) => key)),
    [['ArrowDown'], ['Enter']],
  )
})

t.test('recording now keeps the part of the programme that is in the buffer', async (t) => {
  const tv = await Recorder.on()
  tv.tapes.reportEveryMs = 1000
  await tv.list('Two', [show(1, 'Quiz', 3, 6)])
  await tv.tune('Two')
  await tv.until(5)
  const id = await tv.book('Two', { paddingAfterMs: 0 })
  await tv.until(6.1)
  t.equal(await tv.outcome(id), 'stopped 3-6')
  t.same(tv.viewer.heard('tunerWanted'), [])
})

t.test('after a power cut, what is still on goes on, and what is over is named as missed', async (t) => {
  const first = await Recorder.idle()
  const ids = [await first.bookTime('One', 5, 40), await first.bookTime('Two', 12, 15)]
  ids.push(await first.bookTime('Three', 30, 35))
  await first.until(10)
  const tv = await first.reboot(20)
  await tv.until(41)
  const outcomes = ['stopped interrupted 5-10 20-40', 'stopped missed', 'stopped 30-35']
  t.same(await Promise.all(ids.map((id) => tv.outcome(id))), outcomes)
})

t.test('timers are held until the time is known', async (t) => {
  const first = await Recorder.on()
  const id = await first.bookTime('Three', 30, 40)
  const tv = await first.reboot(35, { trustsWallClock: false })
  await tv.time.pass(MINUTE)
  t.equal(await tv.outcome(id), 'scheduled')
  tv.tell('parser.time', { route: tv.tuners.routeAt(474), utcMs: at(30) })
  await tv.time.pass(11 * MINUTE)
  t.equal(await tv.outcome(id), 'stopped 36-46')
})

t.test('when the clock jumps a booking keeps its time, and "now" its length', async (t) => {
  const tv = await Recorder.on()
  const [now, later] = [await tv.book('One', { endMs: at(7) }), await tv.bookTime('Three', 65, 70)]
  tv.time.wallOffsetMs += 60 * MINUTE
  await tv.until(66)
  t.match(await tv.outcome(now), /^recording /)
  await tv.until(71)
  t.match(await tv.outcome(now), /^stopped \d+-67$/)
  t.equal(await tv.outcome(later), 'stopped 65-70')
})

const tape = { kind: 'recording', id: 1 } as const
const mishaps: Record<string, [string, (tv: Recorder) => void, ((tv: Recorder) => void)?]> = {
  'a lost signal': ['no-signal 5-20', (tv) => tv.air.silence(490), (tv) => tv.air.transmit(490, AWAY)],
  'a lost tuner': ['no-tuner 5-10 15-20', (tv) => tv.tuners.plug(0, false), (tv) => tv.tuners.plug(0, true)],
  'a restart of the drivers': ['interrupted 5-10 10-20', (tv) => tv.restartDrivers()],
  'a slow disk': ['disk-slow 5-10 10-20', (tv) => tv.tapes.fail(tape, 'disk-slow')],
}
for (const [name, [outcome, strike, mend]] of Object.entries(mishaps))
  t.test(`${name} is named, and what can be recorded is`, async (t) => {
    const tv = await Recorder.idle({ tuners: 1 })
    const id = await tv.bookTime('Three', 5, 20)
    await tv.until(10)
    strike(tv)
    await tv.until(15)
    mend?.(tv)
    await tv.until(21)
    t.equal(await tv.outcome(id), `stopped ${outcome}`)
  })

function plugUsb(tv: Recorder, isIn: boolean): void {
  tv.store.library.hasUsb = isIn
  tv.tell('library.disksChanged', { disks: tv.store.library.disks })
}

t.test('a recording goes on when its disk is put back, and ends on time without it', async (t) => {
  const tv = await Recorder.idle()
  plugUsb(tv, true)
  await tv.viewer.call('storage.set', { disk: 'usb' })
  const ids = [await tv.bookTime('One', 5, 20), await tv.bookTime('Two', 5, 12)]
  await tv.until(10)
  plugUsb(tv, false)
  await tv.until(15)
  plugUsb(tv, true)
  await tv.until(21)
  const outcomes = ['stopped disk-removed 5-10 15-20', 'stopped disk-removed 5-10']
  t.same(await Promise.all(ids.map((id) => tv.outcome(id))), outcomes)
  t.same(tv.tapes.writing, [])
})

t.test('a recording that is stopped while it waits for its disk stays stopped', async (t) => {
  const tv = await Recorder.idle()
  const recording = await tv.bookTime('One', 5, 20)
  await tv.until(10)
  tv.tapes.fail(tape, 'disk-error')
  await tv.viewer.call('recordings.stop', { recording })
  await tv.until(21)
  t.equal(await tv.outcome(recording), 'stopped disk-error 5-10')
})

t.test('the clean-up spares what is protected and what is playing', async (t) => {
  const tv = await Recorder.idle()
  await tv.viewer.call('storage.set', { cleanUp: 'oldest' })
  const [kept, playing] = [await tv.bookTime('One', 5, 25), await tv.bookTime('One', 25, 45)]
  await tv.bookTime('One', 45, 65)
  const last = await tv.bookTime('One', 70, 71)
  await tv.until(69)
  await tv.viewer.call('power.set', { state: 'on' })
  await tv.viewer.call('recordings.protect', { recording: kept, isProtected: true })
  await tv.viewer.call('playback.play', { recording: playing })
  tv.store.library.totalBytes = 2.5 * 2 ** 30
  await tv.until(72)
  t.same(
    (await tv.entries()).map(({ id }) => id),
    [kept, playing, last],
  )
  t.equal(await tv.outcome(last), 'stopped 70-71')
})

t.test('two timers on a full disk wait for the one clean-up, and with nothing to delete say so', async (t) => {
  const tv = await Recorder.idle()
  await tv.viewer.call('storage.set', { cleanUp: 'oldest', reserveBytes: 2 ** 30 })
  await tv.bookTime('One', 5, 65)
  const ids = [await tv.bookTime('One', 70, 72), await tv.bookTime('Three', 70, 72), await tv.bookTime('One', 80, 82)]
  await tv.until(66)
  tv.store.library.totalBytes = 2 * 2 ** 30
  await tv.until(75)
  await tv.viewer.call('storage.set', { cleanUp: 'never' })
  tv.store.library.totalBytes = 2 ** 30
  await tv.until(85)
  t.same(await Promise.all(ids.map((id) => tv.outcome(id))), ['stopped 70-72', 'stopped 70-72', 'stopped no-space'])
})

t.test('a channel on two frequencies is recorded from the one that has it, and off both is named', async (t) => {
  const tv = await Recorder.idle({ air: new Air({ 474: AWAY, 490: AWAY }) })
  const ids = [await tv.bookTime('Three', 5, 10), await tv.bookTime('Three', 15, 20)]
  tv.air.transmit(474, multiplex(2, []))
  await tv.until(12)
  tv.air.transmit(490, multiplex(2, []))
  await tv.until(21)
  t.same(await Promise.all(ids.map((id) => tv.outcome(id))), ['stopped no-signal 5-10', 'stopped no-signal'])
})

t.test('a PMT that moves to another PID is followed', async (t) => {
  const tv = await Recorder.idle()
  await tv.book('Three')
  await tv.until(3)
  tv.air.transmit(490, multiplex(2, [named(3, 'Three', { pmtPid: 0x99 })]))
  await tv.until(4)
  t.same(tv.callsTo('tape.update'), [{ tape, pmtPid: 0x99 }])
})

t.test('a scrambled service goes through the module with nobody watching, and without one is named', async (t) => {
  const pay = named(3, 'Pay', {
    usesCa: true,
    programme: { pcrPid: 300, caSystemIds: [0x0b00], tracks: [video(301)] },
    protection: { version: 0, common: [{ systemId: 0x0b00, pid: 0x50, privateData: '' }], byPid: {} },
  })
  for (const module of [new ScriptedModule(), undefined]) {
    const air = new Air({ 474: HOME, 490: multiplex(2, [pay], { scrambledPids: [301] }) })
    const tv = await Recorder.idle({ air, modules: [module] })
    const id = await tv.bookTime('Pay', 5, 10)
    await tv.until(7)
    if (module) t.same(module.clearPids, [301])
    await tv.until(11)
    t.equal(await tv.outcome(id), module ? 'stopped 5-10' : 'stopped scrambled 5-10')
    t.equal(tv.slots.routes.get(0), undefined)
  }
})
