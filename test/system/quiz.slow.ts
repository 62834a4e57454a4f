// The demo's red-button quiz, on a whole TV.

import t from 'tap'
import { startTv } from '../../runtime/bench/index.ts'
import { untilPictureMoves, untilShown } from '../fixtures/screen.ts'
import { until } from '../fixtures/until.ts'

t.setTimeout(5 * 60_000)
const patient = { timeout: 120_000 }

const INVITATION = 'Press red to play'
const TITLE = 'Hopscotch Quiz'
/** Each question's right answer. */
const KEYS = { Saturn: 'ColorF2Yellow', Three: 'ColorF1Green', 'A joey': 'ColorF3Blue' }

const tv = await startTv()
t.teardown(() => tv.stop())
await tv.scan()

const untilGone = (text: string) => until(`"${text}" has gone`, async () => !(await tv.screen.text()).includes(text))

/** Gives the right answer and its key, while there is time to press it. */
async function nextQuestion() {
  const found = await until('a question is asked', async () => {
    const shown = await tv.screen.text()
    const isFresh = shown.some((text) => /^[4-6] s left$/.test(text))
    return isFresh && Object.entries(KEYS).find(([answer]) => shown.includes(answer))
  })
  return found as [answer: string, key: string]
}

await t.test('the quiz starts from the carousel, and opens at the red button', patient, async (t) => {
  await tv.tune(7)
  t.notOk((await untilShown(tv, INVITATION)).toString().includes(TITLE))
  await tv.remote.press('ColorF0Red')
  t.match((await untilShown(tv, TITLE)).toString(), 'Score 0 of 0')
})

await t.test('stream events ask the questions and tell the answers', patient, async (t) => {
  const [first, key] = await nextQuestion()
  await tv.remote.press(key)
  t.match((await untilShown(tv, 'Correct!')).toString(), 'Score 1 of 1')
  t.same(await tv.screen.focus(), [`${first} Right answer`])
  const [second] = await nextQuestion()
  t.not(second, first)
  await tv.remote.press('ColorF0Red')
  t.match((await untilShown(tv, 'Not this time')).toString(), 'Score 1 of 2')
})

await t.test('Back returns to the programme, and the score is kept', patient, async (t) => {
  await tv.remote.press('GoBack')
  await untilGone(TITLE)
  await untilPictureMoves(tv)
  await tv.remote.press('ColorF0Red')
  t.match((await untilShown(tv, TITLE)).toString(), 'Score 1 of 2')
})

await t.test('a change of channel ends it, and it starts afresh on return', patient, async (t) => {
  await tv.remote.press('ChannelDown')
  await untilShown(tv, 'Lantern Films')
  await untilGone(TITLE)
  await tv.remote.press('ChannelUp')
  await untilShown(tv, INVITATION)
  await tv.remote.press('ColorF0Red')
  t.match((await untilShown(tv, TITLE)).toString(), 'Score 0 of 0')
})

await t.test("another app can ask for the channel's sections", patient, async (t) => {
  const source = `
    import { filterSections, getChannel } from 'yagi:broadcast'
    const pat = await new Promise((resolve, reject) => filterSections({ pid: 0, tableId: 0 }, resolve).catch(reject))
    console.log((await getChannel()).name, 'is in transport stream', pat[4])
    close()`
  t.same((await tv.exec(source, { grant: 'tv' })).output, ['Hopscotch is in transport stream 3'])
})
