import { X509Certificate, constants, verify } from 'node:crypto'
import { readFileSync, readdirSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { generate } from 'selfsigned'
import t from 'tap'
import { startTv } from '../../../runtime/bench/index.ts'
import { DEVICE_AUTH, loadCredentials } from '../../../runtime/host/cast/device-auth.ts'
import { Identity } from '../../../runtime/host/cast/identity.ts'
import { until } from '../../fixtures/until.ts'
import { dial, note, startLink, theirs } from './wire.ts'

const DAY_MS = 86_400_000
const NONCE = Buffer.from('sixteen bytes ok')
const maker = await generate([{ name: 'commonName', value: 'Maker' }], { algorithm: 'sha256' })
const device = await generate([{ name: 'commonName', value: 'Device' }], {
  algorithm: 'sha256',
  ca: { cert: maker.cert, key: maker.private },
})
const derOf = (pem: string): Buffer => new X509Certificate(pem).raw
const desktop = JSON.parse(readFileSync('board/profiles/desktop.json', 'utf8')) as object
const folder = t.testdir({
  'chain.pem': `${device.cert}\n${maker.cert}`,
  'device.key': device.private,
  'maker.key': maker.private,
  'device.der': derOf(device.cert),
  'windows.key': Buffer.from(`\ufeff${device.private.replace(/\r?\n/g, '\r\n')}`, 'utf16le'),
  'board.json': JSON.stringify({
    ...desktop,
    cast: { isOn: true, device: { certificate: 'chain.pem', key: 'device.key' } },
  }),
})

/** An AuthChallenge's signature_algorithm, sender_nonce and hash_algorithm, inside a DeviceAuthMessage. */
const challengeOf = (signature: number, hash: number): Buffer =>
  Buffer.of(0x0a, 22, 0x08, signature, 0x12, 16, ...NONCE, 0x18, hash)

async function ask(port: number, challenge: Buffer) {
  const sender = await dial(port)
  sender.send({ ...note(challenge.toString('base64'), DEVICE_AUTH), isBinary: true })
  await until('the sender hears', () => sender.heard.length)
  const shown = sender.socket.getPeerCertificate().raw
  sender.socket.destroy()
  const bytes = Buffer.from(sender.heard[0]?.payload ?? '', 'base64')
  return { shown, bytes }
}

const responseIn = (bytes: Buffer) =>
  theirs.DeviceAuthMessage.parse(bytes).response as {
    signature: Buffer
    clientAuthCertificate: Buffer
    clientCa: Buffer[]
  }

await t.test("a TV signs the nonce and its TLS certificate with the profile's device key", async (t) => {
  const tv = await startTv({ board: join(folder, 'board.json') })
  t.teardown(() => tv.stop())
  await until('the port is open', () => tv.ports.cast)
  const { publicKey: key } = new X509Certificate(device.cert)
  for (const [algorithm, padding] of [
    [1, constants.RSA_PKCS1_PADDING],
    [2, constants.RSA_PKCS1_PSS_PADDING],
  ] as const) {
    const { shown, bytes } = await ask(tv.ports.cast ?? 0, challengeOf(algorithm, 1))
    const response = responseIn(bytes)
    t.ok(verify('sha256', Buffer.concat([NONCE, shown]), { key, padding }, response.signature))
    t.strictSame([response.clientAuthCertificate, ...response.clientCa], [derOf(device.cert), derOf(maker.cert)])
    t.strictSame(bytes.subarray(-20), Buffer.of(0x2a, 16, ...NONCE, 0x30, 1))
  }
})

await t.test('without a device certificate the TLS one answers, and an unknown algorithm is an error', async (t) => {
  const { port } = await startLink(t, t.testdir())
  const { shown, bytes } = await ask(port, theirs.DeviceAuthMessage.serialize({ challenge: {} }))
  const response = responseIn(bytes)
  t.ok(verify('sha1', shown, new X509Certificate(response.clientAuthCertificate).publicKey, response.signature))
  t.strictSame((await ask(port, challengeOf(1, 9))).bytes, Buffer.of(0x1a, 2, 0x08, 2))
})

await t.test('credentials are read as DER or as Windows saves them, and wrong ones are named', async (t) => {
  const load = (certificate: string, key: string) =>
    loadCredentials({ certificate: join(folder, certificate), key: join(folder, key) })
  t.strictSame(load('device.der', 'windows.key').certificate.raw, derOf(device.cert))
  t.throws(() => load('chain.pem', 'maker.key'), /maker.key is not the key of the first certificate/)
  t.throws(() => load('device.key', 'device.key'), /device.key is not a certificate/)
  t.throws(() => load('chain.pem', 'chain.pem'), /chain.pem is not a private key/)
  t.throws(() => load('absent.pem', 'device.key'), /there is no such file/)
})

await t.test('the id lasts, and the certificate is renewed when it is old, early or damaged', async (t) => {
  const dataDir = t.testdir()
  const open = (): Identity => new Identity(dataDir, (text) => t.fail(text))
  const nowMs = Date.UTC(2030, 0)
  const expiryAt = async (atMs: number): Promise<number> => Date.parse((await open().tls(atMs)).certificate.validTo)
  const { deviceId } = open()
  t.equal(await expiryAt(nowMs), nowMs + 2 * DAY_MS)
  t.equal(await expiryAt(nowMs + DAY_MS / 2), nowMs + 2 * DAY_MS)
  t.equal(await expiryAt(nowMs + 9 * DAY_MS), nowMs + 11 * DAY_MS)
  t.equal(await expiryAt(nowMs), nowMs + 2 * DAY_MS)
  t.equal(statSync(join(dataDir, 'cast-tls.pem')).mode & 0o777, 0o600)
  writeFileSync(join(dataDir, 'cast-tls.pem'), 'damaged')
  t.equal(await expiryAt(nowMs + 1000), nowMs + 1000 + 2 * DAY_MS)
  t.equal(open().deviceId, deviceId)
})

await t.test('a TV with casting off has no Cast port and makes no certificate', async (t) => {
  const dataDir = t.testdir()
  const tv = await startTv({ dataDir })
  await tv.stop()
  t.strictSame(Object.keys(tv.ports), ['page'])
  t.strictSame(
    readdirSync(dataDir).filter((name) => name.startsWith('cast-')),
    [],
  )
})

await t.test('a wrong address is refused by name', async (t) => {
  await t.rejects(startTv({ cast: { address: 'everywhere' } }), /cast.address must be an IP address/)
})
