import t from 'tap'
import { startTv } from '../../../runtime/bench/index.ts'
import { AppConsole } from '../../../runtime/bench/page/console.ts'
import { REMOTE_KEYS } from '../../../runtime/bench/page/keys.ts'
import { DriverError } from '../../../runtime/host/drivers/link.ts'
import { DRIVER_ERRORS } from '../../../runtime/protocol/drivers.ts'
import { launchBrowser, needsBrowser } from '../../fixtures/browser.ts'
import { until } from '../../fixtures/until.ts'
import { serveMockTv } from './mock-tv.ts'

/** Routes all that the page plays through an analyser, where `loudness()` reads it. */
const LISTEN = `{
  const connect = AudioNode.prototype.connect
  let analyser
  AudioNode.prototype.connect = function (destination) {
    if (!analyser) connect.call((analyser = this.context.createAnalyser()), destination)
    return connect.call(this, analyser)
  }
  globalThis.loudness = () => {
    const samples = new Float32Array(2048)
    analyser?.getFloatTimeDomainData(samples)
    return Math.max(...samples)
  }
}`

t.test('in a real browser', needsBrowser, async (t) => {
  const browser = await launchBrowser()
  t.teardown(() => browser.close())

  await t.test('with a real TV', async (t) => {
    const tv = await startTv()
    t.teardown(() => tv.stop())
    const [first, second] = await tv.scan()
    await tv.tune(first!.number)
    const page = await browser.newPage()
    t.teardown(() => page.close())
    const errors: string[] = []
    page.on('pageerror', (error) => errors.push(error.message))
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()))
    await page.addInitScript(LISTEN)
    await page.goto(`http://127.0.0.1:${tv.ports.page}/`)

    const shows = (name: string) => until(`${name} is shown`, async () => (await tv.screen.text()).includes(name))
    async function pictureMoves() {
      const seen = new Set<string>()
      const look = () => page.evaluate<string>("document.querySelector('canvas').toDataURL('image/jpeg')")
      return until('the picture moves', async () => seen.add(await look()).size >= 6)
    }

    await t.test('the picture moves', async (t) => t.ok(await pictureMoves()))

    await t.test('sound plays after a click', async (t) => {
      await page.locator('canvas').click()
      t.ok(await until('there is sound', () => page.evaluate('loudness() > 0.005')))
      t.ok(await page.getByText('Click for sound').isHidden())
    })

    await t.test('the remote and the keyboard change channel', async (t) => {
      await page.getByRole('button', { name: 'Channel up' }).click()
      t.ok(await shows(second!.name))
      await page.keyboard.press('PageDown')
      t.ok(await shows(first!.name))
    })

    await t.test('the picture comes back after the drivers die', async (t) => {
      const { drivers } = tv.pids
      process.kill(drivers, 'SIGKILL')
      await until('there are new drivers', () => tv.pids.drivers && tv.pids.drivers !== drivers)
      t.ok(await pictureMoves())
    })

    t.same(errors, [], 'nothing breaks the policy or throws')
  })

  await t.test('every button and shortcut sends its key, and Enter on a focused button only that', async (t) => {
    const { port, pressed } = await serveMockTv(t)
    const page = await browser.newPage()
    await page.goto(`http://127.0.0.1:${port}/`)
    await page.locator('[data-state=live]').waitFor()
    const expected: string[] = []
    await page.keyboard.press('Control+i')
    for (const { key, label, shortcuts = [] } of REMOTE_KEYS) {
      await page.getByRole('button', { name: label, exact: true }).click()
      for (const shortcut of shortcuts) await page.keyboard.press(shortcut)
      expected.push(key, ...shortcuts.map(() => key))
    }
    await page.keyboard.type('7M')
    await page.getByRole('button', { name: 'Info' }).press('Enter')
    expected.push('7', 'AudioVolumeMute', 'Info')
    await until('the keys arrive', () => pressed.length >= expected.length)
    t.same(pressed, expected)
  })

  await t.test('a key is down for as long as it is held, or until the page goes', async (t) => {
    const { port, pressed, released } = await serveMockTv(t)
    const page = await browser.newPage()
    await page.goto(`http://127.0.0.1:${port}/`)
    await page.locator('[data-state=live]').waitFor()
    await page.getByRole('button', { name: 'Red' }).hover()
    await page.mouse.down()
    await until('the button is down', () => pressed.length)
    t.same(released, [])
    await page.mouse.move(0, 0)
    await page.mouse.up()
    for (let repeats = 0; repeats < 3; repeats++) await page.keyboard.down('ArrowUp')
    await page.keyboard.down('7')
    await until('the keys are down', () => pressed.includes('7'))
    await page.close()
    await until('all are up', () => released.includes('7'))
    for (const keys of [pressed, released]) t.same(keys, ['ColorF0Red', 'ArrowUp', '7'])
  })

  await t.test("an app's console shows its latest lines, cut short, and as text", async (t) => {
    const appConsole = new AppConsole()
    const { port } = await serveMockTv(t, 0, appConsole)
    const page = await browser.newPage()
    const lines = page.getByRole('log').locator('p')
    for (let count = 0; count < 600; count++) appConsole.write({ level: 'log', text: `line ${count}` })
    await page.goto(`http://127.0.0.1:${port}/`)
    await page.getByText('line 599').waitFor()
    appConsole.write({ level: 'warn', text: 'x'.repeat(9000) })
    appConsole.write({ level: 'error', text: '<b>bold</b>' })
    await page.locator('.error').waitFor()
    const texts = await lines.allTextContents()
    t.same([texts.length, texts[0], ...texts.slice(-2)], [500, 'line 102', `${'x'.repeat(2000)}…`, '<b>bold</b>'])
  })

  await t.test('the page says when there is no monitor, or no TV, and connects again by itself', async (t) => {
    const first = await serveMockTv(t)
    first.drivers.fault = new DriverError(DRIVER_ERRORS.unsupported, 'no monitor')
    const page = await browser.newPage()
    const says = (text: string) =>
      until(`it says ${text}`, async () => (await page.locator('#notice').innerText()).includes(text))
    await page.goto(`http://127.0.0.1:${first.port}/`)
    t.ok(await says('yagi doctor'))
    await first.page.close()
    t.ok(await says('The TV is off'))
    await serveMockTv(t, first.port)
    await t.resolves(page.locator('#notice').waitFor({ state: 'hidden' }))
  })
})
