import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { startTv, type Tv } from '../../runtime/bench/index.ts'
import { yagi } from '../fixtures/cli.ts'
import { matchPicture } from '../fixtures/pictures.ts'
import { scratchFolder } from '../fixtures/scratch.ts'
import { until } from '../fixtures/until.ts'

const FILMS = `
import { getLaunchLink } from 'yagi:apps'
import * as home from 'yagi:home'
import { Text, render } from 'yagi:ui'
const film = (title: string, more = {}) => ({ id: title, title, durationMs: 6_000_000, ...more })
const episode = (title: string, episode: number) => film(title, { id: title + episode, series: { id: title, season: 2, episode } })
home.onRefresh(async () => home.setRow({ id: 'fresh', title: 'Woken ' + (await home.isWokenToRefresh()), cards: [film('Dawn')] }))
let note = await getLaunchLink()
if (note === 'fill') {
  await home.addToWatchList(film('The Very Long Winter of the Lighthouse Keeper', { image: 'data:image/png;base64,AAAA' }))
  await home.reportProgress({ content: episode('Harbour Lights', 3), positionMs: 6_000_000, next: episode('Harbour Lights', 4) })
  await home.reportProgress({ content: episode('Wild Coasts', 1), positionMs: 6_000_000 })
  await home.addNewEpisode(episode('Wild Coasts', 2))
  await home.reportProgress({ content: film('Paper Moons'), positionMs: 1_000_000 })
  const description = 'A courier has one night to cross the mountains.'
  await home.reportProgress({ content: film('Night Train', { link: 'play/7', description }), positionMs: 3_900_000 })
  await home.setRow({ id: 'top', title: 'Popular', cards: ['Orbit', 'Salt and Stone', 'Blue Hour', 'Far North', 'Echoes'].map((title) => film(title)) })
  const cards = [film('Stray', { image: 'http://127.0.0.1:9/poster.png' })]
  note = await home.setRow({ id: 'stray', title: 'Stray', cards }).catch((error) => error.name)
}
render(<Text>{note}</Text>)
`
/** Where live TV, the clock and the programmes' times show. */
const CHANGING: [number, number, number, number][] = [
  [400, 0, 880, 316],
  [0, 610, 1280, 110],
]

const focusOn = (tv: Tv, pattern: RegExp) =>
  until(`the focus is on ${pattern}`, async () => pattern.test((await tv.screen.focus()).join('|')))
const shows = (tv: Tv, text: string) => until(`${text} is shown`, async () => (await tv.screen.text()).includes(text))

async function openHome(tv: Tv, focus: RegExp): Promise<void> {
  await tv.remote.press('GoHome')
  await focusOn(tv, focus)
}

// The first refresh comes a minute after the TV starts.
const timeout = 240_000
t.setTimeout(timeout)

t.test(
  'an app fills the home screen, the viewer uses it, and it is cleared when the app goes',
  { timeout },
  async (t) => {
    const [folder, dataDir] = [join(scratchFolder(), 'films'), scratchFolder()]
    const zip = `${folder}.zip`
    mkdirSync(folder)
    writeFileSync(join(folder, 'main.tsx'), FILMS)
    writeFileSync(join(folder, 'manifest.json'), '{"id":"films","name":"Films","version":"1","main":"main.tsx"}')
    let [tv] = await Promise.all([startTv({ dataDir }), yagi('app', 'pack', folder, '--out', zip)])
    t.teardown(() => tv.stop())
    const [first, second] = await tv.scan()
    await tv.tune(first!.number)

    await openHome(tv, /Watching/)
    t.notOk((await tv.screen.text()).includes('Watch Next'), 'an empty row is left out')
    await tv.remote.press('ArrowRight')
    await tv.remote.press('Enter')
    await until('home has gone', async () => !(await tv.screen.text()).includes('On now'))
    t.equal((await tv.call('sessions.list', {}))[0]?.channel?.name, second!.name, 'a channel is tuned from its card')

    await tv.install(zip)
    await tv.launch('films', 'fill')
    await shows(tv, 'SecurityError')
    await tv.stop()
    tv = await startTv({ dataDir })
    await tv.tune(first!.number)
    await openHome(tv, /^Night Train/)
    await matchPicture(t, await tv.screen.capture(), 'home', { ignore: CHANGING })

    const isRefreshed = async () => (await tv.call('home.get', {})).rows.some(({ title }) => title === 'Woken true')
    await until('the app has been woken to refresh its rows', isRefreshed, 120_000)
    await until('it is stopped again', async () => (await tv.call('apps.list', {}))[0]?.state === 'stopped')
    t.match(await tv.screen.focus(), [/^Night Train/], 'a refresh takes neither the screen nor the focus')

    await tv.remote.press('Enter')
    await shows(tv, 'play/7')

    await openHome(tv, /^Night Train/)
    await tv.remote.press('ColorF0Red')
    await focusOn(tv, /^Paper Moons/)
    t.equal((await tv.call('home.get', {})).watchNext.length, 4, 'the red key removes one entry')

    const keys = ['ArrowUp', 'ArrowDown', 'ArrowDown', 'ArrowLeft', 'ArrowRight', 'ArrowRight', 'Info', '5']
    const counts = new Set<number>()
    for (let step = 0, seed = 8; step < 80; step++) {
      seed = (seed * 48_271) % 2_147_483_647
      await tv.remote.press(keys[seed % keys.length]!)
      counts.add((await tv.screen.focus()).length)
    }
    t.same([...counts], [1], 'random keys always leave one focus')

    await yagi('app', 'remove', 'films', '--data', dataDir)
    await tv.install(zip)
    t.same(await tv.call('home.get', {}), { watchNext: [], rows: [] }, 'the next app with that id inherits nothing')
  },
)
