// Recordings of services other than clear TV, and the tuner question, on whole TVs.

import t from 'tap'
import { capture, needsCaptures } from '../fixtures/captures.ts'
import { pixels, untilPictureMoves, untilShown } from '../fixtures/screen.ts'
import { until } from '../fixtures/until.ts'
import { RecordingTv, ffprobe, framesOf } from './recording-tv.ts'

t.setTimeout(5 * 60_000)
const patient = { timeout: 120_000 }

async function codecsOf(path: string): Promise<string[]> {
  const { streams } = await ffprobe<{ streams: { codec_name?: string }[] }>(path, '-show_streams')
  return streams.flatMap((stream) => stream.codec_name ?? [])
}

function yellowPixelsOf(rgba: Buffer): number {
  return rgba.filter((red, at) => at % 4 === 0 && red > 200 && rgba[at + 1] > 200 && rgba[at + 2] < 60).length
}

await t.test('radio is recorded, played and sought', patient, async (t) => {
  const set = await RecordingTv.start(t)
  const { tv } = set
  const position = async () => (await tv.call('playback.get', { session: 0 })).positionMs
  await set.record('701')
  await tv.call('playback.play', { recording: set.id })
  await until('it plays', async () => (await position()) > 3000)
  await tv.call('playback.seek', { session: 0, positionMs: 0 })
  await until('it is back at the start', async () => (await position()) < 2000)
  await until('it plays again', async () => (await position()) > 2000)
  t.match(await tv.call('sessions.list', {}), [{ recording: set.id, unavailable: 'audio-only' }])
  t.equal((await codecsOf(set.path)).length, 1)
})

await t.test(
  'a scrambled service is recorded clear, and plays without the module',
  { ...patient, ...needsCaptures },
  async (t) => {
    const cam = { controlWords: { 257: '0123456789ABCDEFFEDCBA9876543210' } }
    const set = await RecordingTv.start(t, { captures: [capture('scrambled/cissa')], cam })
    await set.record()
    t.notOk((await set.tv.call('recordings.stop', { recording: set.id })).fault)
    t.ok((await framesOf(set.path)).length >= 45, 'ffprobe finds its pictures')
    await set.tv.cam.remove()
    await set.tv.call('playback.play', { recording: set.id })
    await t.resolves(set.awaitMotion())
  },
)

await t.test("a real broadcast's subtitles are recorded and shown", { ...patient, ...needsCaptures }, async (t) => {
  const set = await RecordingTv.start(t, { captures: [capture('dvb-uk-bbc-news-subtitles')] })
  const { tv } = set
  await set.book(undefined, 0)
  await until('the capture has come round', async () => ((await set.entry())?.durationMs ?? 0) > 8000)
  await tv.call('recordings.stop', { recording: set.id })
  t.ok((await codecsOf(set.path)).includes('dvb_subtitle'))
  await tv.call('playback.play', { recording: set.id })
  await set.awaitMotion()
  await tv.remote.press('Subtitle')
  await until('a subtitle is shown', async () => yellowPixelsOf(await pixels(tv, [0, 400, 1280, 130])) > 500)
  t.match(await tv.call('sessions.list', {}), [{ recording: set.id }])
})

await t.test('the tuner question is seen and answered over another app', patient, async (t) => {
  const set = await RecordingTv.start(t, { tuners: 1 })
  const { tv } = set
  const source = `import { render, Text, createElement } from 'yagi:ui'
    render(createElement(Text, { size: 60 }, 'A game'))`
  tv.exec(source, { grant: ['tv'] }).catch(() => {})
  await untilShown(tv, 'A game')
  await set.book('4')
  t.ok((await untilShown(tv, 'A recording needs the tuner')).includes('A game'))
  await tv.remote.press('ArrowDown')
  await tv.remote.press('Enter')
  await until('it is declined', async () => (await set.entry())?.fault === 'no-tuner')
  await until('the question has gone', async () => (await tv.screen.text()).join() === 'A game')
  await t.resolves(untilPictureMoves(tv))
})
