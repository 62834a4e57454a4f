import { once } from 'node:events'
import { readFileSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { join } from 'node:path'
import t from 'tap'
import { startTv } from '../../runtime/bench/index.ts'
import { projectPath } from '../../runtime/host/paths.ts'
import { yagi } from '../fixtures/cli.ts'
import { scratchFolder } from '../fixtures/scratch.ts'
import { untilShown } from '../fixtures/screen.ts'

const EXAMPLE = /```ts\n(.*?)```/s.exec(readFileSync(projectPath('docs/passthrough.md'), 'utf8'))?.[1] ?? ''
const COLOURS: Record<string, number[]> = { '/tune/101': [0, 90, 200], '/tune/102': [200, 40, 0] }

/** White in the top left quarter, so that a picture that is turned or sheared shows. */
function still(colour: number[]) {
  const [width, height] = [320, 180]
  const rgba = Buffer.alloc(width * height * 4, Uint8Array.of(...colour, 255))
  for (let y = 0; y < height / 2; y++) rgba.fill(255, y * width * 4, (y + 0.5) * width * 4)
  return { width, height, rgba }
}

t.setTimeout(120_000)
t.test("the manual's app changes a box's channel, and the TV shows its port", async (t) => {
  t.setTimeout(120_000)
  const tv = await startTv()
  t.teardown(() => tv.stop())
  const box = createServer(({ url = '' }, response) => {
    void tv.passthrough.plug('hdmi1', still(COLOURS[url] ?? [0, 0, 0])).then(() => response.end())
  })
  await once(box.listen(0, '127.0.0.1'), 'listening')
  t.teardown(() => void box.close())
  const host = `127.0.0.1:${(box.address() as AddressInfo).port}`
  const folder = scratchFolder()
  const manifest = { id: 'box', name: 'Box', version: '1', main: 'main.ts', permissions: ['inputs'], hosts: [host] }
  writeFileSync(join(folder, 'manifest.json'), JSON.stringify(manifest))
  writeFileSync(join(folder, 'main.ts'), EXAMPLE.replace('192.168.1.20:8080', host))
  const zip = join(folder, 'box.zip')
  t.match(await yagi('app', 'pack', folder, '--out', zip), { code: 0, stderr: /^$/ })
  await tv.scan()
  await tv.install(zip)
  await tv.launch('box')
  await tv.launch('live-tv')

  async function colourAt(x: number, y: number) {
    const { width, rgba } = await tv.callDrivers('screen.capture', {})
    return [...rgba.subarray((y * width + x) * 4).subarray(0, 3)]
  }
  async function shows(colour: number[], x = 1200, y = 200) {
    const found = await colourAt(x, y)
    return found.every((value, index) => Math.abs(value - (colour[index] ?? NaN)) <= 3)
  }

  await tv.tune(601)
  t.ok(await shows([0, 90, 200]))
  t.ok(await shows([255, 255, 255], 500))
  await untilShown(tv, 'Cable News')
  await tv.tune(602)
  t.ok(await shows([200, 40, 0]))

  await tv.passthrough.unplug('hdmi1')
  await untilShown(tv, 'Not connected')
  t.notOk(await shows([200, 40, 0]))
  await tv.tune(1)
  const { pictures } = await tv.callDrivers('decoder.status', { decoder: 0 })
  t.ok(pictures > 0, 'the decoder has its plane back')
  await t.rejects(tv.passthrough.plug('hdmi1', { width: 2, height: 2, rgba: Buffer.alloc(3) }), /must hold 16 bytes/)
})
