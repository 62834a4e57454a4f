import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { DriverLink } from '../../runtime/host/drivers/link.ts'
import { DAEMON_PATH, projectPath } from '../../runtime/host/paths.ts'
import { ALL_PIDS, type FrontEndSetup } from '../../runtime/protocol/drivers.ts'
import { colourName, encode, video } from '../drivers/viewer.ts'
import { until } from '../fixtures/until.ts'
import { VIDTV, bootGuest } from './guest.ts'

const PORT = 7101
const UHF = { deliverySystem: 'dvb-t', frequencyHz: 474_000_000 } as const
const DISH = { oscillatorHz: 10_600_000_000, voltage: 18 as const, tone: true, diseqc: [0xe0, 0x10, 0x38, 0xf3] }
const TRANSPONDER = { frequencyHz: 12_212_000_000, symbolRate: 27_500_000, ...DISH }
const VIDTV_SOUND_PID = 0x111
const tuner = 0

t.setTimeout(600_000)
const guest = await bootGuest({ modules: VIDTV })
t.teardown(() => guest.stop())

function share(name: string, content: string | Buffer): string {
  const path = join(guest.shared, name)
  writeFileSync(path, content)
  return path
}

await t.test('the drivers', async (t) => {
  const token = crypto.randomUUID()
  const flags = `--linux-tuner=auto --width=160 --height=90 --listen=tcp:10.0.2.15:${PORT}`
  const pid = await guest.output(`YAGI_DRIVER_TOKEN=${token} ${DAEMON_PATH} ${flags} >/tmp/dvb.log 2>&1 & echo $!`)
  await until('the daemon listens', async () => (await guest.output('cat /tmp/dvb.log')).includes('tcp:'))
  const link = new DriverLink({ host: '127.0.0.1', port: await guest.forward(PORT), token })
  t.teardown(async () => {
    link.close()
    await guest.output(`kill ${pid}`)
  })
  const call = link.call.bind(link)
  const reaches = (state: string) =>
    until(`the tuner is ${state}`, async () => {
      const status = await call('tuner.status', { tuner })
      return status.state === state && status
    })
  async function tune(setup: FrontEndSetup, state = 'locked') {
    await call('tuner.tune', { tuner, ...setup })
    return reaches(state)
  }
  async function receives() {
    await call('demux.open', { route: 1, tuner, pids: [VIDTV_SOUND_PID], sink: 'host' })
    const packets = await until('packets come', async () => (await call('demux.stats', { route: 1 })).packets)
    await call('demux.close', { route: 1 })
    return packets
  }

  await t.test('lock to each of the systems of vidtv, and receive', async (t) => {
    const setups: FrontEndSetup[] = [
      UHF,
      { ...UHF, deliverySystem: 'dvb-t2', streamId: 0 },
      { ...UHF, deliverySystem: 'dvb-c' },
      { ...TRANSPONDER, deliverySystem: 'dvb-s' },
      { ...TRANSPONDER, deliverySystem: 'dvb-s2', modulation: '8psk' },
    ]
    const { tuners } = await link.hardware
    t.same(tuners, [{ isPresent: true, deliverySystems: setups.map(({ deliverySystem }) => deliverySystem) }])
    for (const setup of setups) {
      const { strength, quality } = await tune(setup)
      t.ok(strength > 0 && quality > 0, `${setup.deliverySystem}: strength ${strength}, quality ${quality}`)
      t.ok(await receives())
    }
  })

  await t.test('give no figures for a frequency that is empty or out of range', async (t) => {
    for (const frequencyHz of [602_000_000, 4_000_000_000])
      t.has(await tune({ ...UHF, frequencyHz }, 'no-signal'), { strength: 0, quality: 0 })
  })

  await t.test("decode video that has been through the kernel's demux", async (t) => {
    const clip = share('red.ts', encode(['color=red:s=160x90:r=25'], ''))
    await tune(UHF)
    await receives()
    await call('demux.open', { route: 2, tuner, pids: [ALL_PIDS], sink: 'decoder', decoder: 0 })
    await call('decoder.start', { decoder: 0, pcrPid: video().pid, video: video() })
    await until('there are pictures', async () => {
      await guest.output(`dd if=${clip} of=/dev/dvb/adapter0/dvr0 bs=18800 conv=notrunc,nocreat`)
      return (await call('decoder.status', { decoder: 0 })).pictures > 0
    })
    const { rgba } = await call('screen.capture', {})
    t.equal(colourName(rgba.subarray((45 * 160 + 80) * 4).subarray(0, 4)), 'red')
    await call('decoder.stop', { decoder: 0 })
    await call('demux.close', { route: 2 })
  })

  await t.test('name a tuner that another program holds', async (t) => {
    const { stdout } = await guest.run(`${DAEMON_PATH} --linux-tuner=0 --check-devices 2>&1`)
    t.match(stdout, '/dev/dvb/adapter0/frontend0 is busy: stop the program')
  })

  await t.test('see the module unloaded and loaded as unplugging and plugging in', async (t) => {
    await call('tuner.release', { tuner })
    await until('the module is free', async () => (await guest.run('rmmod dvb_vidtv_bridge')).code === 0)
    await reaches('absent')
    await t.rejects(tune(UHF), /unplugged/)
    await guest.output('modprobe dvb_vidtv_bridge')
    await reaches('idle')
    await tune(UHF)
    t.ok(await receives())
  })
})

await t.test('a whole TV scans vidtv and finds Beethoven', async (t) => {
  const linux = JSON.parse(readFileSync(projectPath('board/profiles/linux.json'), 'utf8')) as object
  const board = share(
    'dvb.json',
    JSON.stringify({ ...linux, devices: { tuners: 'auto' }, display: { width: 320, height: 180 } }),
  )
  // The channel is on the first frequency of the band plan. The rest of the scan would take minutes.
  const script = share(
    'scan.mjs',
    `import { setTimeout as pause } from 'node:timers/promises'
    import { startTv } from ${JSON.stringify(projectPath('dist/node/bench.js'))}
    const tv = await startTv({ board: ${JSON.stringify(board)} })
    let channels = []
    for (; !channels.length; await pause(500)) channels = await tv.call('channels.list', {})
    console.log(JSON.stringify(channels))
    await tv.stop()`,
  )
  const channels: unknown = JSON.parse(await guest.output(`${process.execPath} ${script}`))
  t.has(channels, [{ name: 'Beethoven', serviceId: 0x880 }])
})
