import t from 'tap'
import { startTv, type Tv, type TvOptions } from '../../runtime/bench/index.ts'
import { matchPicture } from '../fixtures/pictures.ts'
import { isBlack, pixels, untilPictureMoves, untilShown } from '../fixtures/screen.ts'
import { until } from '../fixtures/until.ts'

t.setTimeout(5 * 60_000)

async function watching(options?: TvOptions) {
  const tv = await startTv(options)
  t.teardown(() => tv.stop())
  await tv.tune(1)
  await untilShown(tv, 'Yagi One')
  return tv
}

async function press(tv: Tv, ...keys: string[]) {
  for (const key of keys) await tv.remote.press(key)
}

async function choose(tv: Tv, start: string) {
  await until(`"${start}" has the focus`, async () => {
    if ((await tv.screen.focus())[0]?.startsWith(start)) return true
    await press(tv, 'ArrowDown')
  })
  await press(tv, 'Enter')
}

function untilWatching(tv: Tv, ...numbers: string[]) {
  return until(`the channels are ${numbers.join(' and ')}`, async () => {
    const [main] = await tv.call('sessions.list', {})
    const text = await tv.screen.text()
    const small = text.flatMap((line) => /^(\d+) {2}\S/.exec(line)?.[1] ?? [])
    return String([main?.channel?.number, ...small]) === String(numbers) && !text.includes('Tuning…')
  })
}

await t.test('the menus choose channels, tracks and a second picture', async (t) => {
  const tv = await watching()
  await press(tv, 'TV')
  t.same(await tv.screen.focus(), ['1, Yagi One, selected'])
  await choose(tv, '2,')
  await untilWatching(tv, '2')
  await press(tv, 'ColorF2Yellow')
  await choose(tv, 'Last channel, Yagi One')
  await untilWatching(tv, '1')

  await press(tv, 'ColorF2Yellow')
  await matchPicture(t, await tv.screen.capture(), 'live-tv-options', {
    ignore: [
      [0, 0, 72, 720],
      [0, 0, 1280, 44],
      [518, 0, 762, 720],
      [0, 540, 1280, 180],
    ],
  })
  await choose(tv, 'Audio, English')
  await choose(tv, 'English, selected')
  await untilShown(tv, 'Audio: ENG')

  await press(tv, 'PinPToggle')
  await choose(tv, '5,')
  await untilWatching(tv, '1', '5')
  t.notOk(isBlack(await pixels(tv, [880, 60, 300, 160])))
  await press(tv, 'PinPSwap')
  await untilWatching(tv, '5', '1')
  await press(tv, 'GoHome', 'GoHome')
  await untilWatching(tv, '5')
  await untilPictureMoves(tv)

  await tv.call('preferences.set', { language: 'de' })
  await press(tv, 'ColorF2Yellow')
  t.ok((await tv.screen.text()).includes('Bild im Bild'))

  const keys = ['ArrowUp', 'ArrowDown', 'ArrowLeft', 'ArrowRight', 'Enter', 'GoBack', 'TV', 'ColorF2Yellow']
  const counts = new Set<number>()
  for (let step = 0, seed = 8; step < 150; step++) {
    seed = (seed * 48271) % 0x7fffffff
    await press(tv, keys[seed % keys.length] ?? '')
    counts.add((await tv.screen.focus()).length)
  }
  t.same([...counts].sort(), [0, 1], 'random keys leave one focus, or the bare picture')
  await tv.stop()
})

await t.test('with one tuner, a second multiplex is refused in plain words', async (t) => {
  const tv = await watching({ tuners: 1 })
  await press(tv, 'PinPToggle')
  await choose(tv, '5,')
  t.match((await tv.screen.text()).join(), /No picture in picture: no tuner is free for /)
  await untilPictureMoves(tv)
})
