import { execFileSync } from 'node:child_process'
import { readFileSync, statSync } from 'node:fs'
import { writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import t from 'tap'
import { readRoute } from '../../runtime/host/drivers/link.ts'
import { ALL_PIDS, DRIVER_ERRORS } from '../../runtime/protocol/drivers.ts'
import { until } from '../fixtures/until.ts'
import { numbered, numberOf, PACKET_SIZE, pidOf, splitPackets, steps } from './packets.ts'
import { startRig } from './rig.ts'

const { daemon, folder, call, transmit, listen, reaches } = await startRig(t)
const { tuning } = await transmit(Buffer.concat([0, 0x101, 0x1ffe].flatMap((pid) => numbered(40, pid))))
const pidsOf = (packets: Buffer[]) => [...new Set(packets.map(pidOf))].sort((a, b) => a - b)

await t.test('a route carries its own PIDs, and they can be changed', async (t) => {
  const { route, packets } = await listen(tuning, { pids: [0, 0x1ffe] })
  await until('two rounds have come', () => packets().length > 160)
  t.same(pidsOf(packets()), [0, 0x1ffe])
  await call('demux.setPids', { route, pids: [0x101] })
  await until('only the new PID comes', () => pidsOf(packets().slice(-100)).join() === '257')
  await call('demux.close', { route })
  await t.rejects(call('demux.stats', { route }), { code: DRIVER_ERRORS.notFound })
})

await t.test('a file gets every packet of its route', async (t) => {
  const path = join(folder, 'recording.ts')
  await call('demux.open', { route: 100, tuner: 0, pids: [0x101], sink: 'file', path })
  await until('two rounds are written', () => statSync(path).size > 80 * PACKET_SIZE)
  await call('demux.setPids', { route: 100, pids: [] })
  const stats = await call('demux.stats', { route: 100 })
  await call('demux.close', { route: 100 })
  const packets = splitPackets(readFileSync(path))
  t.same(stats, { packets: packets.length, overflowPackets: 0 })
  t.same(steps(packets.map(numberOf), 40), [1])
})

await t.test('what a slow reader has no room for is counted, and the rest reaches it whole', async (t) => {
  const [route, sent, path] = [101, 30_000, join(folder, 'fifo')]
  execFileSync('mkfifo', [path])
  await call('tuner.tune', { tuner: 1, ...(await transmit({ path })).tuning })
  await reaches(1, 'locked')
  await call('demux.open', { route, tuner: 1, pids: [ALL_PIDS], sink: 'host' })
  for (let round = 0; round < 30; round++) {
    await writeFile(path, Buffer.concat(numbered(sent / 30)))
    await until('the round is counted', async () => {
      const { packets, overflowPackets } = await call('demux.stats', { route })
      return packets + overflowPackets === ((round + 1) * sent) / 30
    })
  }
  const { packets, overflowPackets } = await call('demux.stats', { route })
  t.ok(overflowPackets > 0)
  let received = 0
  readRoute(daemon.address, route, (block) => (received += block.length))
  t.ok(await until('the queue is read', () => received === packets * PACKET_SIZE))
  await call('demux.close', { route })
})

await t.test('a route that cannot be opened says why', async (t) => {
  const open = (route: number, pids = [0]) => call('demux.open', { route, tuner: 1, pids, sink: 'host' })
  await t.rejects(open(0, [0x2001]), { code: DRIVER_ERRORS.invalidArgument })
  const path = join(folder, 'absent', 'recording.ts')
  await t.rejects(call('demux.open', { route: 0, tuner: 0, pids: [], sink: 'file', path }), { code: DRIVER_ERRORS.io })
  for (let route = 0; route < 64; route++) await open(route)
  await t.rejects(open(0), { code: DRIVER_ERRORS.busy })
  await t.rejects(open(64), { code: DRIVER_ERRORS.limit })
})
