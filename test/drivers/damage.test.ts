import { createSocket } from 'node:dgram'
import t from 'tap'
import { DRIVER_ERRORS } from '../../runtime/protocol/drivers.ts'
import { until } from '../fixtures/until.ts'
import { VIDEO_PID, numberOf, numbered, pidOf } from './packets.ts'
import { startRig } from './rig.ts'

const COUNT = 2000
const BATCH = 50
const SPARED_PID = 0x200
const sent = numbered(COUNT)
const { call, transmit, listen } = await startRig(t)
const { tuning, port } = await transmit({ address: '127.0.0.1', port: 0 })
const socket = createSocket('udp4')
t.teardown(() => socket.close())
const harm = { ...tuning, pid: VIDEO_PID }

/** Sends the same packets each time. Spared ones follow each batch, to show that it has passed. */
async function receive(): Promise<Buffer[]> {
  const { packets, route } = await listen(tuning)
  const isMark = (packet: Buffer) => pidOf(packet) === SPARED_PID && numberOf(packet) === 0xffff
  const marks = numbered(10, SPARED_PID).map((packet) => packet.fill(0xff, 5))
  for (let at = 0; at < COUNT; at += 4 * BATCH) {
    for (let start = at; start < at + 4 * BATCH; start += BATCH)
      socket.send(Buffer.concat(sent.slice(start, start + BATCH)), port, '127.0.0.1')
    socket.send(Buffer.concat(marks), port, '127.0.0.1')
    const passed = (at / (4 * BATCH)) * marks.length
    await until('the batch has passed', () => packets().filter(isMark).length > passed)
  }
  await call('demux.close', { route })
  return packets().filter((packet) => !isMark(packet))
}

await t.test('packets are lost at the rate, in runs, and the seed decides which', async (t) => {
  async function survivors(seed: number): Promise<number[]> {
    await call('air.losePackets', { ...harm, rate: 0.25, burst: 4, seed })
    return (await receive()).map(numberOf)
  }
  const numbers = await survivors(7)
  t.ok(Math.abs(numbers.length / COUNT - 0.75) < 0.05, `${numbers.length} of ${COUNT} are left`)
  t.ok(numbers.every((number, index) => (number - index) % 4 === 0))
  t.same(await survivors(7), numbers)
  t.notSame(await survivors(8), numbers)
  await call('air.losePackets', { ...harm, rate: 0 })
})

await t.test('bits are flipped at the rate, and just those packets are marked, unless told not to', async (t) => {
  const isChanged = (packet: Buffer, index: number) => !packet.equals(sent[index])
  const isMarked = (packet: Buffer) => packet[1] >= 0x80
  await call('air.flipBits', { ...harm, rate: 1e-4 })
  const marked = await receive()
  t.ok(Math.abs(marked.filter(isChanged).length / (COUNT * 187 * 8 * 1e-4) - 1) < 0.2)
  t.same(marked.map(isMarked), marked.map(isChanged))
  await call('air.flipBits', { ...harm, rate: 1e-4, isMarked: false })
  const unmarked = await receive()
  t.same(unmarked.map(isChanged), marked.map(isChanged))
  t.ok(unmarked.filter(isMarked).length < 5)
})

await t.test('a call that is refused changes nothing', async (t) => {
  await call('air.flipBits', { rate: 0 })
  await t.rejects(call('air.flipBits', { rate: 0.5 }), { code: DRIVER_ERRORS.invalidArgument })
  await t.rejects(call('air.losePackets', { rate: 1, burst: 0 }), { code: DRIVER_ERRORS.invalidArgument })
  await t.rejects(call('cam.plug', { slot: 0, present: false }), { code: DRIVER_ERRORS.notFound })
  t.ok(Buffer.concat(await receive()).equals(Buffer.concat(sent)))
})
