import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import t, { type Test } from 'tap'
import { startTv, type Tv, type TvOptions } from '../../runtime/bench/index.ts'
import { matchPicture } from '../fixtures/pictures.ts'
import { scratchFolder } from '../fixtures/scratch.ts'
import { untilPictureMoves, untilShown } from '../fixtures/screen.ts'
import { choose, pressAll, pressAtRandom, untilFocused } from '../fixtures/steps.ts'
import { until } from '../fixtures/until.ts'

t.setTimeout(600_000)

async function fromTheFactory(t: Test, options?: TvOptions): Promise<Tv> {
  t.setTimeout(180_000)
  const tv = await startTv({ ...options, factory: true })
  t.teardown(() => tv.stop())
  await untilFocused(tv, /, (selected|ausgewählt)$/)
  return tv
}

async function goToSources(tv: Tv): Promise<void> {
  await choose(tv, /^English/)
  await untilFocused(tv, /^United Kingdom, selected/)
  await tv.remote.press('Enter')
  await untilFocused(tv, /^Search$/)
}

/** Unticks every source but one, and starts the scan. */
async function searchOnly(tv: Tv, standard: string): Promise<void> {
  await tv.remote.press('ArrowLeft')
  for (let left = (await tv.call('sources.list', {})).length; left > 0; left--) {
    const [label = ''] = await tv.screen.focus()
    if (!label.includes(standard)) await tv.remote.press('Enter')
    await tv.remote.press('ArrowDown')
  }
  await pressAll(tv, 'ArrowRight Enter')
}

const untilSetUpHasGone = (tv: Tv) =>
  until(
    'set-up has gone',
    async () => !(await tv.call('apps.list', {})).some(({ id, state }) => id === 'setup' && state === 'foreground'),
  )

t.test('set-up leads from the language to a picture, and a second run of it loses nothing', async (t) => {
  const dataDir = scratchFolder()
  const tv = await fromTheFactory(t, { dataDir })
  await matchPicture(t, await tv.screen.capture(), 'setup-language')
  await goToSources(tv)
  t.same(await tv.call('channels.list', {}), [], 'nothing is scanned behind it')
  await matchPicture(t, await tv.screen.capture(), 'setup-sources')
  await searchOnly(tv, 'DVB-T')
  await untilFocused(tv, /^Continue/, 120_000)
  const channels = await tv.call('channels.list', {})
  await untilShown(tv, `${channels.length} channels found`)
  await pressAll(tv, 'Enter')
  await choose(tv, /^Set a PIN/)
  await pressAll(tv, '1 2 3 4 1 2 3 5')
  await untilShown(tv, 'The two PINs differ. Try again.')
  await matchPicture(t, await tv.screen.capture(), 'setup-pin')
  await pressAll(tv, '1 2 3 4 1 2 3 4')
  await choose(tv, /^Watch TV/)
  await untilSetUpHasGone(tv)
  await untilPictureMoves(tv)
  t.has(await tv.call('preferences.get', {}), { isSetUp: true, language: 'en', country: 'GB' })
  await tv.call('channels.setNumber', { channel: channels[0]?.id ?? '', number: '77' })
  const lineUp = await tv.call('channels.list', {})
  await tv.stop()

  const again = await fromTheFactory(t, { dataDir })
  t.same(await again.call('channels.list', {}), lineUp)
  await t.resolves(again.call('parental.setControlled', { pin: '1234', isControlled: true }))
})

t.test('a scan that finds nothing says so, and leads back to the country', async (t) => {
  const tv = await fromTheFactory(t)
  await goToSources(tv)
  await searchOnly(tv, 'DVB-S')
  await untilShown(tv, 'No channels found')
  await matchPicture(t, await tv.screen.capture(), 'setup-empty')
  await choose(tv, /^Choose another country/)
  await untilFocused(tv, /^United Kingdom, selected/)
  await choose(tv, /^United States/)
  await untilFocused(tv, /^Search$/)
  t.has(await tv.call('preferences.get', {}), { country: 'US' })
})

t.test("the language changes at once, and the bench's scan completes set-up", async (t) => {
  const tv = await fromTheFactory(t)
  await choose(tv, /^Deutsch/)
  await untilFocused(tv, /^Vereinigtes Königreich, ausgewählt/)
  t.ok((await tv.scan()).length)
  await untilSetUpHasGone(tv)
  await untilPictureMoves(tv)
})

t.test('a factory reset leads to set-up', async (t) => {
  const dataDir = scratchFolder()
  writeFileSync(join(dataDir, 'factory-reset'), '')
  const tv = await startTv({ dataDir })
  t.teardown(() => tv.stop())
  await t.resolves(untilFocused(tv, /^English, selected/))
})

t.test('random keys always leave exactly one focus', async (t) => {
  const tv = await fromTheFactory(t)
  const isOver = async () => (await tv.screen.focus()).some((label) => /^(Watch TV|Fernsehen)/.test(label))
  t.same(await pressAtRandom(tv, 8, async () => void ((await isOver()) && (await tv.remote.press('GoBack')))), [])
})
