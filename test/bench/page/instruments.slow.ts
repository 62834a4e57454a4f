import { readFileSync } from 'node:fs'
import t from 'tap'
import { MULTIPLEXES, multiplexPath } from '../../../runtime/bench/demo/line-up.ts'
import { startTv } from '../../../runtime/bench/index.ts'
import { launchBrowser, needsBrowser } from '../../fixtures/browser.ts'
import { scratchFile, scratchFolder } from '../../fixtures/scratch.ts'
import { until } from '../../fixtures/until.ts'

const [first, second] = MULTIPLEXES.map(multiplexPath) as [string, string]

t.setTimeout(600_000)

t.test(
  "the page's instruments, in a real browser and on a real TV",
  { ...needsBrowser, timeout: 600_000 },
  async (t) => {
    const options = { captures: [first], dataDir: scratchFolder(), cam: {} }
    let tv = await startTv(options)
    t.teardown(() => tv.stop())
    const browser = await launchBrowser()
    t.teardown(() => browser.close())
    const channels = await tv.scan()
    await tv.tune(channels[0]!.number)
    const page = await browser.newPage()
    const errors: string[] = []
    page.on('pageerror', (error) => errors.push(error.message))
    page.on('console', (message) => message.text().includes('Content Security') && errors.push(message.text()))
    await page.goto(`http://127.0.0.1:${tv.ports.page}/`)

    const says = (id: string, pattern: RegExp) =>
      until(`${id} says ${pattern}`, async () => pattern.exec((await page.locator(`#${id}`).textContent()) ?? ''))
    const control = (row: string, name: string) =>
      page.getByRole('group', { name: row, exact: true }).getByRole('button', { name, exact: true })
    const lit = page.locator('#fault-rows [aria-pressed=true]')
    const clearAll = async () => {
      await page.getByRole('button', { name: 'Clear all' }).click()
      await until('none is lit', async () => !(await lit.count()))
    }

    await t.test('the plots show the signal, the PIDs and the holder of the tuner', async (t) => {
      t.ok(await says('signal', /strength 90%.*quality 100%/))
      t.ok(await says('rates', /0x0101 [1-9]\d+ kbit\/s/))
      t.ok(await says('holders', /Locked, 474 MHzLive TV/))
    })

    await t.test("an app's memory rises by what it takes", async (t) => {
      const running = tv.exec(
        'import { onKey } from "yagi:ui"; globalThis.kept = new Uint8Array(10 << 20); onKey(() => close())',
      )
      t.ok(await says('memory', /script 1[01](\.\d+)? MB/))
      await tv.remote.press('Enter')
      await running
      t.ok(await says('memory', /script –/))
    })

    await t.test('a fault shows in the plots, and ends at a second click', async (t) => {
      await control('Lost packets', '10%').click()
      t.ok(await says('errors', /Continuity [1-9]\d+\/s/))
      await control('Lost packets', '10%').click()
      t.ok(await says('errors', /Continuity 0\/s/))
      await control('Signal', 'Weak').click()
      t.ok(await says('signal', /strength 35%/))
      await control('Pull out', 'Tuner 0').click()
      t.ok(await says('holders', /Tuner 0 Pulled out/))
      await clearAll()
      t.same(await tv.faults.list(), [])
    })

    await t.test('the TV takes the fault of every button', async (t) => {
      // Those that stop the drivers would be over before they could be seen.
      const buttons = await page.locator('#fault-rows button:not([value^=kill], [value^=hang])').all()
      t.ok(buttons.length > 20)
      for (const button of buttons) {
        await button.click()
        await button.and(lit).waitFor()
        await clearAll()
      }
    })

    await t.test('a fault that a test gave is shown, and can be ended', async (t) => {
      await tv.faults.slowLock({ lockMs: 123 })
      await control('Given by a test', 'slowLock, lockMs 123').click()
      t.ok(await until('it is over', async () => !(await tv.faults.list()).length))
    })

    await t.test('a file that is no transport stream is refused by name, as text', async (t) => {
      await page.locator('#capture-file').setInputFiles(scratchFile('<b>film.ts', Buffer.alloc(30 << 20, 'no packets')))
      t.ok(await says('capture-status', /^<b>film\.ts: It is not an MPEG transport stream/))
    })

    await t.test('a dropped capture is scanned and shown, and outlasts the drivers', async (t) => {
      const dataTransfer = await page.evaluateHandle(`{
      const bytes = Uint8Array.from(atob('${readFileSync(second).toString('base64')}'), (byte) => byte.charCodeAt(0))
      const transfer = new DataTransfer()
      transfer.items.add(new File([bytes], 'sport.ts'))
      transfer
    }`)
      await page.dispatchEvent('#picture', 'drop', { dataTransfer })
      const [, number] = await says('capture-status', /^sport\.ts is on the air at 482 MHz: (\d+) Relay Sport/)
      t.ok(await says('holders', /Locked, 482 MHzLive TV/))
      for (const name of ['Kill', 'Hang']) {
        const { drivers } = tv.pids
        await control('Drivers', name).click()
        await until('there are new drivers', () => tv.pids.drivers !== drivers)
        await until('none is lit', async () => !(await lit.count()))
      }
      await tv.tune(channels[0]!.number)
      await t.resolves(tv.tune(number!))
    })

    await t.test('nothing is wider than the window, from a phone to a desk', async (t) => {
      for (const width of [320, 390, 761, 1024, 1180, 1440, 1920]) {
        await page.setViewportSize({ width, height: 800 })
        t.equal(await page.evaluate('document.documentElement.scrollWidth'), width)
      }
    })

    t.same(errors, [], 'nothing breaks the policy or throws')

    await t.test('the next start has lost the dropped channels', async (t) => {
      await page.close()
      await tv.stop()
      tv = await startTv(options)
      await tv.call('setup.await', {})
      t.same(
        (await tv.call('channels.list', {})).map(({ name }) => name),
        channels.map(({ name }) => name),
      )
    })
  },
)
