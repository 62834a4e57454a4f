// What the demo broadcast never does, with this file in the core's place.

import t from 'tap'

const CHANNEL = { id: 'a', source: 'dvb-t', number: '1', originalNetworkId: 1, transportStreamId: 2, serviceId: 3 }
const SESSION = { id: 0, channel: CHANNEL, unavailable: null, signalStrength: 0, tracks: [], tuner: 0, tuning: null }
const FILM = {
  eventId: 7,
  startMs: 1000,
  durationMs: 2000,
  title: 'Film',
  description: 'Long.',
  items: [{ name: 'Director', text: 'Someone' }],
  ratings: [{ age: 12 }],
  seriesId: 'crid://series',
  components: [
    { kind: 'audio', language: 'eng' },
    { kind: 'audio', language: 'eng' },
    { kind: 'subtitle', language: 'cym' },
  ],
}
const ANSWERS: Record<string, unknown> = {
  'sources.list': [{ type: 'dvb-t', types: ['dvb-t'], scan: null }],
  'tuners.list': [{ id: 1, deliverySystems: ['dvb-t'] }],
  'channels.list': [CHANNEL],
  'sessions.list': [SESSION],
  'programs.nowNext': { now: FILM, next: null },
}

let isPermitted = true
let listener: (json: string) => void
const deliver = (message: object) => listener(JSON.stringify({ monotonicMs: 0, message }))
Reflect.set(globalThis, 'yagiHost', {
  listen: (given: typeof listener) => (listener = given),
  send(json: string) {
    const { id, method } = JSON.parse(json)
    const outcome = isPermitted ? { value: ANSWERS[method] } : { failure: { name: 'SecurityError', message: method } }
    queueMicrotask(() => deliver({ type: 'result', id, ...outcome }))
  },
})
const { TV_INTERFACES } = await import('../../runtime/sdk/tv/interfaces.ts')
const tv = new TV_INTERFACES.TVManager()
const [source] = await tv.getSources()
const [channel] = await source.getChannels()
const [physical] = await tv.getTuners()

await t.test('tunerchanged names the tuner that came or went', async (t) => {
  const seen: unknown[] = []
  tv.ontunerchanged = (event) =>
    seen.push([event instanceof TV_INTERFACES.TVTunerChangedEvent, event.operation, event.id])
  for (const change of ['removed', 'added'])
    deliver({ type: 'event', name: 'tuner', data: { tuner: { id: 1 }, change } })
  t.strictSame(seen, [
    [true, 'removed', physical.id],
    [true, 'added', physical.id],
  ])
})

await t.test('a programme has its rating, series, long description and languages', async (t) => {
  const program = await channel.getCurrentProgram()
  t.hasStrict(program, {
    rating: '12',
    parentalRating: 12,
    seriesId: 'crid://series',
    shortDescription: null,
    longDescription: 'Long.\nDirector: Someone',
  })
  t.strictSame([program?.getAudioLanguages(), program?.getSubtitleLanguages()], [['eng'], ['cym']])
})

await t.test('currentprogramchanged comes only when another programme is on', async (t) => {
  const titles: unknown[] = []
  await channel.getCurrentProgram()
  channel.oncurrentprogramchanged = ({ program }) => titles.push(program?.title ?? null)
  for (const now of [FILM, { ...FILM, eventId: 8, title: 'News' }, null])
    deliver({ type: 'event', name: 'nowNext', data: { channel: CHANNEL, now, next: null } })
  t.strictSame(titles, ['News', null])
})

const tell = (name: string, data: unknown) => deliver({ type: 'event', name, data })

await t.test('an alert reaches the tuner, marks its channel, and ends with a null severity', async (t) => {
  const [tuner] = await source.getSessions()
  const seen: unknown[] = []
  tuner.addEventListener('emergencyalerted', (event) =>
    seen.push([
      event.type,
      event.severityLevel,
      event.description,
      event.channel === channel,
      event.getRegions(),
      channel.isEmergency,
    ]),
  )
  tell('alert', { id: '1', eventCode: 'TOR', priority: 15, text: 'Take cover', channel: CHANNEL, regions: ['048113'] })
  tell('alert', null)
  t.strictSame(seen, [
    ['TOR', '15', 'Take cover', true, ['048113'], true],
    ['emergencyalerted', null, null, false, [], false],
  ])
})

await t.test('scramblingchanged comes for a new state, not for a new key, with the channel already true', async (t) => {
  const [tuner] = await source.getSessions()
  const seen: unknown[] = []
  tuner.onscramblingchanged = ({ state }) =>
    seen.push([state, channel.isFree, channel.casSystemId, channel.caCardInUse])
  const paid = { ...CHANNEL, isFree: false, caSystemId: 0x100, slot: 0 }
  for (const parity of ['even', 'odd'])
    tell('session', { ...SESSION, channel: paid, scrambling: { state: 'descrambled', parity } })
  t.strictSame(seen, [['descrambled', false, '256', 0]])
  tell('channelAccess', { ...paid, slot: undefined })
  t.equal(channel.caCardInUse, null)
  tell('session', SESSION)
  t.strictSame([tuner.scramblingState, seen.length], [null, 1], 'not knowing is not being clear')
})

await t.test('every method passes on a refusal', async (t) => {
  const [tuner] = await source.getSessions()
  const [own] = await physical.getSources()
  isPermitted = false
  const results = await Promise.allSettled([
    source.getChannels(),
    source.getSessions(),
    source.getAdditionalSessions('sd'),
    source.tuneToChannel(channel),
    source.tuneTo('frequencyHz=1', physical),
    tuner.stop(),
    tv.getCICards(),
    tv.setParentalControlPin('', '1234'),
    tv.setParentalControl('', true),
    channel.setParentalLock('', true),
    channel.getPrograms(),
    channel.getCurrentProgram(),
    physical.getSources(),
    physical.setCurrentSource('dvb-t'),
    own.setCurrentChannel('1'),
  ])
  const names = results.map((result) => result.status === 'rejected' && result.reason.name)
  t.strictSame(new Set(names), new Set(['SecurityError']))
})
