import { readdirSync } from 'node:fs'
import t from 'tap'
import { connectTv, createMultiplex } from '../../../runtime/bench/index.ts'
import { startYagi } from '../../fixtures/cli.ts'
import { scratchFolder } from '../../fixtures/scratch.ts'
import { until } from '../../fixtures/until.ts'

await t.test('assertions, a built multiplex and a skip work on a board over the network', async (t) => {
  const token = crypto.randomUUID()
  const flags = ['--headless', '--data', scratchFolder(), '--bench-port', '0']
  const board = startYagi(['run', ...flags], { env: { YAGI_BENCH_TOKEN: token } })
  t.teardown(() => (board.child.kill(), board.ended))
  const [, port] = await until('the port is open', () => /on port (\d+)/.exec(board.output.stdout))
  const tv = await connectTv({ port: Number(port), token })
  t.teardown(() => tv.stop())

  const multiplex = createMultiplex({ services: [{ number: 50, name: 'Pop-up' }] })
  await tv.air.add(multiplex)
  await tv.tune(50)
  await t.resolves(Promise.all([tv.waitFor.movingPicture(), tv.waitFor.sound()]))
  await tv.clock.skip(600_000)
  const { output } = await tv.exec('console.log(Date.now()); close()')
  t.equal(Math.round((Number(output[0]) - Date.now()) / 600_000), 1)
  await multiplex.change(50, { isScrambled: true })
  await t.resolves(tv.waitFor.text('Scrambled channel'))

  const folder = scratchFolder()
  await tv.saveEvidence(folder)
  t.same(readdirSync(folder), ['core.trace', 'log.txt', 'screen.png'])
})
