import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { startTv } from '../../runtime/bench/index.ts'
import { bootGuest } from './guest.ts'
import { plugRemote, untilInGuest } from './remote/rig.ts'

t.setTimeout(600_000)

await t.test('a key through uinput changes the channel of a whole TV', async (t) => {
  t.setTimeout(600_000)
  const guest = await bootGuest({ modules: ['evdev', 'uinput'] })
  t.teardown(() => guest.stop())
  // Scanned out here, where it is quick.
  const dataDir = join(guest.shared, 'tv-data')
  const scanner = await startTv({ dataDir })
  const [first, second] = await scanner.scan()
  await scanner.tune(first.number)
  await scanner.stop()

  const board = join(guest.shared, 'tv-board.json')
  const profile = {
    name: 'real remote, fake tuner',
    devices: { remote: 'auto' },
    tuners: [{ deliverySystems: ['dvb-t', 'dvb-t2'] }],
    decoders: 1,
    slots: 0,
    display: { width: 320, height: 180 },
    country: 'GB',
    storage: { folder: '/tmp' },
  }
  writeFileSync(board, JSON.stringify(profile))
  const watch = `${process.execPath} test/kernel/remote/watch.js ${board} /tmp/tv-data`
  await guest.output(`cp -r ${dataDir} /tmp/tv-data; ${watch} >/tmp/tv.log 2>&1 &`)
  const logs = (line: string) =>
    untilInGuest(guest, `the TV logs "${line}"`, `sleep 1; grep -q '^${line}' /tmp/tv.log`).catch(async (error) => {
      throw new Error(`${error.message}\n${await guest.output('cat /tmp/tv.log')}`)
    })
  await logs(`channel ${first.number}$`)
  const remote = await plugRemote(guest, Number(await guest.output(`sed -n 's/^drivers //p' /tmp/tv.log`)))
  await remote.send('402 1', '402 0') // KEY_CHANNELUP
  t.ok(await logs(`channel ${second.number}$`))
})
