import t from 'tap'
import { RULES } from '../../../runtime/bench/conform/run.ts'
import { startYagi, yagi } from '../../fixtures/cli.ts'
import { startRig } from '../rig.ts'
import { startProxy } from './proxy.ts'

await t.test('by default every rule is tried on the fakes, and holds', async (t) => {
  const { code, stdout } = await yagi('conform')
  const points = RULES.map(({ number, sentence }, index) => `ok ${index + 1} - ${number} ${sentence}`)
  const summary = `# ${RULES.length} hold, 0 broken, 0 skipped`
  t.same(stdout.trim().split('\n'), ['TAP version 13', `1..${RULES.length}`, ...points, summary])
  t.equal(code, 0)
})

await t.test('over TCP it needs the token, by option or from the environment', async (t) => {
  const { address } = (await startRig(t, { drivers: { transport: 'tcp' } })).daemon
  const command = ['conform', '--only=1', '--connect', `tcp:${'port' in address ? address.port : ''}`]
  t.has(await yagi(...command, `--token=${address.token}`), { code: 0 })
  t.has(await startYagi(command, { env: { YAGI_DRIVER_TOKEN: address.token } }).ended, { code: 0 })
  t.match(await yagi(...command, '--token=wrong'), { code: 1, stdout: /^not ok 1 .*\n.*\n.*token is wrong/m })
  t.match(await yagi(...command), { code: 2, stderr: /needs the daemon's token/ })
})

await t.test('a broken rule is "not ok" with its reason, and the exit code is 1', async (t) => {
  const { address } = await startProxy(t, { errorCodes: { 4: 7 } })
  const { code, stdout } = await yagi('conform', '--only=3', '--token=x', `--connect=${address.host}:${address.port}`)
  t.match(stdout, /^not ok 4 - 3\.4 .*\n {2}---\n {2}message: ".*wanted 'notFound', found 'io'"\n {2}\.\.\.$/m)
  t.equal(code, 1)
})

await t.test('wrong options get one line', async (t) => {
  for (const option of ['--only=99', '--connect=tcp:x', '--frequency=soon', '--system=pal', '--patience=0'])
    t.match(await yagi('conform', option), { code: 2, stdout: /^$/, stderr: /^yagi: .*\n$/ }, option)
})
