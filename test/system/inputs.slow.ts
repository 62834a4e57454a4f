// yagi:inputs on a whole TV. The examples of docs/inputs.md are packed, installed and watched.

import { once } from 'node:events'
import { createReadStream, readFileSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { join } from 'node:path'
import { createCanvas } from '@napi-rs/canvas'
import t from 'tap'
import { startTv } from '../../runtime/bench/index.ts'
import { projectPath } from '../../runtime/host/paths.ts'
import { yagi } from '../fixtures/cli.ts'
import { scratchFolder } from '../fixtures/scratch.ts'
import { isBlack, pixels, untilPictureMoves, untilShown } from '../fixtures/screen.ts'
import { until } from '../fixtures/until.ts'

t.setTimeout(10 * 60_000)
const patient = { timeout: 180_000 }

const MAGENTA = Buffer.from([255, 0, 255, 255])
const logo = createCanvas(64, 36)
Object.assign(logo.getContext('2d'), { fillStyle: '#ff00ff' }).fillRect(0, 0, 64, 36)

const server = createServer(({ url = '' }, response) => {
  if (url.endsWith('.png')) response.end(logo.toBuffer('image/png'))
  else if (url === '/news.ts') createReadStream(projectPath('dist/demo/474.ts')).pipe(response)
  else response.writeHead(404).end()
})
await once(server.listen(0, '127.0.0.1'), 'listening')
t.teardown(() => server.close().closeAllConnections())
const host = `127.0.0.1:${(server.address() as AddressInfo).port}`

const manual = readFileSync(projectPath('docs/inputs.md'), 'utf8').replace('https://tv.example.org', `http://${host}`)
const [URL_LIST, DRAWN] = [...manual.matchAll(/```tsx?\n(.*?)```/gs)].map(([, source]) => source)

const tv = await startTv()
t.teardown(() => tv.stop())
await tv.scan()

async function install(id: string, source: string) {
  const folder = scratchFolder()
  const manifest = { id, name: id, version: '1', main: 'main.tsx', permissions: ['inputs'], hosts: [host] }
  writeFileSync(join(folder, 'main.tsx'), source)
  writeFileSync(join(folder, 'manifest.json'), JSON.stringify(manifest))
  await yagi('app', 'pack', folder, '--out', join(folder, 'app.zip'))
  await tv.install(join(folder, 'app.zip'))
}

const untilSynced = (id: string) =>
  until(`${id} has synced`, async () =>
    (await tv.call('inputs.list', {})).some(({ app, syncedAtMs }) => app === id && syncedAtMs),
  )

async function openOnce(id: string, source: string) {
  await install(id, source)
  await tv.launch(id)
  await untilSynced(id)
  await tv.call('apps.close', { id })
}

async function press(...keys: string[]) {
  for (const key of keys) await tv.remote.press(key)
}

async function focusOn(label: string, key: string) {
  await until(`"${label}" has the focus`, async () => {
    if ((await tv.screen.focus()).some((focused) => focused.startsWith(label))) return true
    await press(key)
  })
}

async function choose(label: string, key = 'ArrowDown') {
  await focusOn(label, key)
  await press('Enter')
}

async function outputOf(source: string) {
  const { output, error } = await tv.exec(`${source}; close()`)
  return error ?? output
}

const untilLogoShows = () => until('a logo shows', async () => (await pixels(tv, [0, 0, 1280, 720])).includes(MAGENTA))

t.test('a list of URLs plays, and is in the guide and both TV APIs', patient, async (t) => {
  await openOnce('list', URL_LIST)
  await tv.tune(501)
  await untilPictureMoves(tv)
  const listed = await outputOf(`
    const source = (await navigator.tv.getSources()).find(({ type }) => type === 'input')
    for (const channel of await source.getChannels())
      console.log(channel.number, channel.app, (await channel.getCurrentProgram()).title)
    const [{ channelName }] = await new Promise((found, failed) => tizen.tvchannel.findChannel(501, 0, found, failed))
    console.log(channelName)`)
  t.same(listed, ['501 list Example News', '502 list Example Films', 'Example News'])
  await tv.launch('guide')
  await untilShown(tv, 'Example Films')
  await tv.launch('live-tv')
})

t.test('a drawn channel starts its app, gets its keys, and is hidden by a lock', patient, async (t) => {
  await openOnce('drawn', DRAWN)
  await press(...'600')
  await untilShown(tv, 'Pressed 0 times')
  await press('Enter')
  await untilShown(tv, 'Pressed 1 times')
  t.same([...(await pixels(tv, [20, 200, 1, 1]))], [0x12, 0x34, 0x56, 255])

  const pin = '2580'
  await tv.call('parental.setPin', { pin: '', newPin: pin })
  await tv.call('parental.setLimits', { pin, limits: { maxAge: 12 } })
  await tv.call('parental.setControlled', { pin, isControlled: true })
  await tv.call('parental.lockChannel', { pin, channel: 'drawn/counter', isLocked: true })
  await t.rejects(tv.tune(502), /blocked/, 'a rating blocks too')
  await t.rejects(tv.tune(600), /blocked/)
  t.ok(isBlack(await pixels(tv, [0, 140, 200, 300])))
  await press('Enter', ...pin)
  await untilShown(tv, 'Pressed 1 times')
  await tv.call('parental.setControlled', { pin, isControlled: false })
})

const CLUB = `
import { defineInput } from 'yagi:inputs'
import { Button, Label, render } from 'yagi:ui'
await defineInput({
  name: 'Film Club',
  setUp: () => new Promise((done) => render(<Button label="Join" autoFocus onSelect={() => done(true)} />)),
  channels: () => ['match', 'stuck'].map((key, at) => ({ key, name: key, number: '65' + at, logo: 'http://${host}/a.png' })),
  async tune(session) {
    if (session.channel.key === 'stuck') return new Promise(() => {})
    render(<Label>Score 1:0</Label>)
    await session.report({ hasOverlay: true, layout: { x: 0.5, y: 0, width: 0.5, height: 0.5 } })
    await session.play('http://${host}/news.ts')
    return { command: (name, data) => name + data }
  },
}).ready`

t.test('an input is set up from the settings, and has logos, an overlay, a layout and commands', patient, async (t) => {
  await install('club', CLUB)
  await tv.launch('settings', 'inputs')
  await untilShown(tv, 'Not set up')
  await choose('club')
  await choose('Set up')
  await untilShown(tv, 'Join')
  await press('Enter')
  await untilSynced('club')
  await until('the set-up has left the screen', async () => !(await tv.screen.text()).includes('Join'))

  await tv.tune(650)
  await untilShown(tv, 'Score 1:0')
  await untilPictureMoves(tv)
  t.ok(isBlack(await pixels(tv, [0, 140, 600, 200])), 'the video keeps to its part of the screen')
  await press('Info')
  await untilLogoShows()
  const answer = await outputOf(`
    import { requestOfInput } from 'yagi:inputs'
    import { getMainTuner } from 'yagi:system'
    console.log(await requestOfInput(await getMainTuner(), 'command', 'goal', 2))`)
  t.same(answer, ['goal2'])
})

t.test('an input that never answers shows a message, and the viewer leaves', patient, async (t) => {
  await press(...'651')
  await untilShown(tv, 'Channel unavailable')
  await press('1', 'Enter')
  await t.resolves(untilPictureMoves(tv))
})

const STUDIO = `
import { defineInput } from 'yagi:inputs'
import { Label, render } from 'yagi:ui'
const say = (text) => render(<Label>{text}</Label>)
defineInput({
  channels: ['studio', 'door', 'spin'].map((key, at) => ({ key, name: key, number: '66' + at })),
  async tune(session) {
    if (session.channel.key === 'door') return session.retune('studio')
    while (session.channel.key === 'spin');
    const now = Date.now()
    await session.report({
      tracks: ['eng', 'deu'].map((id) => ({ id, kind: 'audio', language: id, isSelected: id === 'eng' })),
      timeShift: { startMs: now - 60000, endMs: now, positionMs: now, speed: 1 },
    })
    await session.draw()
    say('On air')
    return {
      selectTrack: (id) => say('Track ' + id),
      setSpeed: (speed) => say('Speed ' + speed),
      conditions: (now, before) => now.volume < before.volume && say('Volume ' + now.volume),
    }
  },
})`

t.test(
  'the keys reach a session as tracks, time-shift and volume, and an app that spins is replaced',
  patient,
  async (t) => {
    await openOnce('studio', STUDIO)
    await press(...'661')
    await untilShown(tv, 'On air')
    const answers = { MediaAudioTrack: 'Track deu', MediaPause: 'Speed 0', AudioVolumeMute: 'Volume 0' }
    for (const [key, answer] of Object.entries(answers)) {
      await press(key)
      await untilShown(tv, answer)
    }
    await t.rejects(tv.tune(662), /input-failed/)
    await tv.tune(1)
    await press(...'660')
    await untilShown(tv, 'On air')
  },
)

t.test('the system apps and both TV APIs work with 20,000 channels', { timeout: 300_000 }, async (t) => {
  const entry = (_: unknown, at: number) =>
    `#EXTINF:-1 tvg-chno=${2000 + at} tvg-logo="http://${host}/${at}.png",Web ${at}\nhttp://${host}/news.ts\n`
  const playlist = join(scratchFolder(), 'list.m3u')
  writeFileSync(playlist, Array.from({ length: 20_000 }, entry).join(''))
  await tv.call('iptv.setSources', { playlist, guide: '' })
  t.match(await tv.call('inputs.sync', { app: 'iptv' }), { channelCount: 20_000, failure: undefined })
  await tv.tune(12_000)
  await press('ChannelUp')
  await untilShown(tv, 'Web 10001')
  for (const app of ['guide', 'home']) {
    await tv.launch(app)
    await untilShown(tv, 'Web 10002')
    await untilLogoShows()
  }
  await tv.tune(1)
  await focusOn('Aerial', 'ArrowDown')
  await choose('IPTV', 'ArrowRight')
  await untilShown(tv, 'Web 0')
  await tv.tune(12_001)
  await tv.launch('settings', 'iptv')
  await untilShown(tv, '20000 channels')
  await tv.launch('recordings')
  await untilShown(tv, 'No recordings yet')
  const stepped = await outputOf(`
    const { tvchannel } = tizen
    await new Promise((onsuccess, failed) => tvchannel.tuneUp({ onsuccess }, failed))
    console.log(tvchannel.getCurrentChannel().channelName)
    const page = await new Promise((listed, failed) => tvchannel.getChannelList(listed, failed, 'ALL', 20_000, 2))
    console.log(page.length)`)
  t.same(stepped, ['Web 10002', '2'])
})
