import t from 'tap'
import { startTv } from '../../runtime/bench/index.ts'
import { matchPicture } from '../fixtures/pictures.ts'
import { untilShown } from '../fixtures/screen.ts'
import { until } from '../fixtures/until.ts'

t.setTimeout(300_000)
const tv = await startTv()
t.teardown(() => tv.stop())

const [UP, DOWN, LEFT, RIGHT, OK, BACK] = [
  'ArrowUp',
  'ArrowDown',
  'ArrowLeft',
  'ArrowRight',
  'Enter',
  'GoBack',
] as const
const times = (count: number, key: string): string[] => Array<string>(count).fill(key)

/** Presses the keys, and waits until the one focus has a label that starts so. */
async function go(keys: string[], label: string): Promise<void> {
  for (const key of keys) await tv.remote.press(key)
  await until(`the focus is on "${label}"`, async () => {
    const focus = await tv.screen.focus()
    return focus.length === 1 && focus[0]?.startsWith(label)
  })
}

/** Once pictures have loaded and nothing slides. */
async function stillScreen(): Promise<Buffer> {
  let last: Buffer = Buffer.alloc(0)
  let repeats = 0
  await until('the screen is still', async () => {
    const next = await tv.screen.capture()
    repeats = next.equals(last) ? repeats + 1 : 0
    last = next
    return repeats === 2
  })
  return last
}

async function reopen(): Promise<void> {
  await until('the gallery is open', async () => {
    await tv.launch('gallery')
    return (await tv.screen.focus()).length > 0
  })
}

await reopen()

await t.test('a row keeps its place while it is out of view, and Back returns to the headers', async (t) => {
  await go([], 'Many rows')
  await go([OK, RIGHT], 'Northern Harbour')
  await matchPicture(t, await stillScreen(), 'gallery-browse')
  await go(times(6, DOWN), 'A row that failed, The server did not answer')
  t.notOk((await tv.screen.text()).includes('Featured'))
  await go(times(6, UP), 'Northern Harbour')
  await go([BACK], 'Many rows')
})

await t.test('a grid of 10,000 builds a screenful, and has its focus again after the details', async (t) => {
  await go([DOWN, DOWN, RIGHT, ...times(20, DOWN)], 'Hidden Crossing, #61')
  t.ok((await tv.screen.text()).filter((text) => text.startsWith('#')).length <= 18)
  await go([OK], 'Play')
  await matchPicture(t, await stillScreen(), 'gallery-details')
  await go([BACK], 'Hidden Crossing, #61')
  await go([BACK], '10,000 cards')
})

await t.test('the playback controls seek, and follow the media keys', async (t) => {
  await go([DOWN, RIGHT, DOWN, OK], 'Play')
  await go([UP, RIGHT, RIGHT, 'MediaRewind'], 'Position')
  await untilShown(tv, '13:10')
  await matchPicture(t, await stillScreen(), 'gallery-playback')
  await go([DOWN, 'MediaPlayPause'], 'Pause')
  await go([], 'Silent Ridge')
  await go([OK], 'Pause')
  await go([BACK], 'Playback controls')
})

await t.test('search follows the typing, and says when it finds nothing', async (t) => {
  await go([DOWN, OK, RIGHT, OK], 'b')
  await untilShown(tv, 'Amber Passage')
  await matchPicture(t, await stillScreen(), 'gallery-search')
  await go([OK], 'b')
  await untilShown(tv, 'Nothing found')
  await go([BACK, BACK], 'More screens')
})

await t.test('the headers pass over dividers and sections, and bad images have placeholders', async (t) => {
  await go([DOWN], 'Widgets')
  await go(times(4, DOWN), 'Images')
  await matchPicture(t, await stillScreen(), 'gallery-images')
})

await t.test('right to left, the arrows are mirrored with the screen', async (t) => {
  await go([DOWN, DOWN, RIGHT, OK, DOWN, OK, DOWN, OK, DOWN, OK], 'Linksläufig')
  await go([RIGHT, ...times(10, UP), LEFT, LEFT], 'Northern Harbour')
  await matchPicture(t, await stillScreen(), 'gallery-mirrored')
})

await t.test('random keys always leave exactly one focus', async (t) => {
  const keys = [UP, DOWN, DOWN, DOWN, LEFT, LEFT, RIGHT, RIGHT, OK, OK, BACK]
  const visited = new Set<string>()
  let seed = 8
  for (let count = 0; count < 400; count++) {
    seed = (seed * 48_271) % 2_147_483_647
    const key = keys[seed % keys.length] ?? OK
    await tv.remote.press(key)
    // Back on the headers closes the gallery.
    if (key === BACK) await reopen()
    const focus = await tv.screen.focus()
    if (focus.length !== 1) return t.fail(`key ${count}, ${key}, left the focus on ${JSON.stringify(focus)}`)
    visited.add(focus.join())
  }
  t.ok(visited.size > 20, 'the run got around')
})
