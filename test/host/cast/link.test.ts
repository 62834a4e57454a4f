import fc from 'fast-check'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { createConnection, type AddressInfo } from 'node:net'
import { createServer } from 'node:tls'
import t from 'tap'
import { FrameReader, decodeMessage, encodeFrame } from '../../../runtime/host/cast/frames.ts'
import { Gate } from '../../../runtime/host/network/gate.ts'
import { VIEWER_POLICY } from '../../../runtime/host/network/hosts.ts'
import { until } from '../../fixtures/until.ts'
import { HEARTBEAT, dial, note, senderOn, startLink, theirs, type Sender } from './wire.ts'

const dataDir = t.testdir()
const FIELDS = { protocolVersion: 0, sourceId: 'sender-0', destinationId: 'receiver-0', namespace: 'urn:x-cast:test' }

function framed(body: Buffer, size = body.length): Buffer {
  const header = Buffer.alloc(4)
  header.writeUInt32BE(size)
  return Buffer.concat([header, body])
}

await t.test('frames are those of cast_channel.proto, byte for byte', async (t) => {
  const text = theirs.CastMessage.serialize({ ...FIELDS, payloadType: 0, payloadUtf8: 'Télé 📺' })
  const binary = theirs.CastMessage.serialize({ ...FIELDS, payloadType: 1, payloadBinary: Buffer.of(0, 255) })
  for (const [body, message] of [
    [text, note('Télé 📺')],
    [binary, { ...note('AP8='), isBinary: true }],
  ] as const) {
    t.strictSame(encodeFrame(message), framed(body))
    t.strictSame(decodeMessage(body), message)
  }
})

await t.test('messages do not depend on where the stream is cut', async (t) => {
  const property = fc.property(
    fc.array(fc.string({ unit: 'grapheme' })),
    fc.integer({ min: 1, max: 99 }),
    (texts, step) => {
      const stream = Buffer.concat(texts.map((text) => encodeFrame(note(text))))
      const [reader, read] = [new FrameReader(), [] as string[]]
      for (let at = 0; at < stream.length; at += step) {
        reader.push(stream.subarray(at, at + step))
        for (let body; (body = reader.next());) read.push(decodeMessage(body).payload)
      }
      return JSON.stringify(read) === JSON.stringify(texts)
    },
  )
  t.doesNotThrow(() => fc.assert(property, { seed: 1 }))
})

await t.test('a frame of 64 KiB passes both ways, and one byte more does not', async (t) => {
  const { link, port, received } = await startLink(t, dataDir)
  const overhead = encodeFrame(note('x'.repeat(60_000))).length - 4 - 60_000
  const full = note('x'.repeat(65_536 - overhead))
  const sender = await dial(port)
  sender.send(full)
  await until('a message is received', () => received.length)
  link.send([1, 99], full)
  await until('the sender hears', () => sender.heard.length)
  t.strictSame([received, sender.heard], [[{ ...full, peer: 1 }], [full]])
  t.throws(() => link.send([1], note(`${full.payload}x`)), { name: 'QuotaExceededError' })
})

await t.test('a malformed sender is dropped, and another goes on', async (t) => {
  const { port, received, left } = await startLink(t, dataDir)
  const good = await dial(port)
  const faults = [
    framed(Buffer.alloc(0), 65_537),
    framed(Buffer.alloc(0)),
    framed(Buffer.from('not protobuf')),
    framed(encodeFrame(note('cut short')).subarray(4, -2)),
    framed(theirs.CastMessage.serialize({ ...FIELDS, payloadType: 7 })),
    Buffer.concat([encodeFrame(note('x')).subarray(0, -1), Buffer.of(0xff)]),
    encodeFrame(note('', 'x'.repeat(257))),
    encodeFrame(note('null', HEARTBEAT)),
    encodeFrame(note('{}', 'urn:x-cast:com.google.cast.tp.deviceauth')),
  ]
  for (const fault of faults) {
    const bad = await dial(port)
    bad.socket.write(Buffer.concat([fault, encodeFrame(note('after the fault'))]))
    await bad.closed
  }
  good.send(note('still here'))
  await until('a message is received', () => received.length)
  t.strictSame(received, [{ ...note('still here'), peer: 1 }])
  t.equal(left.length, faults.length)
})

await t.test('a silent sender is pinged and then dropped, while one that answers stays', async (t) => {
  const { port, received, left } = await startLink(t, dataDir, { limits: { pingMs: 10, silenceMs: 600 } })
  const alive = await dial(port)
  alive.socket.on('data', () => alive.send(note('{"type":"PONG"}', HEARTBEAT)))
  const silent = await dial(port)
  await silent.closed
  t.match(silent.heard[0], { namespace: HEARTBEAT, payload: '{"type":"PING"}' })
  t.strictSame([left, received], [[2], []])
})

await t.test('a connection that never finishes TLS gives up its place', async (t) => {
  const { port, joined } = await startLink(t, dataDir, { limits: { handshakeMs: 50 } })
  for (const greeting of ['', 'GET / HTTP/1.1\r\n\r\n']) {
    const socket = createConnection(port, '127.0.0.1').on('error', () => {})
    socket.resume().write(greeting)
    await new Promise((resolve) => socket.on('close', resolve))
  }
  t.strictSame(joined, [])
})

await t.test('64 senders hear a broadcast, and one more must wait for a place', async (t) => {
  const { link, port, joined, left } = await startLink(t, dataDir)
  const senders = await Promise.all(Array.from({ length: 64 }, () => dial(port)))
  await until('all have joined', () => joined.length === 64)
  await t.rejects(dial(port))
  link.send(
    joined.map(({ peer }) => peer),
    note('to all'),
  )
  await until('all have heard', () => senders.every(({ heard }) => heard.length))
  senders[0]?.socket.destroy()
  await until('it has left', () => left.length)
  await t.resolves(until('there is a place', () => dial(port).catch(() => undefined)))
})

await t.test('a flood is held to the rate, while another sender is heard', async (t) => {
  const { port, received } = await startLink(t, dataDir, { limits: { burstMessages: 20, messagesPerSecond: 0.01 } })
  const [flood, calm] = [await dial(port), await dial(port)]
  flood.socket.write(Buffer.concat(Array<Buffer>(500).fill(encodeFrame(note('flood')))))
  await until('the burst is read', () => received.length >= 20)
  calm.send(note('{"type":"PING"}', HEARTBEAT))
  await until('the ping is answered', () => calm.heard.length)
  t.match(calm.heard, [{ source: 'receiver-0', destination: 'sender-0', payload: '{"type":"PONG"}' }])
  t.equal(received.length, 20)
})

await t.test('a quick sender that closes at once loses nothing', async (t) => {
  const { port, received, left } = await startLink(t, dataDir, {
    limits: { burstMessages: 20, messagesPerSecond: 5000 },
  })
  const texts = Array.from({ length: 300 }, (_, index) => `${index}`)
  const { socket } = await dial(port)
  socket.end(Buffer.concat(texts.map((text) => encodeFrame(note(text)))))
  await until('it has left', () => left.length)
  t.strictSame(
    received.map(({ payload }) => payload),
    texts,
  )
})

await t.test('a sender that does not read is dropped', async (t) => {
  const { link, port, joined, left } = await startLink(t, dataDir)
  const { socket } = await dial(port)
  t.teardown(() => void socket.destroy())
  socket.pause()
  await until('it has joined', () => joined.length)
  for (let count = 0; count < 1000 && !left.length; count++) link.send([1], note('x'.repeat(60_000)))
  t.strictSame(left, [1])
})

await t.test('a dropped sender gets the last message, and the port is the same after a pause', async (t) => {
  const { link, port, joined, left } = await startLink(t, dataDir)
  const sender = await dial(port)
  await until('it has joined', () => joined.length)
  link.send([1], note('farewell'))
  link.stopListening()
  await sender.closed
  t.strictSame([joined, sender.heard, left], [[{ peer: 1, address: '127.0.0.1' }], [note('farewell')], [1]])
  t.equal(await link.listen(), port)
})

await t.test('a port that is taken is passed over, or named in the error', async (t) => {
  const { port } = await startLink(t, dataDir)
  t.not((await startLink(t, dataDir, { ports: [port, 0] })).port, port)
  await t.rejects(startLink(t, dataDir, { ports: [port] }), { message: `port ${port}: the port is in use` })
})

await t.test("the Cast port is one of the TV's own", async (t) => {
  const { link, port } = await startLink(t, dataDir)
  const { signal } = new AbortController()
  await t.rejects(new Gate(VIEWER_POLICY).open({ url: `https://127.0.0.1:${port}/`, signal }), /is the TV's own/)
  await t.rejects(link.connect('127.0.0.1', port), { name: 'SecurityError' })
})

await t.test('the TV calls another receiver, up to its limit', async (t) => {
  const { link, joined, received, left } = await startLink(t, dataDir, { limits: { outgoing: 1 } })
  const pem = readFileSync(`${dataDir}/cast-tls.pem`)
  let far: Sender | undefined
  const server = createServer({ cert: pem, key: pem }, (socket) => (far = senderOn(socket)))
  await once(server.listen(0, '127.0.0.1'), 'listening')
  t.teardown(() => void server.close())
  const { port } = server.address() as AddressInfo
  const peer = await link.connect('127.0.0.1', port)
  await t.rejects(link.connect('127.0.0.1', port), { name: 'QuotaExceededError' })
  link.send([peer], note('out'))
  await until('the other receiver hears', () => far?.heard.length)
  far?.socket.end(encodeFrame(note('back')))
  await until('it has left', () => left.length)
  t.strictSame([joined, far?.heard, received, left], [[], [note('out')], [{ ...note('back'), peer }], [peer]])
  server.removeAllListeners('connection').on('connection', (socket: Sender['socket']) => socket.destroy())
  await t.rejects(link.connect('127.0.0.1', port), { name: 'NetworkError' })
})
