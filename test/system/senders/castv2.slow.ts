// The default media receiver, worked by npm's castv2-client.

import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { untilShown } from '../../fixtures/screen.ts'
import { until } from '../../fixtures/until.ts'
import { film } from './castv2.ts'
import { startRoom } from './room.ts'

t.setTimeout(10 * 60_000)
const patient = { timeout: 90_000 }
const { tv, site, connect, untilColour, untilLiveTv } = await startRoom(t)
const [red, green] = [site.url('film.mp4'), site.url('green.mp4')]

await t.test('it connects, launches, loads, seeks, queues and stops, and live TV returns', patient, async (t) => {
  const sender = await connect(t)
  t.same(await sender.ask('getAppAvailability', ['CC1AD845', '0BADC0DE']), { CC1AD845: true, '0BADC0DE': false })
  const remote = await sender.launch()
  await remote.ask('load', film(red), { autoplay: true })
  await remote.hears('PLAYING')
  await untilColour('red')

  await remote.ask('pause')
  t.match(await remote.ask('seek', 62), { playerState: 'PAUSED' })
  await untilColour('blue')
  t.equal(Math.round((await remote.ask('getStatus')).currentTime), 62)

  const { items } = await remote.ask('queueInsert', [{ media: film(green) }], {})
  t.equal(new Set(items.map(({ itemId }: { itemId: number }) => itemId)).size, 2)
  await remote.ask('play')
  t.match(await remote.hears('PLAYING', green), { currentItemId: items[1].itemId }, 'the next item follows the end')
  await untilColour('green')

  t.match(await remote.ask('stop'), { playerState: 'IDLE', idleReason: 'CANCELLED' })
  t.same(await sender.ask('stop', remote.application), [])
  await untilLiveTv()
})

await t.test('a queue is loaded, reordered, jumped through, cut and repeated', patient, async (t) => {
  const remote = await (await connect(t)).launch()
  const order = ({ items }: { items: { itemId: number }[] }) => items.map(({ itemId }) => itemId)
  const queue = [red, green, red].map((url) => ({ media: film(url) }))
  const [first, second, third] = order(await remote.ask('queueLoad', queue, { startIndex: 1 }))
  await untilColour('green')
  t.same(order(await remote.ask('queueReorder', [third], { insertBefore: first })), [third, first, second])
  t.same(order(await remote.ask('queueRemove', [first], {})), [third, second])
  await remote.ask('queueUpdate', undefined, { jump: 1, repeatMode: 'REPEAT_ALL' })
  t.match(await remote.hears('PLAYING', red), { currentItemId: third, repeatMode: 'REPEAT_ALL' })
  await untilColour('red')
})

await t.test('Cast: long pause. A sender that lost its connection rejoins, and resumes', patient, async (t) => {
  const phone = await connect(t)
  const before = await phone.launch()
  const { sessionId } = before.application.session
  const { mediaSessionId } = await before.ask('load', film(red), { autoplay: true, currentTime: 20 })
  await before.hears('PLAYING')
  const paused = await before.ask('pause')
  phone.vanish()

  const again = await connect(t)
  t.match(await again.ask('getSessions'), [{ appId: 'CC1AD845', sessionId }])
  const after = await again.join()
  const status = await after.ask('getStatus')
  t.match(status, { mediaSessionId, playerState: 'PAUSED', media: { contentId: red } })
  t.equal(Math.round(status.currentTime - paused.currentTime) || 0, 0)
  await after.ask('play')
  await until('it plays on', async () => (await after.ask('getStatus')).currentTime > paused.currentTime + 1)
})

await t.test('Cast: thin status. The status is whole and moves, and ends as FINISHED', patient, async (t) => {
  const remote = await (await connect(t)).launch()
  const onlooker = await (await connect(t)).join()
  await onlooker.ask('getStatus')
  await remote.ask('load', { ...film(red), customData: { shelf: 7 } }, { autoplay: true, currentTime: 61 })
  await onlooker.hears('PLAYING')
  const status = await onlooker.ask('getStatus')
  t.match(status.media, { ...film(red), customData: { shelf: 7 } })
  t.equal(Math.round(status.media.duration), 66)
  await until('the position moves', async () => (await onlooker.ask('getStatus')).currentTime > status.currentTime)
  await remote.ask('pause')
  await onlooker.hears('PAUSED')
  await remote.ask('play')
  t.match(await onlooker.hears('IDLE'), { idleReason: 'FINISHED' })
})

await t.test('it plays on when its only sender says goodbye', patient, async (t) => {
  const phone = await connect(t)
  const remote = await phone.launch()
  const { mediaSessionId } = await remote.ask('load', film(green), { autoplay: true })
  await remote.hears('PLAYING')
  remote.application.close()
  await phone.ask('getStatus')
  phone.vanish()
  t.match(await (await (await connect(t)).join()).ask('getStatus'), { mediaSessionId, playerState: 'PLAYING' })
})

await t.test('the status gives the rate that is played, not the one that was asked for', patient, async (t) => {
  const remote = await (await connect(t)).launch()
  const rateAfter = async (playbackRate: number) =>
    (await remote.send({ type: 'SET_PLAYBACK_RATE', playbackRate })).playbackRate
  await remote.ask('load', film(red), { autoplay: true })
  await remote.hears('PLAYING')
  t.same([await rateAfter(0.5), await rateAfter(1.5), await rateAfter(2), await rateAfter(1)], [1, 1, 2, 1])
  await remote.ask('load', { contentId: site.url('song.m4a'), contentType: 'audio/mp4' }, { autoplay: true })
  await remote.hears('PLAYING', site.url('song.m4a'))
  t.equal(await rateAfter(2), 1, 'winding would silence a song')
})

await t.test('a live stream is said to be live, and has no duration', patient, async (t) => {
  site.ffmpeg('-i green.mp4 -c copy green.ts')
  site.routes.set('/live', (_, response) => response.write(site.read('green.ts')))
  const remote = await (await connect(t)).launch()
  await remote.ask('load', { contentId: site.url('live'), contentType: 'video/mp2t' }, { autoplay: true })
  t.match((await remote.hears('PLAYING')).media, { streamType: 'LIVE', duration: null })
  await untilColour('green')
})

await t.test('side-loaded subtitles are shown when their track is active', patient, async (t) => {
  writeFileSync(join(site.folder, 'film.vtt'), 'WEBVTT\n\n00:00.000 --> 01:00.000\nThe tide is out\n')
  const tracks = [{ trackId: 7, type: 'TEXT', trackContentId: site.url('film.vtt'), language: 'en-US' }]
  const remote = await (await connect(t)).launch()
  await remote.ask('load', { ...film(red), tracks }, { autoplay: true, activeTrackIds: [7] })
  await untilShown(tv, 'The tide is out')
  t.same((await remote.send({ type: 'EDIT_TRACKS_INFO', activeTrackIds: [] })).activeTrackIds, [])
  await until('they have gone', async () => !(await tv.screen.text()).includes('The tide is out'))
})

await t.test("no load opens a local file or the TV's own port, even by a redirect", patient, async (t) => {
  const own = `http://127.0.0.1:${tv.ports.cast}/`
  site.routes.set('/inward', (_, response) => response.writeHead(302, { location: own }).end())
  const remote = await (await connect(t)).launch()
  const path = join(site.folder, 'film.mp4')
  for (const url of [`file://${path}`, path, own, site.url('inward')]) {
    const answer = await remote.ask('request', { type: 'LOAD', media: film(url) })
    t.equal(answer.type, 'LOAD_FAILED', url)
    if (url.startsWith('http')) t.match(JSON.stringify(answer), /the TV's own/)
  }
  const photo = { contentId: `file://${join(site.folder, 'photo.png')}`, contentType: 'image/png' }
  await t.rejects(remote.ask('load', photo, {}), /Load failed/)
  await remote.ask('load', film(green), { autoplay: true })
  await untilColour('green')
})

await t.test('a channel key ends the session, and the sender is told', patient, async (t) => {
  const sender = await connect(t)
  const remote = await sender.launch()
  await remote.ask('load', film(red), { autoplay: true })
  await untilColour('red')
  await tv.remote.press('ChannelUp')
  await until('the sender is sent away', () => !remote.application.session)
  t.same(await sender.ask('getSessions'), [])
  await untilLiveTv()
})
