import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import t from 'tap'
import { demoClip } from '../../../runtime/bench/demo/clips.ts'
import { MULTIPLEXES, multiplexPath } from '../../../runtime/bench/demo/line-up.ts'
import * as air from '../../../runtime/bench/generator/index.ts'
import { capture, needsCaptures } from '../../fixtures/captures.ts'
import { buildFilter } from './filter.ts'

const KEY = '0123456789ABCDEFFEDCBA9876543210'
const PIDS = [0x101, 0x102]
const descramble = buildFilter('-fsanitize=address,undefined', '-fno-sanitize-recover=all')

const pidOf = (packet: Buffer) => packet.readUint16BE(1) & 0x1fff
const controlOf = (packet: Buffer) => packet.readUint8(3) >> 6
const packetsOf = (stream: Buffer) =>
  Array.from({ length: stream.length / 188 }, (_, index) => stream.subarray(index * 188, (index + 1) * 188))
const only = (stream: Buffer, pids: number[]) => packetsOf(stream).filter((packet) => pids.includes(pidOf(packet)))
const payloadOf = (packet: Buffer) => packet.subarray(packet.readUint8(3) & 0x20 ? 5 + packet.readUint8(4) : 4)
const contentOf = (stream: Buffer) => Buffer.concat(PIDS.flatMap((pid) => only(stream, [pid]).map(payloadOf)))

function broadcast(scrambling?: air.Scrambling): Buffer {
  const streams = [{ clip: demoClip('one.h264') }, { clip: demoClip('tune.aac') }]
  return air.multiplex({ durationMs: 3840, services: [{ serviceId: 1, name: 'Pay', streams, scrambling }] })
}

const clearContent = contentOf(broadcast())

for (const [name, key] of Object.entries({ cissa: KEY, csa: KEY.slice(0, 16) }))
  t.test(`what TSDuck scrambled as ${name}.ts comes back byte for byte`, needsCaptures, async (t) => {
    const scrambled = readFileSync(capture(`scrambled/${name}`))
    const pids = [...new Set(packetsOf(scrambled).filter(controlOf).map(pidOf))]
    const { output, hasKeys, packets } = descramble(scrambled, key, pids)
    if (name === 'csa' && !hasKeys) return t.pass('libdvbcsa is not installed', { skip: true })
    const clear = readFileSync(capture('scrambled/clear'))
    t.equal(packets, 5259)
    t.ok(Buffer.concat(only(output, pids)).equals(Buffer.concat(only(clear, pids))))
  })

t.test('payloads of every size are descrambled, with either key', async (t) => {
  const packetiser = new air.Packetiser()
  const payloads = Array.from({ length: 185 }, (_, size) => Buffer.alloc(size, `payload ${size}`))
  const clear = Buffer.concat(payloads.map((payload) => packetiser.packet(0x101, payload)))
  for (const parity of [0, 1]) {
    const scrambled = air.scramblePackets(Buffer.from(clear), Buffer.from(KEY, 'hex'), parity)
    t.ok(descramble(scrambled, KEY, PIDS).output.equals(clear))
  }
})

t.test('ECMs give each key before it is used, across the end of the loop too', async (t) => {
  const stream = broadcast({})
  const ecms = only(stream, [0x10f]).map((packet) => payloadOf(packet).toString('hex'))
  t.equal(new Set(ecms).size, 4, 'the keys change')
  t.same(new Set(only(stream, PIDS).map(controlOf)), new Set([0, 2, 3]))
  const { output, previews } = descramble(Buffer.concat([stream, stream]), 'ecm', PIDS)
  t.ok(contentOf(output.subarray(0, stream.length)).equals(clearContent))
  t.ok(contentOf(output.subarray(stream.length)).equals(clearContent))
  t.equal(previews, 0)
})

t.test('an ECM can mark a free preview', async (t) => {
  t.has(descramble(broadcast({ isFreePreview: true }), 'ecm', PIDS), { ecms: 39, previews: 39 })
})

t.test('a service with a fixed control word has no ECMs, and only that word opens it', async (t) => {
  const stream = broadcast({ controlWord: KEY })
  t.has(descramble(stream, 'ecm', PIDS), { ecms: 0, packets: 0 })
  t.ok(contentOf(descramble(stream, KEY, PIDS).output).equals(clearContent))
  t.notOk(contentOf(descramble(stream, KEY.replace('0', '1'), PIDS).output).equals(clearContent))
  t.ok(descramble(stream, KEY, [0x103]).output.equals(stream), 'other PIDs are left alone')
  t.has(descramble(stream, KEY.slice(2), PIDS), { hasKeys: false, packets: 0 }, 'a key of another size is refused')
})

t.test('an ECM is refused unless its header is right and it lies whole in the packet', async (t) => {
  const ecm = air.testEcm({ even: Buffer.alloc(16, 1), odd: Buffer.alloc(16, 2) })
  const packet = new air.Packetiser().sections(0x10f, [ecm])
  const accepted = (at: number) => {
    const variants = Array.from({ length: 256 }, (_, value) => Buffer.from(packet).fill(value, at, at + 1))
    return descramble(Buffer.concat(variants), 'ecm', PIDS).ecms
  }
  t.same([4, 5, 7, 8, 10].map(accepted), [1, 2, 1, 1, 1], 'the pointer, table id, length, format and key size')
  const cut = new air.Packetiser().packet(0x10f, [0, ...ecm.subarray(0, -1)], { unitStart: true })
  t.equal(descramble(cut, 'ecm', PIDS).ecms, 0)
})

t.test("the demo's pay channel starts clear, and FFmpeg decodes all of it once it is descrambled", async (t) => {
  const stream = readFileSync(multiplexPath(MULTIPLEXES[2]))
  const pictures = only(stream, [0x121]).filter((packet) => packet.readUint8(1) & 0x40)
  const firstScrambled = only(stream, [0x121]).find(controlOf)
  t.equal(pictures.filter(({ byteOffset }) => byteOffset < firstScrambled.byteOffset).length, 12 * 25 + 1)
  const input = descramble(stream, 'ecm', [0x121, 0x122]).output
  const options = '-v error -i - -map 0:p:303 -f framecrc -'.split(' ')
  const { stdout, stderr } = spawnSync('ffmpeg', options, { input, encoding: 'utf8' })
  t.equal(stderr, '')
  t.equal(stdout.match(/^0,/gm)?.length, 24 * 25)
})

t.test('the generator refuses a bad control word, and keys that would change too fast', async (t) => {
  t.throws(() => broadcast({ controlWord: '0123' }), /not 32 hexadecimal digits/)
  t.throws(() => broadcast({ keyPeriodMs: 100 }), /480 ms at least/)
})
