import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { createCanvas, loadImage } from '@napi-rs/canvas'
import t from 'tap'
import { startTv, type Tv } from '../../runtime/bench/index.ts'
import { projectPath } from '../../runtime/host/paths.ts'
import { yagi } from '../fixtures/cli.ts'
import { scratchFolder } from '../fixtures/scratch.ts'
import { isBlack, untilShown } from '../fixtures/screen.ts'
import { until } from '../fixtures/until.ts'

const read = (path: string) => readFileSync(projectPath(path), 'utf8')
const EXAMPLE = /```tsx\n(.*?)```/s.exec(read('docs/second-display.md'))?.[1] ?? ''
const PRELUDE = `
  import { getSecondDisplay, Presentation } from 'yagi:media'
  import { Label } from 'yagi:ui'
  const presentation = new Presentation()
  const dismissal = new Promise((resolve) => presentation.onDismiss(resolve))
  try { presentation.show(<Label>Script</Label>) } catch (error) { console.log(error.name); close() }
`

async function pixels(tv: Tv) {
  const image = await loadImage(await tv.secondDisplay.capture())
  const context = createCanvas(image.width, image.height).getContext('2d')
  context.drawImage(image, 0, 0)
  return Buffer.from(context.getImageData(0, 0, image.width, image.height).data)
}

const presents = (tv: Tv, ...texts: string[]) =>
  until(
    `the second display shows [${texts.join()}]`,
    async () => (await tv.secondDisplay.text()).join() === texts.join(),
  )

function boardWith(secondDisplay: object | undefined) {
  const path = join(scratchFolder(), 'board.json')
  writeFileSync(path, JSON.stringify({ ...JSON.parse(read('board/profiles/desktop.json')), secondDisplay }))
  return path
}

t.setTimeout(180_000)
t.test("the manual's app presents while a display is plugged in, and until something takes it away", async (t) => {
  t.setTimeout(150_000)
  const tv = await startTv({ board: boardWith({ name: 'Lobby', width: 640, height: 360 }) })
  t.teardown(() => tv.stop())
  const folder = scratchFolder()
  const manifest = { id: 'scores', name: 'Scores', version: '1', main: 'main.tsx', permissions: [] }
  writeFileSync(join(folder, 'manifest.json'), JSON.stringify(manifest))
  writeFileSync(join(folder, 'main.tsx'), EXAMPLE)
  const zip = join(folder, 'scores.zip')
  t.match(await yagi('app', 'pack', folder, '--out', zip), { code: 0, stderr: /^$/ })
  await tv.scan()
  t.same((await tv.exec(PRELUDE)).output, ['NotFoundError'])
  await tv.install(zip)
  await tv.launch('scores')
  await untilShown(tv, 'Plug in a display')

  await tv.secondDisplay.plug()
  await presents(tv, 'Score: 0')
  const before = await pixels(tv)
  t.equal(before.length, 640 * 360 * 4)
  t.same([...before.subarray(-4)], [0x10, 0x30, 0x5a, 255], 'the tree fills it')
  await tv.remote.press('Enter')
  await presents(tv, 'Score: 1')
  const after = await pixels(tv)
  t.notOk(after.equals(before))
  t.same(await tv.screen.text(), ['The scores are on Lobby'])
  if (process.env.SHOT) writeFileSync(process.env.SHOT, await tv.secondDisplay.capture())

  await tv.secondDisplay.unplug()
  await untilShown(tv, 'Plug in a display')
  await presents(tv)
  await tv.secondDisplay.plug()
  await presents(tv, 'Score: 1')
  t.ok((await pixels(tv)).equals(after), 'it is shown again')
  await tv.launch('live-tv')
  t.ok((await pixels(tv)).equals(after), 'and stays from the background')

  t.same((await tv.exec(`${PRELUDE} close()`, { grant: 'none' })).exitCode, 0)
  await presents(tv)
  t.ok(isBlack(await pixels(tv)), 'an app that replaced it, and ended, leaves nothing')

  const reasonAfter = async (act: () => unknown) => {
    const script = tv.exec(`${PRELUDE} console.log(await dismissal, presentation.isShowing); close()`)
    await presents(tv, 'Script')
    await act()
    return (await script).output
  }
  const own = `${PRELUDE} new Presentation().show(null); console.log(await dismissal); close()`
  t.same((await tv.exec(own)).output, ['replaced'])
  t.same((await tv.exec(`${PRELUDE} presentation.dismiss(); console.log(await dismissal); close()`)).output, [
    'dismissed',
  ])
  t.same(await reasonAfter(() => process.kill(tv.pids.drivers, 'SIGKILL')), ['unplugged false'])
  await tv.secondDisplay.plug()
  t.same(await reasonAfter(() => tv.secondDisplay.unplug()), ['unplugged false'])
})

t.test('a board without the output says so', async (t) => {
  const tv = await startTv({ board: boardWith(undefined) })
  t.teardown(() => tv.stop())
  t.same((await tv.exec(PRELUDE)).output, ['NotSupportedError'])
  await t.rejects(tv.secondDisplay.plug(), /no second display/)
})
