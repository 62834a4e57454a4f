import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { inflateSync } from 'node:zlib'
import t from 'tap'
import { startTv } from '../../runtime/bench/index.ts'
import { replayTrace } from '../../runtime/host/trace/replay.ts'
import { untilShown } from '../fixtures/screen.ts'
import { scratchFile, scratchFolder } from '../fixtures/scratch.ts'
import { until } from '../fixtures/until.ts'
import { startSite } from '../host/media/site.ts'
import { connectSender, film } from './senders/castv2.ts'

const PIN = '2580'
const MODULE_PIN = '97531864'
const CONTROL_WORD = '0123456789ABCDEFFEDCBA9876543210'
const hexOf = (text: string) => Buffer.from(text).toString('hex')

t.setTimeout(180_000)

await t.test('secrets do their work, and are in no trace or snapshot', { timeout: 180_000 }, async (t) => {
  const site = await startSite()
  t.teardown(() => site.stop())
  const heard: string[] = []
  for (const path of ['/live/hush-path/1.ts?token=hush-query', '/film.mp4?token=hush-cast'])
    site.routes.set(path, ({ headers }, response) => {
      heard.push(`${path} ${headers.authorization} ${headers['user-agent']}`)
      response.writeHead(404).end()
    })
  const playlist = scratchFile(
    'list.m3u',
    `#EXTM3U\n#EXTINF:-1,Paid\n#EXTVLCOPT:http-user-agent=hush-header\nhttp://ann:hush-login@${site.host}/live/hush-path/1.ts?token=hush-query\n`,
  )
  const [trace, flight] = ['all', 'flight'].map((name) => join(scratchFolder(), `${name}.trace`))
  const tv = await startTv({
    trace,
    playlist,
    cast: true,
    cam: { pin: MODULE_PIN, controlWords: { 257: CONTROL_WORD } },
  })
  t.teardown(() => tv.stop())
  const channels = await tv.scan()

  await tv.tune(channels.find(({ name }) => name === 'Paid').number).catch(() => {})
  const login = btoa('ann:hush-login')
  t.equal(heard[0], `/live/hush-path/1.ts?token=hush-query Basic ${login} hush-header`)

  await tv.call('parental.setPin', { pin: '', newPin: PIN })
  await tv.call('parental.setControlled', { pin: PIN, isControlled: true })
  await tv.call('parental.lockChannel', { pin: PIN, channel: channels[0].id, isLocked: true })
  await t.rejects(tv.tune(channels[0].number), /blocked/)
  for (const key of ['Enter', ...PIN]) await tv.remote.press(key)
  await until('the PIN unblocks it', () =>
    tv.tune(channels[0].number).then(
      () => true,
      () => false,
    ),
  )

  await tv.call('ci.openMenu', { slot: 0 })
  await untilShown(tv, 'Enter PIN')
  await tv.call('ci.answer', { slot: 0, item: 2 })
  await untilShown(tv, "Enter the module's PIN")
  await tv.call('ci.answer', { slot: 0, text: MODULE_PIN })
  await untilShown(tv, 'PIN accepted')

  await tv.call('maintenance.joinWifi', { ssid: 'Home', passphrase: 'hush-wifi' }).catch(() => {})

  const sender = await connectSender(tv)
  const remote = await sender.launch()
  const media = { ...film(site.url('film.mp4?token=hush-cast')), customData: { token: 'hush-custom' } }
  await remote.ask('request', { type: 'LOAD', media, credentials: 'hush-credentials' }).catch(() => {})
  await until('the film is asked for', () => heard.some((line) => line.includes('hush-cast')))
  sender.vanish()

  // Enough for the flight recorder to let go of the boot, and begin with a snapshot.
  await until('the flight begins with a snapshot', async () => {
    for (let count = 0; count < 20; count++)
      await tv.call('apps.list', { filler: 'x'.repeat(60_000) } as never).catch(() => {})
    await tv.saveTrace(flight)
    return readFileSync(flight, 'utf8').includes('{"snapshot"')
  })
  await tv.stop()

  const pages = inflateSync(Buffer.from(JSON.parse(readFileSync(flight, 'utf8').split('\n')[1]).pages, 'base64'))
  const kept = {
    trace: readFileSync(trace, 'utf8'),
    flight: readFileSync(flight, 'utf8').replace(/"pages":"[^"]*"/, ''),
    // Without the high bytes of wide strings.
    snapshot: pages.toString('latin1').replaceAll('\0', ''),
  }
  const secrets = ['hush-', login, `"${PIN}"`, `"${MODULE_PIN}"`, hexOf(MODULE_PIN), CONTROL_WORD, '"key":"\\d"']
  for (const [name, content] of Object.entries(kept))
    t.same(content.match(new RegExp(`.{0,60}(?:${secrets.join('|')})`, 'i'))?.[0], undefined, `none in the ${name}`)
  for (const content of [kept.trace, kept.snapshot]) t.ok(content.includes(site.host), 'what is no secret is found')
  for (const path of [trace, flight]) t.equal((await replayTrace(path)).difference, undefined)
})
