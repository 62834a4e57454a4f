import { execFileSync } from 'node:child_process'
import { writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import t from 'tap'
import { readRoute } from '../../runtime/host/drivers/link.ts'
import { ALL_PIDS } from '../../runtime/protocol/drivers.ts'
import { until } from '../fixtures/until.ts'
import { numbered, PACKET_SIZE } from './packets.ts'
import { startRig } from './rig.ts'

const { daemon, folder, call, transmit, reaches } = await startRig(t)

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
