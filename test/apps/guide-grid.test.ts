import t from 'tap'
import { cellAt, cellsOf } from '../../apps/guide/cells.ts'
import { moveCursor, ROWS, type Cursor, type Move } from '../../apps/guide/cursor.ts'
import { Listings } from '../../apps/guide/listings.ts'
import { MINUTE_MS, slotOf, SLOT_MS, SPAN_MS } from '../../apps/guide/timeline.ts'

process.env.TZ = 'Europe/Berlin'

const HOUR_MS = 60 * MINUTE_MS
const NOW_MS = Date.parse('2019-03-30T20:10+01:00')
const BOUNDS = { rows: 2000, nowMs: NOW_MS }
const wallOf = (timeMs: number) => new Date(timeMs).toLocaleString('sv').slice(0, 16)
const cursorAt = (timeMs: number): Cursor => ({ row: 0, top: 0, timeMs, startMs: slotOf(timeMs) })
const turn = () => new Promise(setImmediate)

function scheduleOf(minutes: number[]) {
  let startTime = slotOf(NOW_MS)
  return minutes.map((length) => {
    const duration = length * MINUTE_MS
    return { startTime: (startTime += duration) - duration, duration }
  })
}

t.test('a jump by a day keeps the time on the wall across both changes of the clocks', async (t) => {
  const spring = moveCursor(cursorAt(NOW_MS), { type: 'day', by: 1 }, BOUNDS)
  t.same([wallOf(spring.timeMs), wallOf(spring.startMs)], ['2019-03-31 20:10', '2019-03-31 20:00'])
  t.equal(spring.timeMs - NOW_MS, 23 * HOUR_MS)
  t.same(moveCursor(spring, { type: 'day', by: -1 }, BOUNDS), cursorAt(NOW_MS))
  const nowMs = Date.parse('2019-10-26T23:45+02:00')
  const autumn = moveCursor(cursorAt(nowMs), { type: 'day', by: 1 }, { rows: 1, nowMs })
  t.same([wallOf(autumn.timeMs), autumn.timeMs - nowMs], ['2019-10-27 23:45', 25 * HOUR_MS])
})

t.test('the ruler leaves out the hour that the clocks skip', async (t) => {
  const startMs = slotOf(Date.parse('2019-03-31T01:20+01:00'))
  const marks = [0, 1, 2, 3].map((slot) => wallOf(startMs + slot * SLOT_MS).slice(11))
  t.same(marks, ['01:00', '01:30', '03:00', '03:30'])
})

t.test('overlaps, empty programmes and gaps leave one cell for each instant', async (t) => {
  const programs = [0, 10, 5, 10, 12, 0, 30, 5].flatMap((startTime, at, all) =>
    at % 2 ? [] : { startTime, duration: all[at + 1] },
  )
  t.same(
    cellsOf(programs).map(({ endMs, program }) => [endMs, Boolean(program)]),
    [0, 10, 15, 30, 35, Infinity].map((endMs) => [endMs, [10, 15, 35].includes(endMs)]),
  )
})

t.test('right and left reach every programme in turn, however short or long', async (t) => {
  const programs = scheduleOf([30, 1, 2, 400, 5, 90, 120, 60, 3, 45])
  const cells = cellsOf(programs)
  let cursor = cursorAt(NOW_MS)
  function walk(by: 1 | -1) {
    const seen = new Set<unknown>()
    for (let press = 0; press < (by > 0 ? 40 : 60); press++) {
      const from = cellAt(cells, cursor.timeMs)
      if (from.program) seen.add(from.program)
      cursor = moveCursor(cursor, { type: 'step', by, from }, BOUNDS)
    }
    return [...seen]
  }
  t.same(walk(1), programs)
  t.same(walk(-1), programs.toReversed())
  t.same(cursor, cursorAt(NOW_MS))
})

t.test('no run of moves takes the cursor out of view or into the past', async (t) => {
  let seed = 8
  const random = (below: number) => (seed = (seed * 48_271) % 0x7fffffff) % below
  const cells = cellsOf(scheduleOf(Array.from({ length: 300 }, () => 1 + random(200))))
  const strays: Cursor[] = []
  for (const rows of [1, 5, 7, 2000]) {
    let cursor = cursorAt(NOW_MS)
    for (let press = 0; press < 2000; press++) {
      const by = random(2) ? 1 : -1
      const type = (['step', 'row', 'page', 'day'] as const)[random(4)]
      const move: Move = { type, by, from: cellAt(cells, cursor.timeMs) }
      const nowMs = NOW_MS + press * MINUTE_MS
      const { row, top, timeMs, startMs } = (cursor = moveCursor(cursor, move, { rows, nowMs }))
      const isOnRow = top >= 0 && row >= top && row < Math.min(rows, top + ROWS)
      if (!isOnRow || timeMs < Math.max(nowMs, startMs) || timeMs >= startMs + SPAN_MS) strays.push(cursor)
    }
  }
  t.same(strays, [])
})

t.test('a held key fetches only the first view and the last, and old rows are forgotten', async (t) => {
  const asked: number[][] = []
  const listings = new Listings(
    async (channels: number[]) => (asked.push(channels), channels.map(() => scheduleOf([60]))),
    () => {},
  )
  for (let top = 0; top < 2000; top++) listings.want([top, top + 1], NOW_MS)
  await turn()
  t.same(asked.flat(), [0, 1, 1999, 2000])
  for (let top = 100; top < 200; top++) {
    listings.want([top, top + 1], NOW_MS)
    await turn()
  }
  t.same(asked.at(-1), [200], 'a row that is known is not fetched again')
  t.same([listings.cells(0, NOW_MS), listings.cells(200, NOW_MS)?.length], [undefined, 3])
})

t.test('a fetch that fails is named, and the next one mends it', async (t) => {
  const answers = [() => Promise.reject(new Error('The core has restarted')), () => Promise.resolve([[]])]
  const listings = new Listings(
    () => answers.shift()(),
    () => {},
  )
  listings.want([1], NOW_MS)
  await turn()
  t.equal(listings.error?.message, 'The core has restarted')
  listings.want([1], NOW_MS)
  await turn()
  t.same([listings.error, listings.cells(1, NOW_MS)?.length], [null, 1])
})
