import t from 'tap'
import { FakeTv } from './harness/fake-tv.ts'

const HOUR_MS = 3_600_000

async function twoMultiplexes() {
  const tv = await FakeTv.watching()
  await tv.tune('Three')
  await tv.awaitPicture()
  const tellTime = async (megahertz: number, aheadMs: number) => {
    tv.tell('parser.time', { route: tv.tuners.routeAt(megahertz), utcMs: tv.time.wallMs + aheadMs })
    await tv.time.pass(1000)
  }
  return { tv, tellTime, offsets: () => tv.viewer.heard('clock').map(({ offsetMs }) => offsetMs) }
}

t.test('any multiplex sets the clock, but only the watched one corrects it', async (t) => {
  const { tellTime, offsets } = await twoMultiplexes()
  await tellTime(474, HOUR_MS)
  await tellTime(490, -HOUR_MS)
  await tellTime(474, HOUR_MS)
  t.same(offsets(), [0, HOUR_MS, -HOUR_MS])
})

t.test('a time table that is a second late does not move the clock', async (t) => {
  const { tellTime, offsets } = await twoMultiplexes()
  await tellTime(490, HOUR_MS)
  await tellTime(490, HOUR_MS - 1000)
  t.same(offsets(), [0, HOUR_MS])
})

t.test("apps keep broadcast time when the system's clock is set", async (t) => {
  const { tv, tellTime, offsets } = await twoMultiplexes()
  await tellTime(490, HOUR_MS)
  tv.time.wallOffsetMs += HOUR_MS
  await tellTime(490, 0)
  t.same(offsets(), [0, HOUR_MS, 0])
})
