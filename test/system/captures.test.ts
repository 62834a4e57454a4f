import t from 'tap'
import { startTv } from '../../runtime/bench/index.ts'
import { capture, needsCaptures } from '../fixtures/captures.ts'
import { untilPictureMoves, untilShown } from '../fixtures/screen.ts'

t.test('a TV on real broadcasts', needsCaptures, async (t) => {
  const names = ['dvb-uk-bbc-news-subtitles', 'dvb-s-astra-two-services-epg', 'dvb-s-astra-scrambled-and-clear']
  const tv = await startTv({ captures: names.map(capture) })
  t.teardown(() => tv.stop())

  await t.test('finds every service once, though one is on two frequencies', async (t) => {
    t.same(
      (await tv.scan()).map(({ number, name, serviceId }) => [number, name, serviceId]),
      [
        ['1', 'BBC NEWS', 4352],
        ['2', 'CANAL+ DECALE', 8802],
        ['3', 'CNEWS', 8810],
        ['4', 'CANAL+ CINEMA', 8803],
      ],
    )
  })

  await t.test('starts on BBC News, with a moving picture', async (t) => {
    await t.resolves(untilPictureMoves(tv))
    await tv.remote.press('Info')
    await t.resolves(untilShown(tv, 'BBC NEWS'))
  })

  await t.test('goes to the next channel by remote key, and tells what is on', async (t) => {
    await tv.remote.press('ChannelUp')
    t.notOk((await untilShown(tv, 'CANAL+ DECALE')).includes('BBC NEWS'))
    await t.resolves(untilPictureMoves(tv))
    await tv.remote.press('Info')
    t.ok((await untilShown(tv, 'LE GROS JOURNAL')).includes('LES NOUVEAUX EXPLORATEURS'))
  })

  await t.test('says that a scrambled channel is scrambled', async (t) => {
    await t.rejects(tv.tune('4'), /scrambled/)
    await t.resolves(untilShown(tv, 'Scrambled channel'))
  })

  await t.test("gives apps the broadcast's time", async (t) => {
    await tv.tune('1')
    t.match((await tv.exec('console.log(new Date()); close()')).output, [/^2020-12-14T/])
  })
})
