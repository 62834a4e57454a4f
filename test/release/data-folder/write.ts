// Has this version write a data folder, to be kept for later versions to open. Run it once for each release.

import { execFileSync } from 'node:child_process'
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { timeCarousel } from '../../../runtime/bench/demo/carousels.ts'
import { MULTIPLEXES, NETWORK, multiplexPath } from '../../../runtime/bench/demo/line-up.ts'
import { shortEventDescriptor } from '../../../runtime/bench/generator/descriptors.ts'
import { eitSchedule } from '../../../runtime/bench/generator/eit.ts'
import { Packetiser } from '../../../runtime/bench/generator/packetiser.ts'
import { PID } from '../../../runtime/bench/generator/tables.ts'
import { startTv, type Tv } from '../../../runtime/bench/index.ts'
import { projectPath } from '../../../runtime/host/paths.ts'
import { yagi } from '../../fixtures/cli.ts'
import { scratchFolder } from '../../fixtures/scratch.ts'
import { until } from '../../fixtures/until.ts'
import { APP_ID, HOUR_MS, KEPT, NOON_MS, PIN, boardWith, readContents } from './contents.ts'

const [MULTIPLEX] = MULTIPLEXES
const TITLES = ['Midday Report', 'Café Société', 'The Lighthouse Keeper', 'Τα Νέα']
const APP = `
import { getLaunchLink } from 'yagi:apps'
import { reportProgress } from 'yagi:home'
import { Text, render } from 'yagi:ui'
const link = await getLaunchLink()
if (link) {
  localStorage.setItem('note', link)
  await reportProgress({ content: { id: 'film', title: 'A Long Film', durationMs: 6_000_000 }, positionMs: 2_400_000 })
}
render(<Text>{'Note: ' + localStorage.getItem('note')}</Text>)
`

/** The demo's own guide would be most of a megabyte. */
async function sendGuide(tv: Tv): Promise<void> {
  const { frequencyHz, transportStreamId, channels } = MULTIPLEX
  const events = TITLES.map((title, index) => ({
    eventId: index + 1,
    startMs: NOON_MS + index * HOUR_MS,
    durationMs: HOUR_MS,
    descriptors: [shortEventDescriptor({ title, summary: `Part ${index + 1}.` })],
  }))
  const sections = channels.flatMap(({ serviceId }) =>
    eitSchedule({ serviceId, transportStreamId, originalNetworkId: NETWORK.id, nowMs: NOON_MS, events }),
  )
  const guide = { pid: PID.eit, packets: new Packetiser().sections(PID.eit, sections), periodMs: 500 }
  for (const carousel of [timeCarousel(NOON_MS + 60_000), guide])
    await tv.callDrivers('air.insert', { deliverySystem: 'dvb-t', frequencyHz, ...carousel })
}

async function useApp(tv: Tv): Promise<void> {
  const folder = scratchFolder()
  const zip = join(folder, 'notes.zip')
  const manifest = { id: APP_ID, name: 'Notes', version: '1.0.0', main: 'main.tsx' }
  writeFileSync(join(folder, 'manifest.json'), JSON.stringify(manifest))
  writeFileSync(join(folder, 'main.tsx'), APP)
  await yagi('app', 'pack', folder, '--out', zip)
  await tv.install(zip)
  await tv.launch(APP_ID, 'kept')
  await until('the note is stored', async () => (await tv.screen.text()).includes('Note: kept'))
}

async function record(tv: Tv, channel: string): Promise<void> {
  const guide = () => tv.call('programs.list', { channel, fromMs: NOON_MS })
  await until('the guide is in', async () => (await guide()).length === TITLES.length)
  const [now, , later] = await guide()
  await tv.call('recordings.book', { channel, program: now.id })
  const first = async () => (await tv.call('recordings.list', {}))[0]
  await until('a second is recorded', async () => (await first()).durationMs >= 1000)
  await tv.call('recordings.stop', { recording: (await first()).id })
  await tv.call('recordings.protect', { recording: (await first()).id, isProtected: true })
  await tv.call('recordings.book', { channel, program: later.id })
}

async function use(tv: Tv): Promise<void> {
  await sendGuide(tv)
  const [one, two, news, radio] = await tv.scan()
  await tv.tune(one.number)
  await tv.call('recordings.setPadding', { paddingBeforeMs: 180_000, paddingAfterMs: 420_000 })
  await record(tv, one.id)
  await tv.call('channels.setNumber', { channel: news.id, number: '33' })
  await tv.call('favourites.save', { name: 'Evenings', channels: [radio.id, one.id] })
  await tv.call('parental.setPin', { pin: '', newPin: PIN })
  await tv.call('parental.setLimits', { pin: PIN, limits: { maxAge: 12 } })
  await tv.call('parental.lockChannel', { pin: PIN, channel: two.id, isLocked: true })
  await tv.call('parental.setControlled', { pin: PIN, isControlled: true })
  await tv.call('preferences.set', { language: 'de', largeText: true })
  await useApp(tv)
}

const { version } = JSON.parse(readFileSync(projectPath('package.json'), 'utf8'))
const folder = join(KEPT, version)
if (existsSync(folder)) throw new Error(`${folder} is there already. What a released version wrote must stay as it is`)

const dataDir = scratchFolder()
const board = boardWith({ frequencyHz: MULTIPLEX.frequencyHz, path: multiplexPath(MULTIPLEX) })
const tv = await startTv({ board, dataDir })
const contents = await use(tv)
  .then(() => readContents(tv))
  .finally(() => tv.stop())
mkdirSync(folder, { recursive: true })
execFileSync('tar', ['-czf', join(folder, 'data.tar.gz'), '--numeric-owner', '-C', dataDir, '.'])
writeFileSync(join(folder, 'contents.json'), `${JSON.stringify(contents, null, 2)}\n`)
console.log(`Wrote ${folder}`)
