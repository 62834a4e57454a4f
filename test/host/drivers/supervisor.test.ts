import { existsSync } from 'node:fs'
import t from 'tap'
import { startDaemon } from '../../../runtime/host/drivers/daemon.ts'
import { Drivers } from '../../../runtime/host/drivers/supervisor.ts'
import { BOARD } from '../../drivers/rig.ts'
import { until } from '../../fixtures/until.ts'

await t.test('the daemon ends by itself, and takes its socket along, when its input closes', async (t) => {
  const daemon = await startDaemon(BOARD)
  await daemon.stop()
  t.equal(await daemon.exited, 'exit code 0')
  t.notOk('path' in daemon.address && existsSync(daemon.address.path))
})

await t.test('a daemon that cannot start gives its cause', async (t) => {
  await t.rejects(startDaemon({ ...BOARD, decoders: 99 }), { message: /did not start .*--decoders takes a number/ })
})

await t.test('a daemon that dies or hangs is replaced, and prepared again', async (t) => {
  const log: string[] = []
  let restarts = 0
  const drivers = new Drivers({
    board: BOARD,
    prepare: async (link) => void (await link.call('ci.route', { slot: 0, tuner: 1 })),
    log: (line) => log.push(line),
  })
  t.teardown(() => drivers.stop())
  drivers.on('restarted', () => restarts++)
  await drivers.start()
  for (const [index, signal] of ['SIGKILL', 'SIGSTOP'].entries()) {
    const { pid } = drivers
    process.kill(pid, signal)
    await t.rejects(drivers.call('ci.status', { slot: 0 }))
    await until('the drivers are back', () => restarts > index)
    t.throws(() => process.kill(pid, 0), { code: 'ESRCH' })
    t.has(await drivers.call('ci.status', { slot: 0 }), { tuner: 1 })
  }
  t.same(log, Array(2).fill('The drivers ended (SIGKILL); restarting them'))
})
