import t from 'tap'
import { parseGrant, prepareScript } from '../../runtime/bench/scripts.ts'
import { startSimulator } from '../../runtime/bench/simulator.ts'
import { until } from '../fixtures/until.ts'

const { tv, stop } = await startSimulator({ isThrowAway: true, log: (text) => t.fail(text) })
t.teardown(stop)
await tv.api.call('setup.await', {})

const PRELUDE = `
  const { tvchannel: tv, tvwindow } = tizen
  const say = (value) => console.log(JSON.stringify(value))
  const thrown = (work) => { try { work() } catch (error) { return error.name } }
  const later = (start) => new Promise((resolve) => start(resolve, (error) => resolve(error.name)))
  const tuned = (start) => later((done, fail) => start({ onsuccess: (c) => done(c.major), onnosignal: () => done('no signal') }, fail))
  const tune = (option) => tuned((callback, fail) => tv.tune(option, callback, fail))
  const majors = (found) => (Array.isArray(found) ? found.map((channel) => channel.major) : found)
  const nothing = () => {}
`

/** Runs the script, and gives what it says. */
async function run(source: string, { grant = undefined as string | undefined, said = [] as unknown[] } = {}) {
  const log = (_: string, text: string) => said.push(JSON.parse(text))
  const cause = await tv.run(
    await prepareScript(`${PRELUDE}\n${source}\nclose()`, undefined, { permissions: parseGrant(grant), log }),
  )
  if (cause) throw new Error(cause)
  return said
}

await t.test('a tune calls back later: first with the channel, then with its programme', async (t) => {
  const said = await run(`
    await tune({ major: 1 })
    await new Promise((done) => {
      tv.tune({ major: 2 }, {
        onsuccess: (channel, type) => say([channel.major, channel.minor, type, tv.getCurrentChannel().major]),
        onprograminforeceived: (program, type) => done(say([program.title === tv.getCurrentProgram().title, program.duration >= 60, type])),
      })
      say('returned')
    })`)
  t.same(said, ['returned', [2, 0, 'MAIN', 2], [true, true, 'MAIN']])
})

await t.test(
  'a tune goes to the lowest channel that matches, and fails when none does or another follows',
  async (t) => {
    const said = await run(`
    say(await tune({ ptc: 21 }))
    const { programNumber, transportStreamID, originalNetworkID } = (await later((done) => tv.findChannel(3, 0, done)))[0]
    say(await tune({ programNumber, transportStreamID, originalNetworkID }))
    say([await tune({ major: 999 }), await tune({})])
    say(await Promise.all([tune({ major: 7 }), tune({ major: 1 })]))`)
    t.same(said, [1, 3, ['NotFoundError', 'NotFoundError'], ['UnknownError', 1]])
  },
)

await t.test('up and down wrap round, and find nothing among no analogue or favourite channels', async (t) => {
  const said = await run(`
    say([await tuned((...c) => tv.tuneDown(...c)), await tuned((...c) => tv.tuneUp(...c, 'DIGITAL'))])
    say([await tuned((...c) => tv.tuneUp(...c, 'ANALOG')), await tuned((...c) => tv.tuneDown(...c, 'FAVORITE'))])`)
  t.same(said, [
    [704, 1],
    ['NotFoundError', 'NotFoundError'],
  ])
})

await t.test('channels are listed, cut to a range and found', async (t) => {
  const said = await run(`
    say((await later((...c) => tv.getChannelList(...c))).length)
    say(majors(await later((...c) => tv.getChannelList(...c, 'ALL', 1, 2))))
    say(await later((...c) => tv.getChannelList(...c, 'FAVORITE')))
    say(await later((...c) => tv.findChannel(1, 5, ...c)))
    say([tv.getCurrentChannel('MAIN').channelName, tv.getBroadcastStandard()])`)
  t.same(said, [12, [2, 3], [], 'NotFoundError', ['Yagi One', 'DVB']])
})

await t.test('programmes are listed from a time, for so many hours', async (t) => {
  const said = await run(`
    const now = tizen.time.getCurrentDateTime()
    const soon = await later((...c) => tv.getProgramList(tv.getCurrentChannel(), now, ...c, 1))
    const inAnHour = now.addDuration(new tizen.TimeDuration(1, 'HOURS'))
    say([soon.length > 0, soon.every((program) => program.startTime.earlierThan(inAnHour)), soon[0].startTime instanceof tizen.TZDate])
    say(await later((...c) => tv.getProgramList(tv.getCurrentChannel(), new tizen.TZDate(2200, 0, 1), ...c)))
    const date = new tizen.TZDate(new Date(Date.UTC(2020, 1, 3, 4, 5))).toUTC()
    say([date.getFullYear(), date.getMonth(), date.getDate(), date.getHours(), inAnHour.difference(now).length])`)
  t.same(said, [[true, true, true], [], [2020, 1, 3, 4, 3_600_000]])
})

await t.test('a channel listener hears each change until it is removed', async (t) => {
  const said = await run(`
    const id = tv.addChannelChangeListener((channel, type) => say([channel.major, type]))
    await tune({ major: 2 })
    tv.removeChannelChangeListener(id)
    await tune({ major: 1 })
    say(thrown(() => tv.removeChannelChangeListener(id)))`)
  t.same(said, [[2, 'MAIN'], 'InvalidValuesError'])
})

await t.test('the loss and return of the signal are heard, and a tune without one says so', async (t) => {
  const setSignal = (strength: number) =>
    tv.drivers.call('air.setSignal', { deliverySystem: 'dvb-t', frequencyHz: 474e6, strength, quality: 100 })
  const said: unknown[] = []
  const running = run(
    `let heard
     const next = () => new Promise((resolve) => (heard = resolve))
     const id = tv.addSignalStateChangeListener((state) => heard(state))
     say('listening')
     say(await next())
     say(await tune({ major: 1 }))
     say(await next())
     tv.removeSignalStateChangeListener(id)`,
    { said },
  )
  await until('it listens', () => said.length)
  await setSignal(0)
  await until('it has tuned', () => said.length === 3)
  await setSignal(90)
  t.same(await running, ['listening', 'SIGNAL_STATE_NO_SIGNAL', 'no signal', 'SIGNAL_STATE_OK'])
})

await t.test('favourites are added once, stepped through and removed', async (t) => {
  const source = `
    const [list, ...others] = tv.getFavorites()
    const [, two, three] = await later((...c) => tv.getChannelList(...c))
    for (const channel of [three, three, two]) await later((...c) => list.addChannel(channel, ...c))
    say([others.length, majors(await later((...c) => list.getChannels(...c))), majors(await later((...c) => list.getChannels(...c, 1, 1)))])
    for (let i = 0; i < 2; i++) await later((...c) => list.removeChannel(two, ...c))
    say(await tuned((...c) => tv.tuneUp(...c, 'FAVORITE')))
    say([thrown(() => list.getChannels(nothing, null, -1)), thrown(() => list.addChannel({}, nothing)), thrown(() => list.removeChannel(two))])`
  t.same(await run(source, { grant: 'tv' }), [
    [0, [3, 2], [2]],
    3,
    ['InvalidValuesError', 'TypeMismatchError', 'TypeMismatchError'],
  ])
})

await t.test('the window is placed, measured and hidden', async (t) => {
  const said = await run(`
    say(await later((...c) => tvwindow.getAvailableWindows(...c)))
    say(await later((...c) => tvwindow.show(...c, ['50%', '0', '960px', '540px'], 'MAIN')))
    say(await later((...c) => tvwindow.getRect(...c, '%')))
    await later((...c) => tvwindow.hide(...c))
    say(await later((...c) => tvwindow.getRect(...c)))
    say([thrown(() => tvwindow.show(nothing, null, ['1em'])), tizen.systeminfo.getCapability('http://tizen.org/feature/tv.tuner')])`)
  t.same(said, [
    ['MAIN'],
    ['960px', '0px', '960px', '540px'],
    ['50%', '0%', '50%', '50%'],
    Array(4).fill('0px'),
    ['InvalidValuesError', true],
  ])
})

const names = (calls: string[], grant?: string) =>
  run(calls.map((call) => `say(thrown(() => tv.${call}) ?? 'nothing')`).join('\n'), { grant })

await t.test('a wrong argument throws at once', async (t) => {
  const mismatches = [
    'tune(1, {})',
    'tune({}, nothing)',
    'tune({}, { onsuccess: 1 })',
    "tuneUp({}, null, 'ODD')",
    'tuneDown({}, 1)',
    'findChannel(1, 0)',
    'getChannelList()',
    "getCurrentChannel('SIDE')",
    'getProgramList({}, new tizen.TZDate(), nothing)',
    'getProgramList(tv.getCurrentChannel(), 0, nothing)',
    'getCurrentProgram(1)',
    'addChannelChangeListener({})',
    'addSignalStateChangeListener()',
    'getBroadcastStandard(1)',
  ]
  t.same(
    await names(mismatches),
    mismatches.map(() => 'TypeMismatchError'),
  )
  t.same(await names(["getChannelList(nothing, null, 'ALL', -1)", "getChannelList(nothing, null, 'ALL', 0, -1)"]), [
    'InvalidValuesError',
    'InvalidValuesError',
  ])
})

await t.test('without the permission every call throws a SecurityError', async (t) => {
  const calls = [
    'tune({}, {})',
    'tuneUp({})',
    'tuneDown({})',
    'findChannel(1, 0, nothing)',
    'getChannelList(nothing)',
    'getCurrentChannel()',
    'getCurrentProgram()',
    'addChannelChangeListener(nothing)',
    'removeChannelChangeListener(1)',
    'addSignalStateChangeListener(nothing)',
    'removeSignalStateChangeListener(1)',
    'getFavorites()',
    'getBroadcastStandard()',
  ]
  t.same(
    await names(calls, 'none'),
    calls.map(() => 'SecurityError'),
  )
})
