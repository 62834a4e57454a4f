// The media router on whole TVs, which know each other by their loopback addresses.

import { execFile } from 'node:child_process'
import { once } from 'node:events'
import { readFile } from 'node:fs/promises'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { join } from 'node:path'
import { promisify } from 'node:util'
import t from 'tap'
import { startTv, type Tv } from '../../runtime/bench/index.ts'
import { scratchFolder } from '../fixtures/scratch.ts'
import { pixels, untilShown } from '../fixtures/screen.ts'
import { until } from '../fixtures/until.ts'

t.setTimeout(10 * 60_000)
const patient = { timeout: 120_000 }

// The film is red for five minutes, longer than any test here, and then blue.
const folder = scratchFolder()
const RECIPE =
  '-v error -f lavfi -i color=red:160x90:10:600,drawbox=c=blue:t=fill:enable=gte(t\\,300) ' +
  '-c:v libx264 -preset ultrafast -g 10 -movflags faststart film.mp4'
await promisify(execFile)('ffmpeg', RECIPE.split(' '), { cwd: folder })
const film = await readFile(join(folder, 'film.mp4'))
const server = createServer(({ headers }, response) => {
  const [range, from = 0, to] = /^bytes=(\d+)-(\d*)$/.exec(headers.range ?? '') ?? []
  const part = film.subarray(Number(from), to ? Number(to) + 1 : undefined)
  if (range) response.setHeader('content-range', `bytes ${from}-${Number(from) + part.length - 1}/${film.length}`)
  response.writeHead(range ? 206 : 200, { 'accept-ranges': 'bytes', 'content-length': part.length }).end(part)
})
await once(server.listen(0, '127.0.0.1'), 'listening')
t.teardown(() => server.close().closeAllConnections())
const host = `127.0.0.1:${(server.address() as AddressInfo).port}`

async function switchOn(others: Record<string, Tv>, cast: boolean) {
  const receivers = Object.entries(others).map(([name, tv]) => ({ name, host: '127.0.0.1', port: tv.ports.cast }))
  const tv = await startTv({ cast, receivers, tuners: 1 })
  t.teardown(() => tv.stop())
  await tv.scan()
  if (cast) await until('the receiver listens', () => tv.ports.cast)
  return tv
}

const loft = await switchOn({}, true)
const den = await switchOn({ Loft: loft }, true)
const hall = await switchOn({ Den: den, Loft: loft }, false)

/** Runs an app in the hall, with the router at hand, and gives what it logs. */
async function run(body: string, grant = 'tv') {
  const source = `
    import { getMediaRouter, provideRoute, RouteChooser } from 'yagi:media'
    import { render } from 'yagi:ui'
    const router = getMediaRouter()
    const { player } = router
    const named = (name) => router.routes.find((route) => route.name === name)
    const films = ['One', 'Two', 'Three'].map((title) => ({ url: 'http://${host}/' + title, contentType: 'video/mp4', title }))
    const reach = (state) => new Promise((resolve) => (player.onchange = () => player.status.state === state && resolve())())
    const log = (value) => console.log(JSON.stringify(value))
    ${body}
    close()`
  const { output, error } = await hall.exec(source, { grant, hosts: [host] })
  if (error) throw new Error(error)
  return output.map((line): unknown => JSON.parse(line))
}

const LOG_PLACE = `{
  const { state, queue, itemId } = player.status
  const playing = queue.find(({ id }) => id === itemId)?.title
  log({ state, playing, queue: queue.map(({ title }) => title), seconds: Math.round(player.positionMs / 1000) })
}`

const untilBlue = (tv: Tv) =>
  until('the picture is blue', async () => {
    const [red, , blue] = await pixels(tv, [200, 100, 1, 1])
    return blue - red > 100
  })

await t.test('an app moves a stream between two TVs, at its position and with its queue', patient, async (t) => {
  const output = await run(`
    await router.search(['remote-playback'])
    await router.select(named('Den'))
    await player.load(films.slice(0, 2), { index: 1 })
    await player.enqueue(films[2])
    await player.pause()
    await player.seek(400_000)
    router.onrouteunselected = ({ route, reason }) => log([route.name, reason])
    await router.transferTo(named('Loft'))
    await reach('paused')
    ${LOG_PLACE}
    await player.play()
    await router.select(named('Den'))
    log(player.status.state)`)
  const place = { state: 'paused', playing: 'Two', queue: ['One', 'Two', 'Three'], seconds: 400 }
  t.same(output, [['Den', 'moved'], place, ['Loft', 'changed'], 'idle'])
  await untilBlue(loft)
})

await t.test(
  'a playing stream follows the choice in the chooser, and comes home with its place',
  patient,
  async (t) => {
    const running = run(`
    await router.search(['remote-playback'])
    await router.select(named('Den'))
    await player.load(films, { index: 1, positionMs: 320_000 })
    await reach('playing')
    const choose = (title) => new Promise((onClose) => render(
      <RouteChooser key={title} title={title} categories={['remote-playback']} onClose={onClose}
        onSelect={(route, { hasMoved }) => log([route?.name, hasMoved])} />))
    await choose('Where to?')
    await reach('playing')
    router.onrouteunselected = ({ reason, status }) => log([reason, status.queue.length, status.positionMs >= 320_000])
    await choose('And now?')`)
    await Promise.race([running, untilShown(hall, 'Where to?')])
    await untilShown(hall, 'Loft')
    for (const key of ['ArrowDown', 'ArrowDown', 'Enter']) await hall.remote.press(key)
    await Promise.race([running, untilShown(hall, 'And now?')])
    for (const key of ['ArrowUp', 'ArrowUp', 'Enter']) await hall.remote.press(key)
    t.same(await running, [
      ['Loft', true],
      ['stopped', 3, true],
      [null, false],
    ])
  },
)

await t.test("the viewer moves what is cast to a TV with that TV's remote", patient, async (t) => {
  await run(`
    await router.search(['remote-playback'])
    await router.select(named('Loft'))
    await router.unselect({ stop: true })
    await router.select(named('Den'))
    await player.load(films, { index: 2, positionMs: 350_000, autoplay: false })`)
  await untilShown(den, 'Three')
  for (const key of ['ArrowRight', 'ArrowRight', 'ArrowRight', 'ArrowRight', 'Enter']) await den.remote.press(key)
  await untilShown(den, 'Loft')
  for (const key of ['ArrowDown', 'Enter']) await den.remote.press(key)
  await untilShown(loft, 'Three')
  await until('the den has let go', async () => !(await den.screen.text()).includes('Loft'))
  const output = await run(`
    await router.search(['remote-playback'])
    await router.select(named('Loft'))
    await reach('paused')
    ${LOG_PLACE}
    await router.unselect({ stop: true })
    await router.select(named('Den'))
    log(player.status.state)`)
  t.same(output, [{ state: 'paused', playing: 'Three', queue: ['One', 'Two', 'Three'], seconds: 350 }, 'idle'])
})

await t.test("the chooser lists every kind of route, says why one fails, and selects an app's", patient, async (t) => {
  const running = run(
    `
    const categories = ['remote-playback']
    await provideRoute({ id: 'a', name: 'Garden', categories, isBusy: true }, { select() { throw new Error('It is raining') } })
    const offer = { id: 'b', name: 'Speaker', description: 'Kitchen', categories, hasVideo: false }
    const speaker = await provideRoute(offer, {
      load: ({ items }) => speaker.report({ state: 'playing', itemId: 0, queue: [{ ...items[0], id: 0 }] }),
    })
    router.onrouteadded = ({ route }) => route.kind === 'display' && log(route.presentationDisplay.width > 0)
    await new Promise((onClose) => render(<RouteChooser categories={[...categories, 'live-video']} onClose={onClose} />))
    await player.load(films[0])
    log([router.selectedRoute.name, player.status.state, await player.pause().catch(({ message }) => message)])
    log(await player.load({ ...films[0], url: 'http://other.test/a' }).catch(({ name }) => name))`,
    'tv,inputs',
  )
  await Promise.race([running, untilShown(hall, 'Speaker')])
  await hall.secondDisplay.plug()
  await untilShown(hall, 'HDMI out')
  for (const key of [...Array<string>(4).fill('ArrowDown'), 'Enter']) await hall.remote.press(key)
  await untilShown(hall, 'Garden: It is raining')
  for (const key of ['ArrowDown', 'Enter']) await hall.remote.press(key)
  t.same(await running, [true, ['Speaker', 'playing', 'Speaker: pause is not supported'], 'SecurityError'])
})
