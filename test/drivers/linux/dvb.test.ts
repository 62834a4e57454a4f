import t from 'tap'
import { readRoute } from '../../../runtime/host/drivers/link.ts'
import { ALL_PIDS, DRIVER_ERRORS, type FrontEndSetup } from '../../../runtime/protocol/drivers.ts'
import { until } from '../../fixtures/until.ts'
import { numbered, pidOf, splitPackets } from '../packets.ts'
import { startRig } from '../rig.ts'
import { encode } from '../viewer.ts'
import { LOCK, TIMED_OUT, clearLog, filtered, log, logged, plugAdapter } from './dvb-mock.ts'

const UHF = { deliverySystem: 'dvb-t', frequencyHz: 474_000_000 } as const
const tuner = 1

const { set, send, unplug } = plugAdapter(0, [
  'SYS_DVBT SYS_DVBT2 SYS_DVBC_ANNEX_A SYS_DVBC_ANNEX_B SYS_ATSC SYS_ISDBT SYS_DTMB',
  'SYS_DVBS SYS_DVBS2',
])
const { call, link, daemon, reaches } = await startRig(t, {
  tuners: [{ deliverySystems: ['dvb-t'], lockTimeMs: 0 }],
  devices: { tuners: ['auto'], ca: 'auto' },
})
const status = () => call('tuner.status', { tuner })

async function tune(setup: FrontEndSetup) {
  clearLog()
  await call('tuner.tune', { tuner, ...setup })
  return logged(/TUNE/)
}

async function lock() {
  set('frontend0.status', LOCK)
  await tune(UHF)
  await reaches(tuner, 'locked')
}

await t.test('the frontends of an adapter make one tuner, beside a fake', async (t) => {
  t.same(
    (await link.hardware).tuners.map(({ deliverySystems }) => deliverySystems.join(' ')),
    ['dvb-t', 'dvb-t dvb-t2 dvb-c dvb-s dvb-s2 atsc atsc-c isdb-t'],
  )
  await t.rejects(call('tuner.plug', { tuner, present: false }), { code: DRIVER_ERRORS.unsupported })
})

await t.test('each system is tuned by its own properties', async (t) => {
  const cases: [Partial<FrontEndSetup>, string, string][] = [
    [{}, 'DVBT', 'MODULATION=QAM_AUTO BANDWIDTH_HZ=8000000'],
    [
      { deliverySystem: 'dvb-t2', bandwidthHz: 1_712_000, streamId: 3 },
      'DVBT2',
      'MODULATION=QAM_AUTO BANDWIDTH_HZ=1712000 STREAM_ID=3',
    ],
    [
      { deliverySystem: 'dvb-c', symbolRate: 6_875_000, modulation: 'qam64' },
      'DVBC_ANNEX_A',
      'MODULATION=QAM_64 SYMBOL_RATE=6875000',
    ],
    [{ deliverySystem: 'atsc' }, 'ATSC', 'MODULATION=VSB_8'],
    [{ deliverySystem: 'atsc-c', modulation: 'qam256' }, 'DVBC_ANNEX_B', 'MODULATION=QAM_256'],
    [{ deliverySystem: 'isdb-t' }, 'ISDBT', 'ISDBT_LAYER_ENABLED=7 BANDWIDTH_HZ=6000000'],
  ]
  for (const [setup, system, rest] of cases)
    t.equal(
      await tune({ ...UHF, ...setup }),
      `frontend0 DELIVERY_SYSTEM=SYS_${system} CLEAR=0 FREQUENCY=474000000 ${rest} TUNE=0`,
    )
})

await t.test('a dish is set in order, on its own frontend, while the daemon goes on answering', async (t) => {
  const dish = { oscillatorHz: 10_600_000_000, voltage: 18 as const, tone: true, diseqc: [0xe0, 0x10, 0x38, 0xf7] }
  set('frontend1.stuck', 1)
  const tuned = tune({ deliverySystem: 'dvb-s2', frequencyHz: 12_212_000_000, modulation: '8psk', ...dish })
  await logged(/diseqc/)
  t.has(await status(), { state: 'searching' })
  set('frontend1.stuck', 0)
  t.match(await tuned, 'DVBS2 CLEAR=0 FREQUENCY=1612000 MODULATION=PSK_8 SYMBOL_RATE=27500000 STREAM_ID=-1 TUNE')
  t.same(
    log()
      .filter((line) => line.startsWith('frontend'))
      .slice(0, -1),
    ['frontend0 close', ...['tone off', '18 V', 'diseqc 4: e0 10 38 f7', 'tone on'].map((step) => `frontend1 ${step}`)],
  )
  const cBand = { frequencyHz: 3_840_000_000, oscillatorHz: 5_150_000_000, voltage: 13 as const }
  t.match(await tune({ deliverySystem: 'dvb-s', ...cBand }), 'FREQUENCY=1310000 ')
  await tune(UHF)
  t.match(log().join(), 'frontend1 tone off,frontend1 0 V,frontend1 close')
})

await t.test('statistics are read in their scales, and only with lock', async (t) => {
  for (const [figures, strength, quality] of [
    [{ strength: '-70 dB', cnr: '16 dB' }, 50, 50],
    [{ strength: '-20 dB', cnr: '-1 dB' }, 100, 0],
    [{ strength: 16384, cnr: 49151 }, 25, 75],
    [{ strength: '', cnr: '', older: 6554 }, 10, 100],
  ] as const) {
    for (const [name, value] of Object.entries(figures)) set(`frontend0.${name}`, value)
    await lock()
    t.has(await status(), { strength, quality })
  }
  set('frontend0.status', TIMED_OUT)
  await reaches(tuner, 'no-signal')
  t.has(await status(), { strength: 0, quality: 0 })
})

await t.test('a cable frontend that cannot find the modulation is told each in turn', async (t) => {
  set('frontend0.status', TIMED_OUT)
  await tune({ ...UHF, deliverySystem: 'atsc-c' })
  await reaches(tuner, 'no-signal')
  const guesses = log().flatMap((line) => /QAM_\d+/.exec(line) ?? [])
  t.same(guesses.slice(0, 2), ['QAM_256', 'QAM_64'])
  set('frontend0.status', LOCK)
  t.ok(await reaches(tuner, 'locked'))
})

await t.test('a frequency that is refused has no signal, though the frontend keeps its old lock', async (t) => {
  set('frontend0.refusal', 22)
  set('frontend0.status', LOCK)
  await tune(UHF)
  t.ok(await reaches(tuner, 'no-signal'))
  set('frontend0.refusal', 0)
})

await t.test('only whole packets of this tune come from the DVR device', async (t) => {
  const packets = numbered(4)
  const stream = Buffer.concat(packets)
  const blocks: Buffer[] = []
  await call('demux.open', { route: 1, tuner, pids: [ALL_PIDS], sink: 'host' })
  readRoute(daemon.address, 1, (block) => blocks.push(Buffer.from(block)))
  set('frontend0.status', 0)
  await tune(UHF)
  await send(...numbered(2, 0x777))
  set('frontend0.status', LOCK)
  await logged(/filter \d+ 8192/)
  await send(stream.subarray(0, 100))
  await send(stream.subarray(100, 188 + 50))
  await send(Buffer.from('OVERFLOW'))
  await send(stream.subarray(2 * 188, 3 * 188), Buffer.from('junk'), stream.subarray(3 * 188))
  await until('three have come', () => Buffer.concat(blocks).length >= 3 * 188)
  t.same(splitPackets(Buffer.concat(blocks)), packets.toSpliced(1, 1))
  t.ok(log().includes('dvr0 buffer 4620288'))
})

await t.test('a demux with few filters and none for all follows the tables, and puts named PIDs first', async (t) => {
  const tables = [0, 0x10, 0x11, 0x12, 0x14]
  const passes = (pids: number[]) => until(`${pids.join()} pass`, () => filtered().join() === pids.join())
  set('demux0.filters', 8)
  await lock()
  t.ok(await passes([...tables, 0x1ffb]))
  const clip = splitPackets(encode(['color=s=16x16', 'sine'], ''))
  await send(...clip.filter((packet) => [0, 0x1000].includes(pidOf(packet))).slice(0, 2))
  t.ok(await passes([...tables, 0x100, 0x1000, 0x1ffb]))
  await call('demux.open', { route: 2, tuner, pids: [0x101], sink: 'host' })
  t.ok(await passes([...tables, 0x101, 0x1000, 0x1ffb]))
  await call('demux.close', { route: 1 })
  t.ok(await passes([0x101]))
})

await t.test('a module is reset once, though the kernel then hides it, and is spoken to', async (t) => {
  const slotIs = (state: string) =>
    until(`the slot is ${state}`, async () => (await call('ci.status', { slot: 0 })).state === state)
  set('ca0.flags', 3)
  await slotIs('ready')
  clearLog()
  await call('ci.reset', { slot: 0 })
  await logged(/ca0 reset 1/)
  await lock()
  t.has(await call('ci.status', { slot: 0 }), { state: 'inserted' })
  set('ca0.flags', 3)
  await slotIs('ready')
  await call('ci.send', { slot: 0, spdu: '90020001' })
  await logged(/ca0 write a0 with 9 bytes/)
  t.notMatch(log().join(), 'reset')
  set('ca0.flags', 0)
  t.ok(await slotIs('empty'))
})

await t.test('a tuner comes back under another adapter number, and one of another kind is added', async (t) => {
  unplug()
  await reaches(tuner, 'absent')
  const added = new Promise((resolve) => link.on('tuner.added', resolve))
  plugAdapter(1, ['SYS_ATSC'])
  plugAdapter(2, ['SYS_DVBT SYS_DVBT2 SYS_DVBC_ANNEX_A SYS_DVBC_ANNEX_B SYS_ATSC SYS_ISDBT SYS_DVBS SYS_DVBS2'])
  t.same(await added, { tuner: 2, deliverySystems: ['atsc'] })
  t.ok(await reaches(tuner, 'idle'))
})

await t.test('a tuner that cannot be used is named', async (t) => {
  plugAdapter(20, ['SYS_DTMB'])
  for (const [tuners, cause] of [
    [['7.1'], /adapter7\/frontend1 is missing: plug/],
    [['20'], /adapter20\/frontend0 receives none of/],
    [['1', '1.0'], /1\.0 is named twice/],
    [['1.x'], /auto, ADAPTER or ADAPTER\.FRONTEND, not 1\.x/],
  ] as const)
    await t.rejects(startRig(t, { devices: { tuners: [...tuners] } }), cause)
})
