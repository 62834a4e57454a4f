import t from 'tap'
import { limitDay, readDay, turnDay } from '../../runtime/sdk/ui/steps/calendar.ts'
import { capitalOf, columnsOf, KEY_PAGES, keyAt, moveCursor } from '../../runtime/sdk/ui/steps/key-layouts.ts'

t.test("a date's days and months go round, and a day that the month lacks becomes its last", async (t) => {
  t.equal(turnDay('2031-12-31', 'day', 1), '2031-12-01')
  t.equal(turnDay('2031-01-15', 'month', -1), '2031-12-15')
  t.equal(turnDay('2032-01-31', 'month', 1), '2032-02-29')
  t.equal(turnDay('2032-02-29', 'year', 1), '2033-02-28')
  t.equal(turnDay('2100-02-01', 'day', -1), '2100-02-28')
})

t.test('a date stays within its limits', async (t) => {
  t.equal(turnDay('2031-06-10', 'year', 1, undefined, '2032-01-05'), '2032-01-05')
  t.equal(limitDay('1999-01-01', '2000-03-04'), '2000-03-04')
  t.equal(turnDay('9999-01-01', 'year', 1), '9999-01-01')
})

t.test('what is no date is refused by name', async (t) => {
  for (const text of ['', '2031-02-29', '2031-13-01', '24.12.2031']) t.throws(() => readDay(text), /is not a date/)
})

t.test('every row of a keyboard page is as wide as the first, so the cursor can reach every key', async (t) => {
  for (const rows of Object.values(KEY_PAGES))
    t.same(new Set(rows.map((row) => columnsOf([row]))), new Set([columnsOf(rows)]))
})

t.test('the cursor crosses a wide key in one move, keeps its column over it, and leaves at the edges', async (t) => {
  const rows = KEY_PAGES.letters
  const onSpace = { row: 4, column: 4 }
  t.has(keyAt(rows, onSpace), { key: { command: 'space' } })
  t.same(moveCursor(rows, onSpace, 'ArrowRight'), { row: 4, column: 6 })
  t.same(moveCursor(rows, onSpace, 'ArrowUp'), { row: 3, column: 4 })
  t.equal(moveCursor(rows, onSpace, 'ArrowDown'), undefined)
  t.equal(moveCursor(rows, { row: 0, column: 0 }, 'ArrowLeft'), undefined)
})

t.test('shift never makes two letters of one', async (t) => {
  t.same(['ä', 'ß', '7'].map(capitalOf), ['Ä', 'ß', '7'])
})
