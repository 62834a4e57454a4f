// One test for every kind of TV: one on this machine, a board on loopback, and a board under QEMU.

import type { Test } from 'tap'
import type { Tv } from '../../../runtime/bench/index.ts'
import { compileScript } from '../../../runtime/host/apps/compile.ts'
import { packApp } from '../../../runtime/host/packages/package.ts'
import { parseManifest } from '../../../runtime/host/packages/manifest.ts'
import { projectPath } from '../../../runtime/host/paths.ts'
import { scratchFile } from '../../fixtures/scratch.ts'
import { until } from '../../fixtures/until.ts'

const PATIENCE_MS = 120_000
const MANIFEST = '{"id":"greeter","name":"Greeter","version":"1","main":"main.js"}'
const SOURCE = `import { Text, render } from 'yagi:ui'; render(<Text>Sent from the bench</Text>)`

export async function journey(t: Test, open: (options: { captures: string[] }) => Promise<Tv>) {
  const tv = await open({ captures: [projectPath('dist/demo/490.ts')] })
  t.teardown(() => tv.stop())
  const shows = (text: string) =>
    until(`the screen shows ${text}`, async () => (await tv.screen.text()).includes(text), PATIENCE_MS)

  t.same(
    (await tv.scan()).map(({ number, name }) => `${number} ${name}`),
    ['6 Lantern Films', '7 Hopscotch', '8 Yagi Gold', '704 Relay Live'],
    "the scan finds the capture's channels, and no others",
  )
  // Under emulation, the first picture may take longer than the TV waits for it.
  const tune = () =>
    tv.tune(6).then(
      () => true,
      (error: Error) => error.name !== 'NotReadableError' && Promise.reject(error),
    )
  await until('there is a picture', tune, PATIENCE_MS)
  await t.rejects(tv.tune(1), /There is no channel 1/)
  await tv.remote.press('ChannelUp')
  const isOn = async () => (await tv.call('sessions.list', {})).some(({ channel }) => channel?.name === 'Hopscotch')
  t.ok(await until('the key has changed the channel', isOn, PATIENCE_MS))
  t.equal((await tv.screen.capture()).toString('latin1', 1, 4), 'PNG')

  const manifest = parseManifest(Buffer.from(MANIFEST), 'manifest.json')
  const source = await compileScript(SOURCE, scratchFile('greeter.tsx', SOURCE))
  const zip = scratchFile('greeter.zip', await packApp({ manifest, source }))
  t.same(await tv.install(zip), { id: 'greeter', name: 'Greeter', version: '1' })
  await tv.launch('greeter')
  t.ok(await shows('Sent from the bench'))
  t.same(await tv.exec('console.log(6 * 7); close()'), { exitCode: 0, output: ['42'] })
  return tv
}
