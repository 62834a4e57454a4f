import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import t, { type Test } from 'tap'
import { demoClip } from '../../runtime/bench/demo/clips.ts'
import { applicationComponents, longSection, multiplex, type CarriedApp } from '../../runtime/bench/generator/index.ts'
import { startTv } from '../../runtime/bench/index.ts'
import { captureForApps, onAir, packed } from '../fixtures/broadcast-apps.ts'
import { until } from '../fixtures/until.ts'

/** Takes every key, and shows `[name: what has happened to it]`. */
const app = (name: string, clipUrl = '') =>
  packed(
    `import { launchApp, onLifeCycle } from 'yagi:apps'
    import { MediaPlayer } from 'yagi:media'
    import { onKey, render, Text } from 'yagi:ui'
    const seen = []
    const note = (what) => {
      if (what) seen.push(what)
      render(<Text>{'[${name}:' + seen.join() + ']'}</Text>)
    }
    const actions = {
      1: () => new MediaPlayer().load('${clipUrl}'),
      2: () => close(),
      3: () => launchApp('settings'),
      4: () => launchApp('broadcast:1.2'),
      5: () => { for (;;); },
    }
    onKey((key, { isRepeat }) => {
      if (!isRepeat) Promise.resolve(actions[key]?.()).then(() => note(key), (error) => note(error.name))
      return true
    })
    onLifeCycle(({ type }) => type === 'background' && note('away'))
    await navigator.tv.getSources()
    note()`,
    { hosts: clipUrl ? [new URL(clipUrl).host] : [] },
  )

t.setTimeout(600_000)

const capture = captureForApps()
const [a, b] = [await app('A'), await app('B')]

async function serve(t: Test, files: Record<string, Buffer>) {
  const server = createServer(({ url }, response) => response.writeHead(files[url] ? 200 : 404).end(files[url]))
  await once(server.listen(0, '127.0.0.1'), 'listening')
  t.teardown(() => void server.close().closeAllConnections())
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`
}

async function watching(t: Test) {
  const tv = await startTv({ captures: [capture] })
  t.teardown(() => tv.stop())
  await tv.scan()
  await tv.tune(1)
  let version = 0
  const shown = async () => (await tv.screen.text()).filter((text) => text.startsWith('[')).join()
  const session = async () => (await tv.call('sessions.list', {}))[0]
  async function expect(probe: () => Promise<unknown>, wanted: unknown, why: string) {
    await until(why, async () => (await probe()) === wanted).catch(async () => t.equal(await probe(), wanted, why))
    t.pass(why)
  }
  return {
    tv,
    session,
    async signal(channel: number, ...apps: Omit<CarriedApp, 'name'>[]) {
      const named = apps.map((one) => ({ name: 'Red', ...one }))
      const [ait, carousel] = applicationComponents(named, { version: ++version })
      await tv.callDrivers('air.insert', onAir(channel, 'carousel', carousel?.repeated.sections ?? []))
      await tv.callDrivers('air.insert', onAir(channel, 'ait', ait.repeated.sections))
    },
    sees: (text: string, why: string) => expect(shown, text, why),
    async watches(name: string | undefined, why: string) {
      await expect(async () => (await session())?.channel?.name, name, why)
      if (name) await tv.call('sessions.awaitPicture', { session: 0 })
    },
    async press(...keys: string[]) {
      for (const key of keys) await tv.remote.press(key)
    },
  }
}

await t.test('a carousel app follows its control code, its priority and its version', async (t) => {
  const { signal, sees, press } = await watching(t)
  await signal(1, { from: a }, { from: b, priority: 2 })
  await sees('[B:]', 'the highest priority starts')
  await signal(1, { from: a }, { from: b, control: 'kill' })
  await sees('[A:]', 'kill ends it, and the next starts')
  await signal(1, { from: await app('A2') })
  await sees('[A2:]', 'a new version is taken up')
  await signal(1, { from: a, control: 'disabled' }, { from: b, control: 'present' })
  await sees('', 'disabled ends it')
  await press('ColorF0Red')
  await sees('[B:]', 'Red starts the present app, not the disabled one')
  await signal(1, { from: a }, { from: b, control: 'destroy' })
  await sees('[A:]', 'destroy ends an app that is in front')
})

await t.test('a package comes over HTTP, and one that is missing, broken or crashes gives way', async (t) => {
  const { signal, sees } = await watching(t)
  const files = { '/a.zip': a, '/junk.zip': Buffer.from('junk'), '/crash.zip': await packed('throw new Error("No")') }
  const origin = await serve(t, files)
  const apps = ['none', 'junk', 'crash', 'a'].map((name, index) => ({
    from: `${origin}/${name}.zip`,
    priority: 9 - index,
  }))
  await signal(1, ...apps)
  await sees('[A:]', 'the first that works runs')
  files['/a.zip'] = b
  await signal(1, ...apps)
  await sees('[B:]', 'it is fetched again when the AIT changes')
})

await t.test('a bound app ends with its service, and an unbound one lives on where it is signalled', async (t) => {
  const { tv, signal, sees, press, watches } = await watching(t)
  for (const [isServiceBound, from, name, after] of [
    [true, a, 'A', ''],
    [false, b, 'B', 'ColorF0Red,away'],
  ] as const) {
    await tv.tune(1)
    for (const channel of [1, 2]) await signal(channel, { from, isServiceBound })
    await sees(`[${name}:]`, 'it starts')
    await press('ColorF0Red')
    await sees(`[${name}:ColorF0Red]`, 'Red brings it to the front')
    await press('ChannelUp')
    await watches('Two', 'the channel changes')
    await sees(`[${name}:${after}]`, isServiceBound ? 'it starts afresh' : 'it keeps its state')
    await tv.tune(3)
    await sees('', 'it is not on a channel that does not signal it')
  }
})

await t.test('an app that takes every key, or hangs, cannot keep the viewer', async (t) => {
  const { tv, signal, sees, press, watches } = await watching(t)
  await signal(1, { from: a }, { from: b, control: 'present' })
  await sees('[A:]', 'it starts')
  await press('ColorF0Red', 'GoBack', 'AudioVolumeUp', '3')
  await sees('[A:ColorF0Red,GoBack,SecurityError]', 'it has neither the volume keys nor installed apps')
  await press('GoHome')
  await sees('', 'Home covers it')
  await press('GoHome')
  await sees('[A:ColorF0Red,GoBack,SecurityError,away]', 'it is beneath live TV again')
  await press('ColorF0Red', '4')
  await sees('[B:]', 'it starts another app of the channel')
  await tv.remote.down('GoBack')
  await sees('', 'holding Back ends it')
  await tv.remote.up('GoBack')
  await press('ColorF0Red')
  await sees('[A:]', 'Red starts it again')
  await Promise.all(['5', 'ChannelUp'].map((key) => tv.remote.press(key)))
  await watches('Two', 'the channel changes while it hangs')
  await sees('', 'and it is gone')
})

await t.test('HbbTV: the broadcast comes back from a clip however the app ends', async (t) => {
  const { tv, signal, sees, press, watches } = await watching(t)
  const services = [{ serviceId: 1, name: 'Clip', streams: [{ clip: demoClip('one.h264') }] }]
  const clip = multiplex({ durationMs: 96_000, services })
  const from = await app('A', `${await serve(t, { '/clip.ts': clip })}/clip.ts`)
  const ways = {
    'it closes': () => press('2'),
    'Back is held': () => tv.remote.hold('GoBack', 2000),
    'it is killed': () => signal(1, { from, control: 'kill' }),
  }
  await signal(1, { from })
  await sees('[A:]', 'it starts')
  for (const [way, end] of Object.entries(ways)) {
    await press('ColorF0Red')
    await until('it is in front', async () => (await tv.screen.text()).some((text) => text.startsWith('[A:')))
    await press('1')
    await watches(undefined, 'the clip has the picture')
    await end()
    await watches('One', way)
    await sees('', 'and it is gone')
  }
})

await t.test('a locked channel runs no app', async (t) => {
  const { tv, session, signal, sees } = await watching(t)
  await signal(1, { from: a })
  await sees('[A:]', 'it starts')
  const pin = '2580'
  await tv.call('parental.setPin', { pin: '', newPin: pin })
  await tv.call('parental.setControlled', { pin, isControlled: true })
  await tv.call('parental.lockChannel', { pin, channel: (await session()).channel.id, isLocked: true })
  await sees('', 'the lock ends it')
  await tv.call('parental.unblock', { pin, session: 0 })
  await sees('[A:]', 'the PIN lets it start again')
})

await t.test('an HbbTV application is listed, and not run', async (t) => {
  const { tv, session, signal, sees, press } = await watching(t)
  const origin = await serve(t, { '/a.zip': a })
  const [ait] = applicationComponents([{ name: 'Web', from: `${origin}/a.zip`, applicationId: 9, priority: 9 }])
  const hbbtv = longSection(0x74, 0x10, Buffer.from(ait.repeated.sections[0] as Buffer).subarray(8, -4))
  const apps = [{ name: 'Red', from: b, control: 'present' as const }]
  await signal(1, ...apps)
  await tv.callDrivers(
    'air.insert',
    onAir(1, 'ait', [hbbtv, ...applicationComponents(apps, { version: 1 })[0].repeated.sections]),
  )
  const channel = (await session()).channel.id
  await until('both are listed', async () => (await tv.call('channels.applications', { channel })).length === 2)
  await press('ColorF0Red')
  await sees('[B:]', 'Red passes over it')
  const listed = await tv.exec(`const [source] = await navigator.tv.getSources()
    const [channel] = await source.getChannels()
    console.log((await channel.getApplications()).map(({ type }) => type).sort().join())
    close()`)
  t.match(JSON.stringify(listed), 'hbbtv,yagi')
})
