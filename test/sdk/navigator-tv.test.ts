import t from 'tap'
import { MULTIPLEXES, CHANNELS } from '../../runtime/bench/demo/line-up.ts'
import { programmesOn } from '../../runtime/bench/demo/schedule.ts'
import { startTv } from '../../runtime/bench/index.ts'

const DAY_MS = 86_400_000
const PRELUDE = `
  const [source] = await navigator.tv.getSources()
  const channels = await source.getChannels()
  const [one, two, news, sport] = channels
  const failure = (promise) => promise.then(() => 'resolved', (e) => (e instanceof DOMException ? e.name : 'plain ' + e.name))
  const next = (target, type) => new Promise((resolve) => target.addEventListener(type, resolve, { once: true }))`

const tv = await startTv()
t.teardown(() => tv.stop())
await tv.scan()

/** Gives what the script returns. */
async function run(body: string, { prelude = PRELUDE, grant = 'tv,scan' } = {}): Promise<unknown> {
  const script = `${prelude}\nconsole.log(JSON.stringify(await (async () => {${body}})())); close()`
  const { output, error } = await tv.exec(script, { grant })
  if (error) throw new Error(error)
  return JSON.parse(output.join(''))
}

await t.test('the first call takes the screen, the next a further session, and stop frees it', async (t) => {
  await tv.tune('1')
  const seen = await run(`
    const [found] = await source.getSessions()
    const atStart = found.currentChannel.name
    const room = [await source.getAdditionalSessions('hd')]
    const [main, further] = await Promise.all([source.tuneToChannel(two), source.tuneToChannel(sport)])
    const sessions = await source.getSessions()
    room.push(await source.getAdditionalSessions('hd'))
    const third = await failure(source.tuneToChannel(news))
    const { stream } = further
    await further.stop()
    await further.stop()
    room.push(await source.getAdditionalSessions('hd'))
    const stopped = [further.currentChannel, further.stream, (await source.getSessions()).length]
    await source.tuneToChannel(news, further)
    const same = [main === found, sessions[0] === main, sessions[1] === further, await main.getSource() === source,
      further.stream === stream, (await source.getSessions())[1] === further]
    return { atStart, room, third, stopped, same, names: [main, further].map((it) => it.currentChannel.name) }`)
  t.strictSame(seen, {
    atStart: 'Yagi One',
    room: [1, 0, 1],
    third: 'QuotaExceededError',
    stopped: [null, null, 1],
    same: Array(6).fill(true),
    names: ['Yagi Two', 'Beacon News'],
  })
})

await t.test('events come after the call and before its promise, and the programmes follow', async (t) => {
  const seen = await run(`
    const tuner = await source.tuneToChannel(one)
    const order = []
    tuner.oncurrentchannelchanged = (e) =>
      order.push([e instanceof TVCurrentChannelChangedEvent, e.target === tuner, e.channel === two, tuner.currentChannel === two].join())
    tuner.addEventListener('currentchannelchanged', () => order.push('listener'))
    const tuning = source.tuneToChannel(two, tuner)
    order.push('returned')
    await tuning
    order.push('resolved')
    const eit = await next(tuner, 'eitbroadcasted')
    const [audio] = tuner.stream.getAudioTracks()
    await tuner.stream.selectAudioTrack(audio)
    return [order, eit instanceof TVEITBroadcastedEvent, eit.programs[0].channel === two, audio.isSelected,
      tuner.stream.getTrackById(audio.id) === audio]`)
  t.strictSame(seen, [['returned', 'true,true,true,true', 'listener', 'resolved'], true, true, true, true])
})

await t.test('objects are instances of global interfaces, and their attributes are read-only', async (t) => {
  const seen = await run(`
    const [tuner] = await source.getSessions()
    const objects = [[navigator.tv, TVManager], [source, TVSource, 'type', 'types', 'isScanning'],
      [one, TVChannel, 'name', 'number', 'serviceId', 'source', 'isFree'], [tuner.stream, TVMediaStream, 'active'],
      [tuner, TVTuner, 'id', 'currentChannel', 'stream', 'signalStrength'],
      [await one.getCurrentProgram(), TVProgram, 'title', 'channel', 'startTime', 'rating']]
    return objects.map(([object, kind, ...names]) =>
      [object instanceof kind, ...names.filter((name) => !(name in object) || Reflect.set(object, name, 0))])`)
  t.strictSame(seen, Array(6).fill([true]))
})

await t.test('tuneTo takes a locator, pairs, JSON or an object, and names what is wrong', async (t) => {
  const { frequencyHz } = MULTIPLEXES[1]
  const seen = await run(`
    const [tuner] = await source.getSessions()
    const names = []
    for (const params of ['dvb://ff01.1.67', 'frequencyHz=${frequencyHz} & serviceId=202', 'dvb://FF01..65',
      '{"frequencyHz":${frequencyHz}}', { frequencyHz: ${frequencyHz}, serviceId: 203 }]) {
      await source.tuneTo(params, tuner)
      while (!tuner.currentChannel) await next(tuner, 'currentchannelchanged')
      names.push(tuner.currentChannel.name)
    }
    const bad = ['dvb://1.2.3', 'nonsense', '{', { frequencyHz: -1 }, { frequencyHz: 1, deliverySystem: 'isdb-s' }]
    return [names, await Promise.all(bad.map((params) => failure(source.tuneTo(params, tuner))))]`)
  t.strictSame(seen, [
    ['Beacon News', 'Wild Horizon', 'Yagi One', 'Relay Sport', 'Beacon Talk'],
    ['NotFoundError', 'SyntaxError', 'SyntaxError', 'plain TypeError', 'NotSupportedError'],
  ])
})

await t.test('sources can be asked for by type, and there are none for analogue or DAB', async (t) => {
  const seen = await run(`
    const lists = await Promise.all(['dab', { type: 'analog' }, { deliverySystem: 'dvb-s2' }].map((it) => navigator.tv.getSources(it)))
    return lists.map((list) => list.map(({ types }) => types))`)
  t.strictSame(seen, [[], [], [['dvb-s', 'dvb-s2']]])
})

await t.test('a Firefox OS program picks a tuner, a source and a channel number', async (t) => {
  const seen = await run(`
    const tuners = await navigator.tv.getTuners()
    const [tuner, other] = tuners
    const before = [tuners.length, tuner.currentSource, tuner.stream, tuner.getSupportedSourceTypes()[0]]
    const events = []
    tuner.oncurrentsourcechanged = (e) => events.push(e.source.type)
    await tuner.setCurrentSource('dvb-t2')
    const own = tuner.currentSource
    own.oncurrentchannelchanged = (e) => events.push(e.channel?.name ?? null)
    await Promise.all([own.setCurrentChannel('1'), own.setCurrentChannel(2)])
    const { programs } = await next(own, 'eitbroadcasted')
    await (await other.getSources())[0].setCurrentChannel('4')
    const playing = (await source.getSessions()).map((it) => it.currentChannel.name)
    const same = [tuner instanceof TVTuner, own instanceof TVSource, own.tuner === tuner, own.currentChannel.source === own,
      (await navigator.tv.getTuners())[0] === tuner, (await tuner.getSources())[0] === own,
      (await own.getChannels())[1] === own.currentChannel, programs[0].channel.source === own]
    const failures = [await failure(own.setCurrentChannel('99')), await failure(tuner.setCurrentSource('dab'))]
    await tuner.setCurrentSource('dvb-c')
    return { before, events, playing, same, failures, after: own.currentChannel }`)
  t.strictSame(seen, {
    before: [2, null, null, 'dvb-t'],
    events: ['dvb-t', 'Yagi One', 'Yagi Two', null, 'dvb-c'],
    playing: ['Yagi Two', 'Relay Sport'],
    same: Array(8).fill(true),
    failures: ['NotFoundError', 'NotSupportedError'],
    after: null,
  })
})

await t.test('without the permission, it is a SecurityError', async (t) => {
  const calls = "['getSources', 'getTuners'].map((name) => navigator.tv[name]().catch((e) => e.name))"
  const denied = ['SecurityError', 'SecurityError']
  t.strictSame(await run(`return Promise.all(${calls})`, { prelude: '', grant: 'none' }), denied)
  t.strictSame(
    await run('return Promise.all([source.startScanning(), source.stopScanning()].map(failure))', { grant: 'tv' }),
    denied,
  )
})

await t.test('programmes have what was broadcast, by span, genre and search', async (t) => {
  await tv.tune('1')
  const tomorrow = Math.floor(Date.now() / DAY_MS) + 1
  const day = programmesOn(CHANNELS[0], tomorrow)
  const [first, second] = day
  const seen = await run(
    `
    const span = { startTime: ${tomorrow * DAY_MS}, duration: ${DAY_MS} }
    let day
    while ((day = await one.getPrograms(span)).length < ${day.length}) await new Promise((done) => setTimeout(done, 50))
    const [first] = day
    const starts = (programs) => programs.map(({ startTime }) => startTime)
    const genre = first.getGenres()[0]
    const ofGenre = await one.getPrograms({ ...span, genre: genre.toUpperCase() })
    const [row, ...rest] = await getGrid([one, two], span)
    return {
      first: { ...first, channel: first.channel === one },
      languages: [first.getAudioLanguages(), first.getSubtitleLanguages()],
      overlap: starts(await one.getPrograms({ startTime: new Date(${first.startMs + 1}), endTime: ${second.startMs + second.durationMs} })),
      genre: [ofGenre[0] === first, ofGenre.length < day.length, (await one.getPrograms({ genre: 'no such' })).length],
      grid: [starts(row), row[0] === first, rest.length],
      search: (await searchPrograms(first.title, span)).includes(first),
      time: getTimeSource(),
    }`,
    { prelude: `import { getGrid, getTimeSource, searchPrograms } from 'yagi:guide'${PRELUDE}` },
  )
  t.strictSame(seen, {
    first: {
      channel: true,
      eventId: String(first.eventId),
      title: first.title,
      startTime: first.startMs,
      duration: first.durationMs,
      hasOpenEnd: false,
      description: first.summary,
      shortDescription: first.summary,
      longDescription: null,
      rating: null,
      parentalRating: null,
      seriesId: null,
    },
    languages: [[], []],
    overlap: [first.startMs, second.startMs],
    genre: [true, true, 0],
    grid: [day.map(({ startMs }) => startMs), true, 1],
    search: true,
    time: 'broadcast',
  })
})

await t.test('a scan clears first unless told not to, and a scanning tuner refuses to tune', async (t) => {
  const seen = await run(`
    const [own] = await (await navigator.tv.getTuners())[0].getSources()
    const states = []
    own.onscanningstatechanged = ({ state }) => state !== 'scanned' && states.push(state)
    await own.startScanning({ isRescanned: false })
    await own.stopScanning()
    await own.startScanning()
    const during = [own.isScanning, source.isScanning, await failure(own.getChannels()), await failure(own.setCurrentChannel('1'))]
    await own.stopScanning()
    return [states, during, own.isScanning]`)
  t.strictSame(seen, [['stopped', 'cleared', 'stopped'], [true, true, 'InvalidStateError', 'InvalidStateError'], false])
})
