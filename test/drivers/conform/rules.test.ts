import t from 'tap'
import { RULES } from '../../../runtime/bench/conform/run.ts'
import { startRig } from '../rig.ts'
import { startProxy, type Bend } from './proxy.ts'
import { verdicts } from './verdicts.ts'

/** It takes seconds, and power.test.ts has the fake's sleep. */
const SLEEP = '12.5'
const DAEMONS = 8
const secondDisplay = { name: 'Monitor', width: 64, height: 36 }

await t.test('the fakes keep every rule, and are not put to sleep unasked', async (t) => {
  // Most of a rule's time is spent waiting for the air, so several daemons share them.
  const shares = await Promise.all(
    Array.from({ length: DAEMONS }, async (_, share) => {
      const { daemon, folder } = await startRig(t, { passthroughs: ['hdmi1'], secondDisplay })
      const numbers = RULES.filter((_, index) => index % DAEMONS === share).map(({ number }) => number)
      return verdicts({ address: daemon.address, pid: daemon.pid, folder }, numbers)
    }),
  )
  t.same(
    shares.flatMap(({ reasons }) => reasons),
    [`${SLEEP} it would suspend the board: allow that with --sleep`],
  )
})

const BENDS: [what: string, bend: Bend, tried: string[], broken: string][] = [
  [
    'a raw signal strength',
    { results: { 'tuner.status': (status) => ({ ...status, strength: 58_981 }) } },
    ['4.1', '4.2'],
    '4.2',
  ],
  ['a wrong error code', { errorCodes: { 4: 3 } }, ['3'], '3.4'],
  [
    'a handshake that takes any version',
    { calls: { hello: (hello) => ({ ...hello, version: 1 }) } },
    ['1.1', '1.2'],
    '1.2',
  ],
]
for (const [what, bend, tried, broken] of BENDS)
  await t.test(`${what} breaks rule ${broken}`, async (t) => {
    t.same((await verdicts(await startProxy(t, bend), tried)).broken, [broken])
  })

await t.test('a daemon without pass-through ports or a second display breaks no rule of theirs', async (t) => {
  const { daemon } = await startRig(t)
  t.same((await verdicts(daemon, ['14', '15'])).untried, ['14.1', '14.2', '15.1', '15.2', '15.3'])
})

await t.test('a daemon that hangs, or is gone, breaks every rule', async (t) => {
  const { daemon } = await startRig(t)
  process.kill(daemon.pid, 'SIGSTOP')
  const hung = await verdicts(daemon, ['3'], 50)
  daemon.kill()
  await daemon.exited
  t.same(hung.broken, ['3.1', '3.2', '3.3', '3.4'])
  t.match(hung.reasons[0], 'did not answer hello within 50 ms')
  t.same((await verdicts(daemon, ['3'])).broken, hung.broken)
})
