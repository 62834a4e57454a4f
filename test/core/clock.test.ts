import t from 'tap'
import { Clock } from '../../runtime/core/clock.ts'
import { Port } from '../../runtime/core/port.ts'
import { SettingsStore } from '../../runtime/core/settings.ts'
import type { Settings } from '../../runtime/protocol/core.ts'
import type { LocalTimeOffset } from '../../runtime/protocol/tables.ts'

const HOUR_MS = 3_600_000
const NOW_MS = Date.UTC(2019, 2, 24, 12)
const WATCHED = 1

/** A clock, and stations 1 to 3 to tell it the time. */
function start({ trustsWallClock = false, hasCaptures = false, saved = {} as Settings, country = 'DE' } = {}) {
  const port = new Port(() => {})
  port.wallMs = trustsWallClock ? NOW_MS : 0
  const air = { id: '', multiplexes: hasCaptures ? [{ deliverySystem: 'dvb-t' as const, frequencyHz: 474e6 }] : [] }
  const clock = new Clock(port, { air, country, trustsWallClock }, new SettingsStore(port, saved), () => WATCHED)
  const announced = []
  clock.on('changed', () => announced.push(clock.view))
  function tell(route: number, aheadMs: number, offsets?: LocalTimeOffset[]) {
    const multiplex = {
      standard: 'dvb' as const,
      transportStreamId: route,
      services: [],
      scrambledPids: [],
      awaited: [],
    }
    port.emit('parser.multiplex', { route, multiplex })
    port.emit('parser.time', { route, utcMs: NOW_MS + aheadMs, offsets })
    return clock.nowMs - NOW_MS
  }
  return { port, clock, tell, announced }
}

t.test('the time is unknown until a broadcast tells it, and is then saved', async (t) => {
  const saved: Settings = {}
  const { clock, tell } = start({ saved })
  t.equal(clock.view.source, 'unknown')
  t.equal(tell(2, 0), 0)
  t.equal(clock.view.source, 'broadcast')
  t.equal(saved.lastKnownTimeMs, NOW_MS)
})

t.test('a restored time yields to the first broadcast time, however far off', async (t) => {
  const { clock, tell } = start({ saved: { lastKnownTimeMs: NOW_MS + 9000 * HOUR_MS } })
  t.same([clock.view.source, clock.nowMs], ['restored', NOW_MS + 9000 * HOUR_MS])
  t.same([tell(2, 0), clock.view.source], [0, 'broadcast'])
})

t.test('one station that is minutes out never moves the clock, even while it is watched', async (t) => {
  const { tell } = start()
  t.same([tell(2, 0), tell(WATCHED, 300_000), tell(WATCHED, 300_000), tell(3, 1000)], [0, 0, 0, 0])
})

t.test('two stations that agree overrule a wrong one that was heard first', async (t) => {
  const { tell } = start()
  t.same([tell(WATCHED, HOUR_MS), tell(2, 0), tell(3, 0), tell(WATCHED, HOUR_MS)], [HOUR_MS, HOUR_MS, 0, 0])
})

t.test('a trusted system clock counts as one station', async (t) => {
  const { clock, tell } = start({ trustsWallClock: true, saved: { lastKnownTimeMs: 5 } })
  t.same([tell(WATCHED, HOUR_MS), clock.view.source], [0, 'network'])
  t.same([tell(2, HOUR_MS), clock.view.source], [HOUR_MS, 'broadcast'])
})

t.test('among captures, any sets the clock but only the watched one corrects it', async (t) => {
  const { tell } = start({ trustsWallClock: true, hasCaptures: true })
  t.same([tell(2, HOUR_MS), tell(WATCHED, -HOUR_MS), tell(2, HOUR_MS)], [HOUR_MS, -HOUR_MS, -HOUR_MS])
})

t.test("a late time table moves nothing, and setting the system's clock moves only the offset", async (t) => {
  const { port, tell, announced } = start()
  t.same([tell(WATCHED, 0), tell(WATCHED, -1000)], [0, 0])
  port.wallMs = HOUR_MS
  tell(WATCHED, 0)
  t.same(
    announced.map(({ offsetMs }) => offsetMs),
    [NOW_MS, NOW_MS - HOUR_MS],
  )
})

t.test("a step of the system's clock is announced at the next message, with no time table", async (t) => {
  for (const hasHeard of [false, true]) {
    const { port, tell, announced } = start({ trustsWallClock: true, hasCaptures: true })
    if (hasHeard) tell(WATCHED, 0)
    announced.length = 0
    port.deliver({ monotonicMs: 5000, wallMs: NOW_MS + 5001, message: { type: 'wake' } })
    port.deliver({ monotonicMs: 6000, wallMs: NOW_MS + 6000 + HOUR_MS, message: { type: 'wake' } })
    t.match(announced, { length: 1, 0: { offsetMs: hasHeard ? -HOUR_MS : 0 } })
  }
})

t.test("the zone is that of the board's country, and keeps the change that has just passed", async (t) => {
  const [spring, autumn] = [Date.UTC(2019, 2, 31, 1), Date.UTC(2019, 9, 27, 1)]
  const { clock, tell } = start({ country: 'AT' })
  const austria = { country: 'AUT', region: 0, offsetMs: HOUR_MS, changeAtMs: spring, nextOffsetMs: 2 * HOUR_MS }
  tell(WATCHED, 0, [{ country: 'AUS', region: 0, offsetMs: 10 * HOUR_MS }])
  t.equal(clock.view.zone, undefined)
  tell(WATCHED, 0, [austria])
  const summer = { ...austria, offsetMs: 2 * HOUR_MS, changeAtMs: autumn, nextOffsetMs: HOUR_MS }
  for (const offsets of [[summer], [summer], undefined]) tell(WATCHED, spring - NOW_MS + HOUR_MS, offsets)
  t.same(clock.view.zone, {
    offsetMs: HOUR_MS,
    changes: [
      { atMs: spring, offsetMs: 2 * HOUR_MS },
      { atMs: autumn, offsetMs: HOUR_MS },
    ],
  })
})
