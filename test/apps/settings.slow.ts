import { once } from 'node:events'
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { createServer, type Socket } from 'node:net'
import { join } from 'node:path'
import { buffer } from 'node:stream/consumers'
import { isDeepStrictEqual } from 'node:util'
import fc from 'fast-check'
import t from 'tap'
import { startTv } from '../../runtime/bench/index.ts'
import { projectPath } from '../../runtime/host/paths.ts'
import { yagi } from '../fixtures/cli.ts'
import { matchPicture } from '../fixtures/pictures.ts'
import { scratchFolder } from '../fixtures/scratch.ts'
import { untilShown } from '../fixtures/screen.ts'
import { until } from '../fixtures/until.ts'

t.setTimeout(300_000)
const scratch = scratchFolder()
const [door, board, dataDir] = [join(scratch, 'door'), join(scratch, 'board.json'), join(scratch, 'data')]

/** What the board's updater was asked to do. */
const requests: string[] = []
async function serve(socket: Socket) {
  const request = String(((await once(socket, 'data')) as [Buffer])[0]).trim()
  const update = requests.includes('install 6') ? 'installed' : 'none'
  if (request === 'status') return socket.end(`version 1.9\nslot A\nupdate ${update}\nwifi \nok\n`)
  if (request.startsWith('install')) {
    socket.write('ready\n')
    await buffer(socket.iterator({ destroyOnReturn: false }))
  }
  requests.push(request)
  return socket.end('ok\n')
}
const updater = createServer({ allowHalfOpen: true }, (socket) => void serve(socket.on('error', () => {})))
await once(updater.listen(door), 'listening')
const desktop = JSON.parse(readFileSync(projectPath('board/profiles/desktop.json'), 'utf8')) as object
writeFileSync(board, JSON.stringify({ ...desktop, updater: { door } }))

const tv = await startTv({ board, dataDir, cam: {} })
t.teardown(() => tv.stop().finally(() => updater.close()))
await tv.scan()

const focus = async () => (await tv.screen.focus()).join()
const untilFocus = (start: string) => until(`the focus is on ${start}`, async () => (await focus()).startsWith(start))
const untilEqual = (read: () => Promise<unknown>, wanted: unknown) =>
  until(`it is ${JSON.stringify(wanted)}`, async () => isDeepStrictEqual(await read(), wanted))
const channel = async (name: string) => (await tv.call('channels.list', {})).find((other) => other.name === name)

async function press(...keys: string[]) {
  for (const key of keys) await tv.remote.press(key)
}

async function open(link: string, firstFocus: string) {
  await tv.launch('settings', link)
  await untilFocus(firstFocus)
}

/** Walks down the list, or the way given, to the action, and selects it. */
async function choose(start: string, key = 'ArrowDown') {
  await until(
    `the focus reaches ${start}`,
    async () => (await focus()).startsWith(start) || void (await press(key)),
    8000,
  )
  await press('Enter')
}

async function type(digits: string) {
  await press(...digits, 'ArrowDown', 'ArrowDown', 'ArrowDown', 'ArrowDown')
  await choose('Done', 'ArrowRight')
}

await t.test('an unknown link opens the overview, and Back from a linked page returns to its tile', async (t) => {
  await open('constructor', 'Channels')
  await matchPicture(t, await tv.screen.capture(), 'settings')
  await open('accessibility', 'Large text')
  await matchPicture(t, await tv.screen.capture(), 'settings-accessibility')
  await press('GoBack')
  await untilFocus('Accessibility')
})

await t.test('a channel is hidden, moved and renumbered, and the numbers are reset', async (t) => {
  await open('channels', 'Scan')
  await choose('Hide and renumber')
  await choose('2  Yagi Two')
  await choose('Hidden')
  await choose('Move down')
  await untilShown(tv, '3')
  await choose('Number', 'ArrowUp')
  await type('5')
  await untilShown(tv, '35')
  t.match(await channel('Yagi Two'), { number: '35', isHidden: true })
  await open('channels', 'Scan')
  await choose('Reset')
  await untilFocus('Cancel')
  await choose('Reset', 'ArrowRight')
  await untilEqual(async () => (await channel('Yagi Two'))?.number, '2')
})

await t.test('favourites that are ticked quickly are all kept', async () => {
  await open('favourites', 'Choose favourites')
  await press('Enter')
  await untilFocus('1  Yagi One')
  await press('Enter', 'ArrowDown', 'Enter', 'ArrowDown', 'Enter')
  const names = async () => (await tv.call('favourites.list', {}))[0]?.entries.map(({ name }) => name)
  await untilEqual(names, ['Yagi One', 'Yagi Two', 'Beacon News'])
})

await t.test('a scan, manual tuning and the meter tell what they find', async () => {
  await open('scan', 'Aerial (DVB-T)')
  await press('Enter')
  await untilShown(tv, 'The scan is complete.')
  await untilShown(tv, '12 channels found')
  await open('channels', 'Scan')
  await choose('Manual tuning')
  await choose('Frequency')
  await type('482')
  await untilShown(tv, '482')
  await choose('Search the whole network')
  await press('Enter', 'ArrowDown', 'Enter')
  await untilShown(tv, '4 channels found')
  await open('signal', 'Channel')
  await untilShown(tv, 'Signal found')
  await press('Enter')
  await choose('5  Wild Horizon')
  await untilFocus('Channel, 5')
  await untilShown(tv, 'Signal found')
})

await t.test('languages, accessibility and the clean-up rule are stored', async (t) => {
  await open('languages', 'Menu language')
  await choose('Audio language')
  await choose('Deutsch')
  await open('accessibility', 'Large text')
  await choose('Audio description')
  await open('storage', 'Record to')
  await choose('When the disk is full')
  await choose('Delete the oldest')
  await untilEqual(async () => (await tv.call('storage.get', {})).cleanUp, 'oldest')
  t.match(await tv.call('trackPreferences.get', {}), { audioLanguages: ['deu'], audioDescription: true })
  await open('languages', 'Menu language')
  await press('Enter')
  await choose('Deutsch')
  await untilFocus('Menüsprache')
  await tv.call('preferences.set', { language: 'en' })
})

await t.test("a module's menu is worked, and goes when the module is pulled out", async () => {
  await open('modules', 'Yagi Test CAM')
  await press('Enter')
  await choose('Status')
  await untilShown(tv, 'Pairing: paired')
  await tv.cam.remove()
  await untilShown(tv, 'Empty')
})

await t.test('an app is stopped and removed', async () => {
  const folder = join(scratch, 'quiz')
  mkdirSync(folder)
  writeFileSync(
    join(folder, 'manifest.json'),
    JSON.stringify({ id: 'quiz', name: 'Quiz', version: '1.0.0', main: 'main.js' }),
  )
  writeFileSync(join(folder, 'main.js'), 'setInterval(() => {}, 1000)')
  const zip = join(scratch, 'quiz.zip')
  await yagi('app', 'pack', folder, '--out', zip)
  await tv.install(zip)
  await tv.launch('quiz')
  await open('apps', 'Quiz')
  await press('Enter')
  await choose('Stop')
  await untilShown(tv, 'Version 1.0.0 · Not running')
  await choose('Remove')
  await choose('Remove', 'ArrowRight')
  await untilShown(tv, 'No apps are installed')
})

await t.test('Wi-Fi is joined, and an update from a disk is installed', async () => {
  await open('network', 'Join')
  await press('Enter')
  await choose('Network name')
  await type('42')
  await choose('Connect')
  await until('the updater has the network', () => requests.some((request) => request.startsWith('wifi 3432')))
  writeFileSync(join(dataDir, 'new.raucb'), 'bundle')
  await open('software', 'Look for updates')
  await press('Enter')
  await choose('Install new.raucb')
  await untilShown(tv, 'An update is ready. Restart the TV to use it.')
})

await t.test('once a PIN is chosen, it guards the parental page and the factory reset', async (t) => {
  await open('parental', 'Choose a PIN')
  await press('Enter', ...'1234')
  await untilShown(tv, 'Enter the PIN again')
  await press(...'1234')
  await untilFocus('Use locks and limits')
  await choose('Rating limits')
  await choose('Age limit')
  await choose('Allow up to age 12')
  await press('GoBack')
  await choose('Channel locks')
  await choose('3  Beacon News')
  await untilEqual(async () => (await channel('Beacon News'))?.isLocked, true)
  t.match(await tv.call('parental.get', {}), { isControlled: true, limits: { maxAge: 12 } })

  await tv.launch('settings', 'parental')
  await untilShown(tv, 'Enter your PIN')
  await press(...'9999')
  t.notOk((await untilShown(tv, 'Wrong PIN')).includes('Channel locks'))
  await press('GoBack')
  await untilFocus('Parental control')

  await open('software', 'Look for updates')
  await choose('Factory reset')
  await untilShown(tv, 'Enter your PIN')
  await press(...'1234')
  await untilFocus('Cancel')
  t.notOk(requests.includes('reset'))
  await choose('Erase', 'ArrowRight')
  await until('the updater is asked to reset', () => requests.includes('reset'))
})

await t.test('random keys always leave exactly one focus', async (t) => {
  const keys = fc.constantFrom(
    'ArrowUp',
    'ArrowDown',
    'ArrowDown',
    'ArrowLeft',
    'ArrowRight',
    'Enter',
    'Enter',
    'GoBack',
    '4',
  )
  const links =
    'channels favourites languages accessibility parental signal modules network storage software cast'.split(' ')
  for (const [seed, link] of links.entries()) {
    await tv.launch('settings', link)
    const counts = new Set<number>()
    for (const key of fc.sample(keys, { seed, numRuns: 30 })) {
      // Back on the overview would leave the app.
      const shown = await tv.screen.text()
      const isOverview = ['Settings', 'Einstellungen'].includes(shown[0] ?? '') && shown.includes('Apps')
      // So would opening the gallery.
      if (key === 'Enter' && /gall?er/i.test(await focus())) continue
      await press(isOverview && key === 'GoBack' ? 'Enter' : key)
      counts.add((await tv.screen.focus()).length)
    }
    t.same([...counts], [1], link)
  }
})
