import t from 'tap'
import { CHANNELS } from '../../../runtime/bench/demo/line-up.ts'
import { nowAndNext } from '../../../runtime/bench/demo/schedule.ts'
import { startTv } from '../../../runtime/bench/index.ts'
import { until } from '../../fixtures/until.ts'

t.setTimeout(120_000)
// The pay channel needs a module, unless it happens to be in its free preview.
const tv = await startTv({ cam: {} })
t.teardown(() => tv.stop())
const inOrder = CHANNELS.toSorted((a, b) => a.number - b.number)

await t.test('a scan finds every channel under its number', async (t) => {
  t.same(
    (await tv.scan()).map(({ number, name }) => [number, name]),
    inOrder.map(({ number, name }) => [String(number), name]),
  )
})

// One channel for each video codec, and radio.
for (const channel of inOrder.filter(({ number }) => [1, 5, 8, 703].includes(number)))
  await t.test(`${channel.name} plays, and the banner says what is on now and next`, async (t) => {
    await tv.tune(channel.number)
    const shown = until('the banner names both programmes', async () => {
      const text = await tv.screen.text()
      if (!text.includes('Next')) await tv.remote.press('Info')
      return nowAndNext(channel, Date.now()).every(({ title }) => text.includes(title))
    })
    await t.resolves(shown)
  })
