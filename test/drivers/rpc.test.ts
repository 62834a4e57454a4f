import fc from 'fast-check'
import { Packr, UnpackrStream } from 'msgpackr'
import { connect } from 'node:net'
import t from 'tap'
import { DriverLink, type DriverAddress } from '../../runtime/host/drivers/link.ts'
import { until } from '../fixtures/until.ts'
import { startRig } from './rig.ts'

type Reply = [kind: number, id: number, error: { code: number } | null, result: unknown]

const packer = new Packr({ useRecords: false })
const pack = (frame: unknown) => Buffer.from(packer.pack(frame))
const request = (id: number, method: string, params: unknown = {}) => pack([0, id, method, [params]])
const HELLO = request(0, 'hello', { version: 1, events: false })

function open(address: DriverAddress) {
  const socket = connect(address).on('error', () => socket.destroy())
  const closed = new Promise((resolve) => socket.on('close', resolve))
  /** Reads until the daemon closes the connection. */
  const replies = async () => {
    const frames: Reply[] = []
    socket.pipe(new UnpackrStream({ useRecords: false })).on('data', (frame: Reply) => frames.push(frame))
    await closed
    return frames
  }
  return { socket, replies }
}

function exchange(address: DriverAddress, ...frames: Uint8Array[]): Promise<Reply[]> {
  const { socket, replies } = open(address)
  socket.end(Buffer.concat(frames))
  return replies()
}

const { daemon, call } = await startRig(t)
const { address } = daemon
const isAlive = async () => (await call('tuner.status', { tuner: 0 })).state === 'idle'

await t.test('the daemon outlives junk and damaged calls', async (t) => {
  const sound = request(1, 'decoder.update', { decoder: 1, pcrPid: 32, video: { pid: 32, codec: 'none' } })
  const damaged = fc
    .tuple(fc.nat(sound.length - 1), fc.nat(255))
    .map(([at, byte]) => Buffer.from(sound).fill(byte, at, at + 1))
  for (const junk of fc.sample(fc.oneof(fc.uint8Array({ maxLength: 64 }), damaged), { seed: 1, numRuns: 300 }))
    await exchange(address, HELLO, junk)
  t.ok(await isAlive())
})

await t.test('a client that does not read is held back, and then gets every reply in order', async (t) => {
  await call('ci.route', { slot: 0 })
  const ids = Array.from({ length: 100 }, (_, index) => index + 1)
  const { socket, replies } = open(address)
  const captures = ids.map((id) => request(id, 'screen.capture'))
  socket.end(Buffer.concat([HELLO, ...captures, request(101, 'ci.route', { slot: 0, tuner: 0 })]))
  await until('replies have begun', () => socket.read(0) === null && socket.bytesRead)
  t.has(await call('ci.status', { slot: 0 }), { tuner: null }, 'its last call waits')
  t.same(
    (await replies()).map(([, id]) => id),
    [0, ...ids, 101],
  )
})

await t.test('connections beyond the limit are closed, and their places come free again', async (t) => {
  const links = Array.from({ length: 140 }, () => new DriverLink(address))
  const outcomes = await Promise.allSettled(links.map((link) => link.hardware))
  t.equal(outcomes.filter(({ status }) => status === 'fulfilled').length, 127, 'beside the one already open')
  for (const link of links) link.close()
  t.ok(await until('a new client is served', async () => (await exchange(address, HELLO)).length))
})
