import fc from 'fast-check'
import { setImmediate as nextTurn } from 'node:timers/promises'
import t from 'tap'
import { emit, fireTimers, focus, nodeCount, press, sent, values } from './stage.ts'

const ui = await import('../../../runtime/sdk/ui/index.ts')
const { createElement: h, FocusGroup, Grid, List, Page, Stack, ThemeProvider } = ui

const item = (label: string, props = {}) => h(ui.Focusable, { key: label, label, ...props })
const row = (labels: string[], props = {}) =>
  h(
    FocusGroup,
    { direction: 'row', ...props },
    labels.map((label) => item(label)),
  )
const numbered = (index: number) => item(`${index}`)
const listOf = (labels: string[], props = {}) =>
  h(List, {
    count: labels.length,
    itemSize: 60,
    keyOf: (at) => labels[at],
    renderItem: (at) => item(labels[at]),
    ...props,
  })

async function show(element: Parameters<typeof ui.render>[0]) {
  ui.render(element)
  await nextTurn()
  return focus().join(' and ')
}

async function clear() {
  await show(null)
  sent.frames.length = sent.changes.length = 0
}

t.beforeEach(clear)

t.test('arrows follow the groups, stop at the edges, and return to where a group was left', async (t) => {
  t.equal(await show([row(['a', 'b', 'c']), item('off', { disabled: true }), row([]), row(['x', 'y'])]), 'a')
  t.equal(await press('Left Up Right Right Right'), 'c')
  t.equal(await press('Down'), 'x')
  t.equal(await press('Up'), 'c')
})

t.test('a grid keeps its column, and reaches a short last line', async (t) => {
  for (const grid of [
    row([...'01234'], { columns: 3 }),
    h(Grid, { count: 5, columns: 3, itemSize: 99, renderItem: numbered }),
  ]) {
    await show(grid)
    t.equal(await press('Right Right Right'), '2')
    t.equal(await press('Down'), '4')
    t.equal(await press('Up'), '1')
  }
})

t.test('right to left, Left leads on and the row slides the other way', async (t) => {
  const list = h(List, { direction: 'row', count: 99, itemSize: 200, renderItem: numbered })
  await show(h(ThemeProvider, { language: 'ar' }, row(['a', 'b']), list))
  t.equal(await press('Left'), 'b')
  t.equal(await press('Down Left Left'), '2')
  t.same(values('translateX'), [400])
})

t.test('a trap takes the focus, keeps it, and gives it back', async (t) => {
  await show([row(['a', 'b'])])
  await press('Right')
  t.equal(await show([row(['a', 'b']), row(['yes', 'no'], { trap: true })]), 'yes')
  t.equal(await press('Up Right Right Up'), 'no')
  t.equal(await show([row(['a', 'b'])]), 'b')
})

t.test('when the focused item is removed, a neighbour has the focus, or else the parent', async (t) => {
  for (const build of [row, listOf]) {
    const page = (labels: string) => h(Page, { title: 'Films' }, build([...labels], { direction: 'row' }))
    await clear()
    await show(page('abcd'))
    await press('Right')
    t.equal(await show(page('zyabcd')), 'b', 'others that come do not move it')
    t.equal(await show(page('zyacd')), 'c')
    t.equal(await show(page('zy')), 'y')
    t.equal(await show(page('')), 'Films')
    t.equal(await show(page('q')), 'q')
    t.same(
      sent.frames.filter((frame) => frame.length !== 1),
      [],
    )
  }
})

t.test('while a key is held, every frame has exactly one highlight', async (t) => {
  await show(h(List, { direction: 'row', count: 10_000, itemSize: 200, renderItem: numbered }))
  const held = () => press('Right', { isRepeat: true })
  for (let repeat = 0; repeat < 50; repeat++) await held()
  await Promise.all(Array.from({ length: 50 }, held))
  t.same(focus(), ['100'], 'even a burst loses no key')
  t.same(
    sent.frames.filter((frame) => frame.length !== 1),
    [],
  )
})

t.test('a covered list never writes its stale selection, and returns to the shared one', async (t) => {
  let [shared, stack] = [0, undefined as ReturnType<typeof ui.useStack>]
  function Guide({ channels }: { channels: string }) {
    stack = ui.useStack()
    return listOf([...channels], { index: shared, onIndexChange: (index: number) => (shared = index) })
  }
  const guide = (channels: string) => show(h(Stack, null, h(Guide, { channels })))
  await guide('ABC')
  t.equal(await press('Down'), 'B')
  stack.push(item('watching'))
  await guide('ABC')
  shared = 2
  await guide('ABC')
  await guide('CAB')
  t.equal(shared, 2)
  await guide('ABC')
  t.equal(await press('GoBack'), 'C')
})

t.test('Back goes to the newest handler of the top screen, and a covered screen hears no keys', async (t) => {
  const heard: string[] = []
  function Second() {
    const [isOpen, setOpen] = ui.useState(true)
    ui.useBack(isOpen ? () => setOpen(false) : null)
    return item(isOpen ? 'open' : 'closed')
  }
  function First() {
    const stack = ui.useStack()
    ui.useKey((key) => heard.push(key))
    return [item('a'), item('b', { onSelect: () => stack.push(h(Second, null)) })]
  }
  await show(h(Stack, { onExit: () => heard.push('exit') }, h(First, null)))
  t.equal(await press('Down Enter'), 'open')
  t.equal(await press('GoBack', { isRepeat: true }), 'open')
  t.equal(await press('Info GoBack'), 'closed')
  t.equal(await press('GoBack'), 'b')
  t.same(heard.splice(0), ['ArrowDown', 'Enter'])
  await press('GoBack')
  t.ok(heard.includes('exit'))
})

t.test('a held Enter selects once, or is a long press and no selection', async (t) => {
  const done: string[] = []
  const onSelect = () => done.push('select')
  await show([item('plain', { onSelect }), item('both', { onSelect, onLongPress: () => done.push('long') })])
  for (const label of ['plain', 'both']) {
    t.same(focus(), [label])
    await press('Enter')
    for (const isLongPress of [false, true, false]) await press('Enter', { isRepeat: true, isLongPress })
    await press('Down')
  }
  await press('Enter Up')
  t.same(done, ['select', 'long', 'select'])
})

t.test('a list of 10,000 costs what one of 50 does, and a move renders two items, and a new one later', async (t) => {
  async function cost(count: number) {
    await clear()
    const rendered = new Set<number>()
    const renderItem = (at: number) => item(`${at}`, { children: () => void rendered.add(at) })
    await show(h(List, { count, itemSize: 60, height: 300, index: 20, renderItem }))
    rendered.clear()
    sent.changes.length = 0
    await press('Down')
    t.same([...rendered].sort(), [20, 21])
    await fireTimers()
    return { rendered: [...rendered].sort(), nodes: nodeCount(), changes: sent.changes.length }
  }
  const large = await cost(10_000)
  t.same(large.rendered, [20, 21, 24])
  t.same(large, await cost(50))
})

t.test('a list passes over headings, and jumps when its index is changed', async (t) => {
  const renderItem = (at: number) => (at % 3 ? numbered(at) : h(ui.Label, null, 'Heading'))
  const list = (index: number) => h(List, { count: 9000, itemSize: (at) => (at % 3 ? 60 : 30), index, renderItem })
  t.equal(await show(list(0)), '1')
  t.equal(await press('Up Down Down'), '4')
  t.equal(await show(list(8000)), '8000')
})

t.test('random keys and changes of data never leave a frame without exactly one focus', async (t) => {
  const labels = fc.shuffledSubarray([...'abcdefghijklmnopqrstuvwxyz'])
  const few = fc.shuffledSubarray([...'1234'])
  const data = fc.record({
    tabs: few,
    rows: fc.array(labels, { maxLength: 6 }),
    grid: labels,
    dialog: fc.option(few, { freq: 2 }),
    isOff: fc.boolean(),
  })
  const key = fc.constantFrom('Up', 'Down', 'Down', 'Left', 'Right', 'Right', 'Enter', 'GoBack')
  type Data = typeof data extends fc.Arbitrary<infer Value> ? Value : never
  function Screen({ tabs, rows, grid, dialog, isOff }: Data) {
    const stack = ui.useStack()
    const onKey = (name: string) => name === 'Enter' && stack.push(h(Page, { title: 'More' }, row(tabs)))
    return h(
      Page,
      { title: 'Home' },
      row(tabs, { disabled: isOff }),
      h(List, {
        count: rows.length,
        itemSize: 200,
        renderItem: (at) => listOf(rows[at], { direction: 'row', itemSize: 300 }),
      }),
      h(Grid, {
        count: grid.length,
        columns: 4,
        itemSize: 200,
        keyOf: (at) => grid[at],
        renderItem: (at) => item(grid[at], { onKey }),
      }),
      dialog && row(dialog, { trap: true, label: 'Dialog' }),
    )
  }
  const steps = fc.array(fc.oneof({ arbitrary: key, weight: 5 }, { arbitrary: data, weight: 1 }), {
    minLength: 60,
    maxLength: 60,
  })
  const property = fc.asyncProperty(data, steps, async (first, rest) => {
    await clear()
    for (const step of [first, ...rest]) {
      await (typeof step === 'string' ? press(step) : show(h(Stack, null, h(Screen, step))))
      if (step !== 'Down') await fireTimers()
    }
    return sent.frames.length > 0 && sent.frames.every((frame) => frame.length === 1)
  })
  await t.resolves(fc.assert(property, { seed: 8, numRuns: 30, endOnFailure: true }))
})

t.test("strings, formats and sizes follow the viewer's preferences as they change", async (t) => {
  const useStrings = ui.defineStrings({ en: { free: 'free', left: 'left' }, de: { free: 'frei' } })
  function Status() {
    const [{ free, left }, format] = [useStrings(), ui.useFormat()]
    const date = new Date(2026, 2, 29, 9, 5)
    const times = [format.date(date), format.day(date, new Date(2026, 2, 28, 23, 59)), format.time(date)]
    const amounts = [format.duration(5_400_000), format.position(3_723_000), format.bytes(1.5e9), format.bytes(999_900)]
    return h(ui.Label, null, [...times, ...amounts, free, left].join('|'))
  }
  await show(h(Status, null))
  t.same(values('text'), ['Sun 29 Mar|Tomorrow|09:05|1 h 30 min|1:02:03|1.5 GB|1 MB|free|left'])
  await emit('preferences', { language: 'de', largeText: true, highContrast: true })
  t.same(values('text'), ['So., 29. März|Morgen|09:05|1 Std. 30 Min.|1:02:03|1,5 GB|1 MB|frei|left'])
  t.same([values('size'), values('color')], [[28], ['#ffffff']])
})
