import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { connectTv, type ConnectOptions, type Tv } from '../../runtime/bench/index.ts'
import { projectPath } from '../../runtime/host/paths.ts'
import { journey } from '../bench/board/journey.ts'
import { until } from '../fixtures/until.ts'
import { VIDTV, bootGuest } from './guest.ts'

const PORT = 7102
const BOOT_MS = 300_000

t.setTimeout(600_000)
const guest = await bootGuest({ modules: [...VIDTV, 'bochs'] })
t.teardown(() => guest.stop())

const token = crypto.randomUUID()
const board = join(guest.shared, 'lab-board.json')
const linux = JSON.parse(readFileSync(projectPath('board/profiles/linux.json'), 'utf8')) as object
const lab = { devices: { tuners: 'auto', display: 'auto' }, display: { width: 320, height: 180 }, cast: {} }
// Under emulation, a sound app can take longer to start than a TV usually waits.
const apps = { silenceMs: 120_000 }
writeFileSync(board, JSON.stringify({ ...linux, ...lab, apps, storage: { folder: '/tmp/lab' }, allowsBench: true }))
const log = join(guest.shared, 'lab-board.log')
const flags = `--board ${board} --headless --bench-address 10.0.2.15 --bench-port ${PORT}`
await guest.output(`: >${log}; YAGI_BENCH_TOKEN=${token} ${process.execPath} bin/yagi.js run ${flags} >${log} 2>&1 &`)
t.teardown(() => t.passing() || console.error(readFileSync(log, 'utf8')))
await until('the board is on', () => readFileSync(log, 'utf8').includes('Yagi is on'), BOOT_MS)
const at = { port: await guest.forward(PORT), token }

/** An emulated board may be too busy loading its libraries to shake hands in time. */
function connect(options: Partial<ConnectOptions>) {
  const attempt = () =>
    connectTv({ ...at, ...options }).catch((error: Error) => {
      if (!/did not answer in|it hung up/.test(error.message)) throw error
    })
  return until('the board answers', attempt, BOOT_MS) as Promise<Tv>
}

await t.test('the journey passes on the board, with a capture from the bench', async (t) => {
  t.setTimeout(600_000)
  await journey(t, connect)
})

await t.test("a bench finds vidtv's channel through the board's real tuner", async (t) => {
  t.setTimeout(600_000)
  const tv = await connect({ attach: true })
  t.teardown(() => tv.stop())
  // It is on the first frequency of the band plan. The rest of the scan would take minutes.
  const channel = await until('a channel is found', async () => (await tv.call('channels.list', {}))[0], BOOT_MS)
  t.has(channel, { name: 'Beethoven' })
})
