import t from 'tap'
import { Air, audio, multiplex, service, video } from '../harness/air.ts'
import { FakeTv } from '../harness/fake-tv.ts'

t.test('at the next start the last channel is back, without a scan', async (t) => {
  const before = await FakeTv.watching()
  await before.tune('Three')
  const tv = await FakeTv.switchOn({ store: before.store })
  t.has(tv.decoder.setup, { video: { pid: 301 } }, 'the decoder is ready before the tuner has locked')
  await tv.awaitPicture()
  t.equal(tv.session?.channel?.name, 'Three')
  t.same(
    tv.callsTo('tuner.tune').map(({ frequencyHz }) => frequencyHz),
    [490e6],
  )
})

t.test('the first channel shown is one with a free picture', async (t) => {
  const services = [
    service(1, 'Radio', { tracks: [audio(9)] }),
    service(2, 'Pay', { usesCa: true }),
    service(3, 'Free'),
  ]
  const tv = await FakeTv.watching({ air: new Air({ 474: multiplex(1, services) }) })
  t.equal(tv.session?.channel?.name, 'Free')
})

t.test('zapping reuses locked tuners, and leaves nothing behind', async (t) => {
  const tv = await FakeTv.watching()
  const tunes = tv.callsTo('tuner.tune').length
  for (const name of ['Two', 'Three', 'One', 'Three']) t.equal((await tv.tune(name)).unavailable, 'tuning')
  t.equal(tv.callsTo('tuner.tune').length, tunes + 1)
  await tv.time.pass(61_000)
  t.same(tv.tuners.frequencies, [490])
  t.same(
    [...tv.decoder.routes.values()].map(({ pids }) => pids),
    [[300, 301, 302]],
  )
})

t.test('each reason for having no picture is told', async (t) => {
  const services = [
    service(1, 'Clear'),
    service(2, 'audio-only', { tracks: [audio(202)] }),
    service(3, 'scrambled'),
    service(4, 'off-air', { tracks: [] }),
    service(5, 'unsupported', { tracks: [video(501, 'vvc')] }),
    service(6, 'buffering'),
  ]
  const air = new Air({
    474: multiplex(1, services, { scrambledPids: [301] }),
    490: multiplex(2, [service(7, 'weak-signal')]),
  })
  const tv = await FakeTv.watching({ air })
  air.silence(490)
  tv.decoder.silentPids.add(601)
  const blanks = {
    'audio-only': false,
    scrambled: true,
    'off-air': true,
    unsupported: false,
    buffering: false,
    'weak-signal': true,
  }
  for (const [reason, blank] of Object.entries(blanks)) {
    await tv.tune(reason)
    if (reason === 'audio-only') await tv.awaitPicture()
    else await t.rejects(tv.awaitPicture(), { name: 'NotReadableError', message: new RegExp(`\\(${reason}\\)`) })
    t.equal(tv.session?.unavailable, reason)
    t.equal(tv.callsTo('plane.set').at(-1)?.blank ?? false, blank)
  }
})

t.test('a channel chosen while the only tuner scans takes it, and the scan stops', async (t) => {
  const tv = await FakeTv.watching({ tuners: 1 })
  await tv.scan({ forMs: 1050 })
  t.equal((await tv.tune('Two')).unavailable, 'tuning')
  await tv.time.pass(10_000)
  t.has(tv.session, { channel: { name: 'Two' }, unavailable: null })
  t.equal(tv.viewer.heard('scan').at(-1)?.state, 'stopped')
})

t.test('waiting for a picture ends when the channel is changed', async (t) => {
  const tv = await FakeTv.watching()
  await tv.tune('Two')
  const refusal = t.rejects(tv.viewer.begin('sessions.awaitPicture', { session: 0 }), { name: 'AbortError' })
  await tv.tune('Three')
  await refusal
})

t.test('a PMT that adds sound does not restart the picture', async (t) => {
  const air = new Air({ 474: multiplex(1, [service(1, 'One', { tracks: [video(101)] })]) })
  const tv = await FakeTv.watching({ air })
  const told = tv.viewer.heard('session').length
  air.transmit(474, multiplex(1, [service(1, 'One')]))
  await tv.time.pass(1000)
  t.has(tv.decoder.setup, { video: { pid: 101 }, audio: { pid: 102 } })
  t.same([...tv.decoder.routes.values()][0]?.pids, [100, 101, 102])
  t.equal(tv.callsTo('decoder.start').length, 1)
  t.has(tv.viewer.heard('session').slice(told), [{ unavailable: null, tracks: [{ id: '101' }, { id: '102' }] }])

  air.transmit(474, multiplex(1, [service(1, 'One', { tracks: [audio(103), video(104), audio(102)] })]))
  await tv.time.pass(1000)
  t.has(tv.decoder.setup, { video: { pid: 104 }, audio: { pid: 102 } }, 'only the stream that has gone is replaced')
})

t.test('a channel falls back to its other frequency, each time that one fails', async (t) => {
  const one = multiplex(1, [service(1, 'One')])
  const air = new Air({ 490: one })
  air.transmit(474, one, 40)
  const tv = await FakeTv.watching({ air, tuners: 1 })
  for (const [failing, other] of [
    [490, 474],
    [474, 490],
    [490, 474],
  ] as const) {
    t.same(tv.tuners.frequencies, [failing])
    air.transmit(other, one)
    air.silence(failing)
    await tv.time.pass(1000)
    t.same([tv.tuners.frequencies, tv.session?.unavailable], [[other], null])
  }
  air.silence(474)
  await tv.time.pass(10_000)
  t.same([tv.tuners.frequencies, tv.session?.unavailable], [[490], 'weak-signal'], 'with none, it waits on the best')
  air.transmit(490, one)
  tv.decoder.report()
  await tv.time.pass()
  t.equal(tv.session?.unavailable, null)
})

t.test('restarted drivers are given the channel, the volume and the place of the picture again', async (t) => {
  const tv = await FakeTv.watching()
  const area = { x: 10, y: 20, width: 320, height: 180 }
  tv.tell('client.videoPlaced', { client: tv.viewer.id, views: [{ session: 0, area }] })
  await tv.viewer.call('sound.set', { volume: 15 })
  tv.restartDrivers()
  await tv.time.pass()
  t.equal(tv.session?.unavailable, 'tuning')
  await tv.awaitPicture()
  t.has(tv.decoder, { setup: { video: { pid: 101 } }, plane: area, sound: { volume: 15 } })
})

t.test('a scrambled channel is blanked again after the drivers restart', async (t) => {
  const air = new Air({ 474: multiplex(1, [service(1, 'Pay')], { scrambledPids: [101] }) })
  const tv = await FakeTv.watching({ air })
  tv.restartDrivers()
  await tv.time.pass(1000)
  t.has(tv.decoder.plane, { blank: true })
})

t.test('preferences pick tracks, a selection beats them, and subtitles end with the channel', async (t) => {
  const subtitles = [{ format: 'dvb' as const, page: 1 }]
  const text = { pid: 104, kind: 'subtitle' as const, streamType: 6, codec: 'dvb_subtitle', subtitles }
  const tracks = [video(101), audio(102), { ...audio(103), language: 'fra' }, text]
  const air = new Air({ 474: multiplex(1, [service(1, 'One', { tracks }), service(2, 'Two')]) })
  const tv = await FakeTv.watching({ air })
  await tv.viewer.call('trackPreferences.set', { audioLanguages: ['FRA'], subtitles: true })
  await tv.time.pass(1000)
  t.equal(tv.decoder.setup?.audio?.pid, 103)
  t.has(tv.callsTo('subtitles.start'), [{ pid: 104, service: { page: 1 } }])
  await tv.viewer.call('sessions.selectTrack', { session: 0, track: '102' })
  await tv.time.pass(1000)
  t.equal(tv.decoder.setup?.audio?.pid, 102)
  await tv.tune('Two')
  t.has(tv.callsTo('subtitles.stop'), [{ route: tv.callsTo('subtitles.start')[0]?.route }])
})

t.test('either ISO 639-2 code of a language picks its track, and ARIB captions are offered', async (t) => {
  const subtitles = [{ format: 'arib' as const, page: 1 }]
  const text = { pid: 105, kind: 'subtitle' as const, streamType: 6, codec: 'arib_caption', subtitles }
  const tracks = [video(101), audio(102), { ...audio(103), language: 'fre' }, { ...audio(104), language: 'deu' }, text]
  const tv = await FakeTv.watching({ air: new Air({ 474: multiplex(1, [service(1, 'One', { tracks })]) }) })
  for (const [language, pid] of Object.entries({ fra: 103, ger: 104 })) {
    await tv.viewer.call('trackPreferences.set', { audioLanguages: [language], subtitles: true })
    await tv.time.pass(1000)
    t.equal(tv.decoder.setup?.audio?.pid, pid)
  }
  t.has(tv.callsTo('subtitles.start').at(-1), { pid: 105, service: { format: 'arib' } })
})

t.test('the first channel shown is not a hidden one', async (t) => {
  const services = [service(1, 'Test card', { isHidden: true }), service(2, 'Listed')]
  const tv = await FakeTv.watching({ air: new Air({ 474: multiplex(1, services) }) })
  t.equal(tv.session?.channel?.name, 'Listed')
})
