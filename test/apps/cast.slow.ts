// The default media receiver's screens, and the TV's remote.

import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { untilShown } from '../fixtures/screen.ts'
import { until } from '../fixtures/until.ts'
import { film } from '../system/senders/castv2.ts'
import { startRoom } from '../system/senders/room.ts'
import { viewerOf } from './viewer.ts'

t.setTimeout(10 * 60_000)
const patient = { timeout: 90_000 }
const { tv, site, connect, untilColour, untilLiveTv } = await startRoom(t)
const { press, focusOn, sees } = viewerOf(tv)
const [red, green, yellow] = ['film.mp4', 'green.mp4', 'photo.png'].map(site.url)
const untilNoChannel = () => until('no channel plays', async () => !(await tv.call('sessions.list', {}))[0].channel)

await t.test('no channel is heard behind the idle page, and Back brings it again', patient, async (t) => {
  const [{ channel }] = await tv.call('sessions.list', {})
  t.ok(channel)
  const sender = await connect(t)
  const remote = await sender.launch()
  await untilShown(tv, 'Ready to cast')
  await untilNoChannel()
  await remote.ask('load', film(red), { autoplay: true })
  await untilColour('red')
  await remote.ask('stop')
  await untilShown(tv, 'Ready to cast')
  await untilNoChannel()
  await press('GoBack')
  await untilLiveTv()
  t.same((await tv.call('sessions.list', {}))[0].channel, channel)
  t.same(await sender.ask('getSessions'), [])
})

await t.test('live TV returns by itself when nothing plays and no sender is left', patient, async (t) => {
  const sender = await connect(t)
  await sender.launch()
  await untilShown(tv, 'Ready to cast')
  sender.vanish()
  await untilLiveTv()
  t.same(await (await connect(t)).ask('getSessions'), [])
})

await t.test('the remote pauses, seeks, skips and stops, and the sender sees each', patient, async (t) => {
  const remote = await (await connect(t)).launch()
  await remote.ask('queueLoad', [{ media: film(red) }, { media: film(green, 'Meadows') }], { currentTime: 30 })
  await remote.hears('PLAYING')
  await press('MediaPause')
  const { currentTime } = await remote.hears('PAUSED')
  await focusOn(/^Play$/)
  await press('ArrowUp', 'ArrowRight')
  await until('the sender hears of the seek', () => remote.heard.at(-1).currentTime >= currentTime + 8)
  t.notOk((await tv.screen.text()).includes('Up next'))
  await press('ArrowRight', 'ArrowRight')
  t.ok((await untilShown(tv, 'Up next')).includes('Meadows'))
  await press('MediaTrackNext')
  await remote.hears('PLAYING', green)
  await press('MediaStop')
  t.match(await remote.hears('IDLE'), { idleReason: 'CANCELLED' })
})

await t.test("a song has its artwork, and a sender's text stays text", patient, async (t) => {
  const remote = await (await connect(t)).launch()
  const title = '<b>${close()}</b> &amp;'
  const metadata = { metadataType: 3, title, artist: 'The Waders', albumName: 'Ebb', images: [{ url: yellow }] }
  await remote.ask('load', { contentId: site.url('song.m4a'), contentType: 'audio/mp4', metadata }, { autoplay: true })
  t.ok((await untilShown(tv, title)).includes('The Waders · Ebb'))
  await untilColour('yellow', 200, 300)
})

await t.test('odd metadata is shown or refused, and the receiver goes on', patient, async (t) => {
  const remote = await (await connect(t)).launch()
  const oddities = [
    { metadata: null, duration: -1, tracks: null },
    { metadata: { title: '', subtitle: '', images: [] }, duration: 1e300 },
    { metadata: { title: 7, artist: {}, images: 'none', season: 'one' } },
    { metadata: { title: '\0\u202e\ud800'.repeat(1000), images: [null] } },
    { metadata: { images: [{ url: `file://${join(site.folder, 'photo.png')}` }] } },
  ]
  for (const [index, oddity] of oddities.entries()) {
    const media = { contentId: site.url('song.m4a'), contentType: 'audio/mp4', ...oddity }
    const refusal = await remote.ask('load', media, { currentTime: 10 * index + 5 }).catch((error: Error) => error)
    if (refusal instanceof Error) t.match(refusal.message, /INVALID_PARAMS/)
    else await sees(new RegExp(`^0:${index}\\d$`))
  }
  await remote.ask('load', film(red), { autoplay: true })
  await untilColour('red')
})

await t.test("photos fill the screen, at a phone's size too, and the arrows go through them", patient, async (t) => {
  site.ffmpeg('-f lavfi -i color=blue:4032x3024 -frames:v 1 sky.jpg')
  const remote = await (await connect(t)).launch()
  const photos = [yellow, site.url('sky.jpg')].map((contentId) => ({ media: { contentId, contentType: 'image/*' } }))
  await remote.ask('queueLoad', photos, {})
  await untilColour('yellow')
  await untilNoChannel()
  await press('ArrowRight')
  await untilColour('blue')
  t.equal((await remote.ask('getStatus')).media.contentId, site.url('sky.jpg'))
})

await t.test('an advertisement is named, and the remote skips it', patient, async (t) => {
  const remote = await (await connect(t)).launch()
  const breakClips = [{ id: 'lawns', contentId: green, title: 'Greener lawns', whenSkippable: 1 }]
  const breaks = [{ id: 'before', position: 0, breakClipIds: ['lawns'] }]
  await remote.ask('load', { ...film(red), breaks, breakClips }, { autoplay: true })
  await untilColour('green')
  t.ok((await untilShown(tv, 'Skip')).includes('Greener lawns'))
  await press('ArrowRight')
  await focusOn(/^Skip$/)
  await press('Enter')
  await untilColour('red')
})

await t.test("a failure gives the file's name and the cause, in the viewer's language", patient, async (t) => {
  writeFileSync(join(site.folder, 'page.html'), '<p>Not a film</p>'.repeat(100))
  const remote = await (await connect(t)).launch()
  await t.rejects(remote.ask('load', { contentId: site.url('no%20film.mp4') }, {}), /Load failed/)
  await untilShown(tv, '“no film.mp4” could not be played')
  await sees(/404/)
  await tv.call('preferences.set', { language: 'de' })
  await t.rejects(remote.ask('load', film(site.url('page.html')), {}), /Load failed/)
  await untilShown(tv, '„Tides“ konnte nicht abgespielt werden')
})
