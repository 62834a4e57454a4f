import fc from 'fast-check'
import { Packr, UnpackrStream } from 'msgpackr'
import { connect } from 'node:net'
import t from 'tap'
import { DriverLink, type DriverAddress } from '../../runtime/host/drivers/link.ts'
import { DRIVER_ERRORS } from '../../runtime/protocol/drivers.ts'
import { until } from '../fixtures/until.ts'
import { startRig } from './rig.ts'

type Reply = [kind: number, id: number, error: { code: number } | null, result: unknown]

const packer = new Packr({ useRecords: false })
const pack = (frame: unknown) => Buffer.from(packer.pack(frame))
const request = (id: number, method: string, params: unknown = {}) => pack([0, id, method, [params]])
const HELLO = request(0, 'hello', { version: 1, events: false })
const codes = (replies: Reply[]) => replies.map(([, , error]) => error?.code ?? 0)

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

await t.test('nothing is served before a handshake of the right version', async (t) => {
  const commit = request(1, 'ui.commit')
  const replies = await exchange(address, commit, request(2, 'hello', { version: 2 }), commit, HELLO, commit)
  const { handshake } = DRIVER_ERRORS
  t.same(codes(replies), [handshake, handshake, handshake, 0, 0])
})

await t.test('a wrong call gets its numbered error and the connection goes on', async (t) => {
  const replies = await exchange(
    address,
    HELLO,
    pack([0, 1, 7, []]),
    request(2, 'tuner.explode'),
    request(3, 'tuner.status', { tuner: 0.5 }),
    request(4, 'tuner.status', { tuner: 9 }),
    request(0xffffffff, 'ui.commit'),
  )
  const { malformed, unknownMethod, invalidArgument, notFound } = DRIVER_ERRORS
  t.same(codes(replies), [0, malformed, unknownMethod, invalidArgument, notFound, 0])
  t.same(replies.at(-1), [1, 0xffffffff, null, null])
})

await t.test('a notification is carried out and not answered', async (t) => {
  t.equal((await exchange(address, HELLO, pack([2, 'ci.route', [{ slot: 0, tuner: 1 }]]))).length, 1)
  t.has(await call('ci.status', { slot: 0 }), { tuner: 1 })
})

await t.test('frames may come a byte at a time', async (t) => {
  const { socket, replies } = open(address)
  for (const byte of Buffer.concat([HELLO, request(1, 'tuner.status', { tuner: 1 })])) {
    socket.write(Buffer.of(byte))
    await isAlive() // A round trip, so that the daemon has read the byte.
  }
  socket.end()
  t.has((await replies())[1], [1, 1, null, { tuner: 1 }])
})

await t.test('a frame that is no call, or is over the limit, closes its connection alone', async (t) => {
  const frames = {
    'the unused byte': Buffer.of(0xc1),
    'a bare number': pack(5),
    'a response': pack([1, 1, null, null]),
    'a negative id': pack([0, -1, 'ui.commit', []]),
    'a string of 4 GB': Buffer.from('dbffffffff', 'hex'),
    'a map of four billion pairs': Buffer.from('dfffffffff', 'hex'),
    'a frame just over the limit': request(1, 'ui.draw', { rgba: Buffer.alloc(1 << 20) }),
    'endless nesting': Buffer.alloc(2 << 20, 0x91),
  }
  for (const [name, frame] of Object.entries(frames)) {
    const { socket, replies } = open(address)
    socket.write(Buffer.concat([HELLO, frame, request(2, 'ui.commit')]))
    t.notOk(
      (await replies()).some(([, id]) => id > 0),
      name,
    )
  }
  t.ok(await isAlive())
})

await t.test('nesting as deep as a frame can hold is passed over', async (t) => {
  const head = request(1, 'ui.commit', { deep: null }).subarray(0, -1)
  t.same(codes(await exchange(address, HELLO, head, Buffer.alloc(1_000_000, 0x91), pack(null))), [0, 0])
})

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

await t.test('over TCP, only the token opens the door', async (t) => {
  const tcp = await startRig(t, { drivers: { transport: 'tcp' } })
  t.has(await tcp.link.hardware, { version: 1 })
  for (const token of [undefined, '', crypto.randomUUID()])
    await t.rejects(new DriverLink({ ...tcp.daemon.address, token }).hardware, { code: DRIVER_ERRORS.handshake })
  const replies = await exchange(tcp.daemon.address, request(1, 'demux.read', { route: 1 }))
  t.same(codes(replies), [DRIVER_ERRORS.handshake], 'a stranger does not learn which routes are open')
})
