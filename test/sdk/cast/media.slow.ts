// The defaults of yagi:cast, on a whole TV.

import t, { type Test } from 'tap'
import type { CastMediaStatus } from '../../../runtime/protocol/cast-media.ts'
import { untilShown } from '../../fixtures/screen.ts'
import { startStage } from './stage.ts'

t.setTimeout(10 * 60_000)
const patient = { timeout: 90_000 }
const { tv, site, film, connect, receive } = await startStage(t)
await receive(t)

async function join(test: Test) {
  const sender = await connect(test)
  await sender.launch()
  return sender
}
const isPlaying = ({ playerState }: CastMediaStatus) => playerState === 'PLAYING'
const titled = (title: string, name = 'film.mp4') => ({ media: film(name, { metadata: { title } }) })
const titles = ({ items }: CastMediaStatus) => items?.map(({ media }) => media.metadata?.title).join('')

await t.test('every sender hears what one asks and what the remote does, to the end', patient, async (t) => {
  const [one, other] = [await join(t), await join(t)]
  t.same((await one.ask({ type: 'GET_STATUS' })).status, [])
  const media = film('film.mp4', { customData: { team: 'home' } })
  const loaded = await one.status({ type: 'LOAD', media, autoplay: false, currentTime: 10 })
  t.match(loaded, { playerState: 'PAUSED', media: { customData: { team: 'home' } } })
  t.same([Math.round(loaded.currentTime), Math.round(loaded.media.duration!)], [10, 60])
  await tv.remote.press('MediaPlay')
  await other.hears('it plays', isPlaying)
  t.has(await one.status({ type: 'SET_VOLUME', volume: { level: 0.5 } }), { volume: { level: 0.5, muted: false } })
  t.equal((await one.status({ type: 'SET_PLAYBACK_RATE', playbackRate: 4 })).playbackRate, 4)
  t.equal((await one.status({ type: 'SET_PLAYBACK_RATE', playbackRate: 0.5 })).playbackRate, 1)
  await one.status({ type: 'SEEK', currentTime: 59, resumeState: 'PLAYBACK_START' })
  t.has(await other.hears('it ends', (status) => status.idleReason), { playerState: 'IDLE', idleReason: 'FINISHED' })
  t.notOk(other.heard.some(({ type, requestId }) => type === 'MEDIA_STATUS' && requestId))
  t.has(await one.ask({ type: 'PLAY' }), { type: 'INVALID_REQUEST', reason: 'INVALID_MEDIA_SESSION_ID' })
  await one.status({ type: 'LOAD', media })
  await tv.remote.press('MediaStop')
  await other.hears('it is cancelled', ({ idleReason }) => idleReason === 'CANCELLED')
})

await t.test('subtitles are chosen by their number', patient, async (t) => {
  const sender = await join(t)
  const tracks = [{ trackId: 7, type: 'TEXT', trackContentId: site.url('film.vtt'), language: 'en-US' }]
  const loaded = await sender.status({ type: 'LOAD', media: film('film.mp4', { tracks }), activeTrackIds: [7] })
  t.same(loaded.activeTrackIds, [7])
  await untilShown(tv, 'The tide is out')
  t.same((await sender.status({ type: 'EDIT_TRACKS_INFO', activeTrackIds: [] })).activeTrackIds, [])
  t.same((await sender.status({ type: 'EDIT_TRACKS_INFO', language: 'en' })).activeTrackIds, [7])
  t.equal((await sender.ask({ type: 'EDIT_TRACKS_INFO', activeTrackIds: [8] })).reason, 'INVALID_PARAMS')
})

await t.test('a queue is edited, jumped through and repeated', patient, async (t) => {
  const sender = await join(t)
  const loaded = await sender.status({ type: 'QUEUE_LOAD', items: [...'abc'].map((x) => titled(x)), startIndex: 1 })
  const [a, b, c] = loaded.items!.map(({ itemId }) => itemId)
  t.equal(loaded.currentItemId, b)
  t.equal(titles(await sender.status({ type: 'QUEUE_INSERT', items: [titled('d')], insertBefore: c })), 'abdc')
  t.equal(titles(await sender.status({ type: 'QUEUE_REORDER', itemIds: [c], insertBefore: a })), 'cabd')
  const removed = await sender.status({ type: 'QUEUE_REMOVE', itemIds: [b] })
  t.same([titles(removed), removed.media.metadata?.title], ['cad', 'd'])
  const round = await sender.status({ type: 'QUEUE_UPDATE', repeatMode: 'REPEAT_ALL', jump: 1 })
  t.has(round, { currentItemId: c, mediaSessionId: loaded.mediaSessionId })
  await sender.status({ type: 'QUEUE_UPDATE', items: [{ itemId: a, preloadTime: 20 }], currentTime: 45 })
  await sender.hears('the next is announced', ({ preloadedItemId }) => preloadedItemId === a)
  await tv.remote.press('MediaTrackNext')
  await sender.hears('the next plays', (status) => isPlaying(status) && status.currentItemId === a)
  t.match(await sender.ask({ type: 'QUEUE_GET_ITEMS', itemIds: [c] }), { items: [titled('c')] })
})

await t.test('a queue plays through a film, a missing file and a timed photo', patient, async (t) => {
  const sender = await join(t)
  const photo = { media: film('photo.png', { contentType: 'image/png' }), playbackDuration: 1 }
  const cut = { media: film('film.mp4'), startTime: 5, playbackDuration: 1 }
  await sender.status({ type: 'QUEUE_LOAD', items: [titled('a', 'short.mp4'), titled('b', 'gone.mp4'), photo, cut] })
  await sender.hears('it ends', ({ idleReason }) => idleReason === 'FINISHED')
  const played = sender.broadcasts().filter(isPlaying)
  t.same(
    [...new Set(played.map(({ media }) => media.contentId))].slice(-3),
    ['short.mp4', 'photo.png', 'film.mp4'].map((name) => site.url(name)),
  )
  t.match(
    sender.heard.filter(({ type }) => type === 'ERROR'),
    [{ detailedErrorCode: 103 }],
  )
})

await t.test('a full queue is refused more, and its status still fits a frame', patient, async (t) => {
  const sender = await join(t)
  await sender.status({ type: 'LOAD', ...titled('a'), autoplay: false })
  const items = Array.from({ length: 333 }, () => titled('潮'))
  for (let batch = 0; batch < 3; batch++) await sender.status({ type: 'QUEUE_INSERT', items })
  t.equal((await sender.ask({ type: 'QUEUE_INSERT', items: [titled('z')] })).reason, 'QUEUE_FULL')
  t.equal((await sender.ask({ type: 'QUEUE_GET_ITEM_IDS' })).itemIds.length, 1000)
  t.ok((await sender.status()).items!.length < 1000)
  t.notOk((await sender.status({ type: 'PLAY' })).items)
  t.equal((await sender.ask({ type: 'STORE_SESSION' })).type, 'SESSION_STATE')
})

await t.test(
  'breaks are played before, within and after the content, and cannot be sought past',
  patient,
  async (t) => {
    const sender = await join(t)
    const breakClips = [
      { id: 'long', contentId: site.url('advert.mp4'), whenSkippable: 0 },
      { id: 'gone', contentId: site.url('gone.mp4') },
      { id: 'short', contentId: site.url('short.mp4') },
    ]
    const breaks = [
      { id: 'pre', position: 0, breakClipIds: ['long', 'gone'] },
      { id: 'mid', position: 30, breakClipIds: ['long'] },
      { id: 'late', position: 58, breakClipIds: ['short'] },
      { id: 'post', position: -1, breakClipIds: ['short'] },
    ]
    const loaded = await sender.status({ type: 'LOAD', media: film('film.mp4', { breaks, breakClips }) })
    t.has(loaded.breakStatus, { breakId: 'pre', breakClipId: 'long' })
    t.equal((await sender.ask({ type: 'SEEK', currentTime: 5 })).reason, 'NOT_SUPPORTED')
    await sender.status({ type: 'SKIP_AD' })
    await sender.hears('the film plays', (status) => isPlaying(status) && !status.breakStatus)
    t.has(await sender.status({ type: 'SEEK', currentTime: 57 }), { currentTime: 57, breakStatus: { breakId: 'mid' } })
    await sender.status({ type: 'SKIP_AD' })
    const last = await sender.hears('it ends', ({ idleReason }) => idleReason === 'FINISHED')
    const seen = sender.broadcasts().flatMap(({ breakStatus }) => breakStatus?.breakId ?? [])
    t.same([...new Set(seen)], ['pre', 'mid', 'late', 'post'])
    t.ok(last.media.breaks?.every(({ isWatched }) => isWatched))
  },
)

await t.test('a break within the stream is reported and skipped', patient, async (t) => {
  const sender = await join(t)
  const breaks = [{ id: 'in', position: 10, breakClipIds: ['x'], isEmbedded: true }]
  const media = film('film.mp4', { breaks, breakClips: [{ id: 'x', duration: 10, whenSkippable: 1 }] })
  t.has((await sender.status({ type: 'LOAD', media, currentTime: 12, autoplay: false })).breakStatus, { breakId: 'in' })
  const skipped = await sender.status({ type: 'SKIP_AD' })
  t.same([skipped.breakStatus, Math.round(skipped.currentTime)], [undefined, 20])
})

await t.test('a stored session resumes at its position, with its queue', patient, async (t) => {
  const sender = await join(t)
  const items = [...'abc'].map((x) => titled(x))
  await sender.status({ type: 'QUEUE_LOAD', items, startIndex: 1, repeatMode: 'REPEAT_ALL' })
  await sender.status({ type: 'SEEK', currentTime: 30, resumeState: 'PLAYBACK_PAUSE' })
  const { sessionState } = await sender.ask({ type: 'STORE_SESSION' })
  t.equal((await sender.status({ type: 'STOP' })).idleReason, 'CANCELLED')
  const resumed = await sender.status({ type: 'RESUME_SESSION', sessionState })
  t.has(resumed, { playerState: 'PAUSED', repeatMode: 'REPEAT_ALL', media: { metadata: { title: 'b' } } })
  t.same([titles(resumed), Math.round(resumed.currentTime)], ['abc', 30])
})

await t.test('what fails says why, and a malformed request leaves the film alone', patient, async (t) => {
  const sender = await join(t)
  const load = (media: unknown) => sender.ask({ type: 'LOAD', media })
  t.has(await load(film('gone.mp4')), { type: 'LOAD_FAILED', detailedErrorCode: 103 })
  t.equal((await sender.status()).idleReason, 'ERROR')
  t.has(await load(film('film.vtt')), { type: 'LOAD_FAILED', detailedErrorCode: 104 })
  for (const contentType of ['video/mp4', 'image/png'])
    t.has(await load({ contentId: `file://${site.folder}/film.mp4`, contentType }), { reason: 'CONTENT_FILTERED' })
  const [first, second] = await Promise.all([load(film('advert.mp4')), load(film('film.mp4'))])
  t.same([first.type, second.type], ['LOAD_CANCELLED', 'MEDIA_STATUS'])
  const deep = JSON.parse('['.repeat(40) + ']'.repeat(40))
  for (const [request, cause] of [
    [{ type: 'LOAD', media: { contentId: 5 } }, /LOAD.media.contentId must be text/],
    [{ type: 'LOAD' }, /no media/],
    [{ type: 'LOAD', media: {} }, /needs a contentUrl/],
    [{ type: 'LOAD', media: film('film.mp4', { customData: 'x'.repeat(20_000) }) }, /16384 bytes/],
    [{ type: 'SEEK', currentTime: 'soon' }, /must be a number/],
    [{ type: 'PAUSE', customData: deep }, /nested/],
    [{ type: 'PAUSE', mediaSessionId: -1 }, /over/],
    [{ type: 'QUEUE_UPDATE', currentItemId: -1 }, /no item -1/],
    [{ type: 'constructor' }, /no request of type/],
  ] as const)
    t.match(await sender.ask(request), { type: 'INVALID_REQUEST', customData: { message: cause } })
  t.has(await sender.hears('it plays on', isPlaying), { mediaSessionId: second.status[0].mediaSessionId })
})

await t.test('a live stream has no duration, and is stored without a position', patient, async (t) => {
  site.ffmpeg('-i film.mp4 -c copy -hls_time 2 -hls_flags omit_endlist live.m3u8')
  const sender = await join(t)
  await sender.status({ type: 'LOAD', media: film('live.m3u8'), currentTime: 0 })
  const status = await sender.hears('it plays', (status) => isPlaying(status) && status.liveSeekableRange)
  t.has(status.media, { streamType: 'LIVE', duration: null })
  t.notOk('currentTime' in (await sender.ask({ type: 'STORE_SESSION' })).sessionState.loadRequestData)
})

await t.test('the remote’s stop ends a session whose advertisement is still opening', patient, async (t) => {
  site.routes.set('/silent.mp4', () => {})
  const sender = await join(t)
  const breakClips = [{ id: 'x', contentId: site.url('silent.mp4') }]
  const media = film('film.mp4', { breakClips, breaks: [{ id: 'mid', position: 30, breakClipIds: ['x'] }] })
  await sender.status({ type: 'LOAD', media })
  await sender.status({ type: 'SEEK', currentTime: 40 })
  await tv.remote.press('MediaStop')
  t.equal((await sender.hears('it ends', ({ idleReason }) => idleReason)).idleReason, 'CANCELLED')
})
