import fc from 'fast-check'
import { execFileSync } from 'node:child_process'
import { createSocket } from 'node:dgram'
import { writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import t from 'tap'
import { DRIVER_ERRORS } from '../../runtime/protocol/drivers.ts'
import { numbered, numberOf, pidOf, steps } from './packets.ts'
import { startRig } from './rig.ts'

const { folder, call, save, transmit, listen } = await startRig(t)
const PACKETS = numbered(70)
const JUNK = Buffer.from(fc.sample(fc.nat(255), { seed: 1, numRuns: 999 })).map((byte) => (byte === 0x47 ? 0 : byte))

await t.test('files of every packet size play whole, with junk and a cut tail passed over', async (t) => {
  const files = {
    188: PACKETS,
    192: PACKETS.flatMap((packet) => [Buffer.alloc(4), packet]),
    204: PACKETS.flatMap((packet) => [packet, Buffer.alloc(16)]),
    junk: [JUNK, ...PACKETS.slice(0, 30), JUNK, ...PACKETS.slice(30), Buffer.of(0x47, 1, 0, 0x10)],
  }
  for (const [name, parts] of Object.entries(files)) {
    const { tuning } = await transmit(Buffer.concat(parts))
    const packets = await (await listen(tuning)).take(150)
    t.same(steps(packets.slice(5).map(numberOf), PACKETS.length), [1], name)
  }
})

await t.test('a file of one packet plays', async (t) => {
  const { tuning } = await transmit(Buffer.concat(numbered(1)))
  t.same((await (await listen(tuning)).take(2)).map(numberOf), [0, 0])
})

await t.test('what cannot be played is refused with the cause', async (t) => {
  const notAStream = { code: DRIVER_ERRORS.invalidArgument, message: /is not an MPEG transport stream$/ }
  for (const bytes of ['', 'text', JUNK, `${'prose '.repeat(99)}${'G'.padEnd(188).repeat(2)}`])
    await t.rejects(transmit({ path: save(bytes) }), notAStream)
  await t.rejects(transmit({ path: join(folder, 'deep/'.repeat(100), 'absent.ts') }), {
    code: DRIVER_ERRORS.notFound,
    message: /absent.ts: No such file/,
  })
  await t.rejects(transmit({ path: folder }), { code: DRIVER_ERRORS.io, message: /Is a directory/ })
  const { tuning, port } = await transmit({ address: '127.0.0.1', port: 0 })
  await t.rejects(transmit({ address: '127.0.0.1', port }), { code: DRIVER_ERRORS.busy })
  await t.rejects(call('air.add', { ...tuning, path: save(Buffer.concat(PACKETS)) }), { code: DRIVER_ERRORS.busy })
})

await t.test('a FIFO plays what one writer after another puts in', async (t) => {
  const path = join(folder, 'fifo')
  execFileSync('mkfifo', [path])
  const { take } = await listen((await transmit({ path })).tuning)
  const bytes = Buffer.concat(PACKETS)
  await writeFile(path, bytes.subarray(0, 5000))
  await writeFile(path, bytes.subarray(5000))
  t.same(await take(PACKETS.length), PACKETS)
})

const RTP_FIELDS = '21000100000000deadbeef'
for (const [name, header, padding] of [
  ['UDP', '', ''],
  ['RTP', `80${RTP_FIELDS}`, ''],
  ['RTP with a source list, an extension and padding', `b1${RTP_FIELDS}47474747bede000147474747`, '47474704'],
] as const)
  await t.test(`${name} is received`, async (t) => {
    const { tuning, port } = await transmit({ address: '127.0.0.1', port: 0 })
    const { take } = await listen(tuning)
    const sender = createSocket('udp4')
    t.teardown(() => void sender.close())
    for (let at = 0; at < PACKETS.length; at += 7)
      sender.send(
        [Buffer.from(header, 'hex'), ...PACKETS.slice(at, at + 7), Buffer.from(padding, 'hex')],
        port,
        '127.0.0.1',
      )
    t.same(await take(PACKETS.length), PACKETS)
  })

await t.test('inserted packets go round in place of those of the source', async (t) => {
  const { tuning } = await transmit(Buffer.concat([...PACKETS, ...numbered(50, 0x12)]))
  await call('air.insert', { ...tuning, pid: 0x12, packets: Buffer.concat(numbered(3, 0x12)), periodMs: 30 })
  const packets = await (await listen(tuning, { pids: [0x12] })).take(9)
  t.same(new Set(packets.map(pidOf)), new Set([0x12]))
  t.same([...new Set(packets.map(numberOf))].sort(), [0, 1, 2])
})
