import fc from 'fast-check'
import { unzipSync, zipSync, type Zippable } from 'fflate'
import { generateKeyPairSync, type KeyObject } from 'node:crypto'
import { readdirSync, utimesSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { InstalledApps } from '../../../runtime/host/packages/installed.ts'
import { parseManifest, type Manifest } from '../../../runtime/host/packages/manifest.ts'
import { openPackage, packApp } from '../../../runtime/host/packages/package.ts'
import { publicKeyText } from '../../../runtime/host/packages/signature.ts'
import { scratchFile, scratchFolder } from '../../fixtures/scratch.ts'

const QUIZ: Manifest = { id: 'quiz', name: 'Café', version: '1.0', main: 'main.js', permissions: ['tv'], hosts: [] }
const trusted = generateKeyPairSync('ed25519')
const stranger = generateKeyPairSync('ed25519')
const text = (content: string) => Buffer.from(content)
const pack = (changes: Partial<Manifest> = {}, key?: KeyObject) =>
  packApp({ manifest: { ...QUIZ, ...changes }, source: 'close()' }, key)
const repack = (zip: Buffer, files: Zippable) => Buffer.from(zipSync({ ...unzipSync(zip), ...files }))

function emptyTv(keys = [publicKeyText(trusted.publicKey)]) {
  const dataDir = scratchFolder()
  const apps = new InstalledApps(dataDir, keys)
  return { dataDir, apps, install: (zip: Buffer) => apps.install(scratchFile('app.zip', zip)) }
}

t.test('a manifest reads the same however it was saved, and a bad one names its fault', async (t) => {
  const loose = JSON.stringify({ ...QUIZ, id: ' Quiz ', main: '.\\main.js', permissions: ['TV', 'tv'] }, null, 1)
  for (const encoding of ['utf8', 'utf16le'] as const)
    t.same(parseManifest(Buffer.from(`\ufeff${loose.replaceAll('\n', '\r\n')}`, encoding), 'm'), QUIZ)
  t.same(parseManifest(Buffer.from(loose, 'latin1'), 'm'), QUIZ)
  const cyrillic = Buffer.from(loose.replace('Café', '\xc8\xe3\xf0\xe0'), 'latin1')
  t.throws(() => parseManifest(cyrillic, 'm'), /save it as UTF-8/)
  const faults: [object, RegExp][] = [
    [{ id: '../x' }, /id must be letters/],
    [{ name: undefined }, /name is missing/],
    [{ main: '../main.js' }, /main must be a path inside/],
    [{ permissions: ['root'] }, /permissions.0 must be one of tv/],
    [{ hosts: ['https://example.org/'] }, /hosts.0 .* is not a valid host/],
    [{ permisions: [] }, /permisions is not a field/],
  ]
  for (const [changes, fault] of faults)
    t.throws(() => parseManifest(text(JSON.stringify({ ...QUIZ, ...changes })), 'm'), fault)
})

t.test('a bad archive is refused by name, and leaves nothing behind', async (t) => {
  const { dataDir, install } = emptyTv()
  const good = await pack()
  const signed = await pack({}, trusted.privateKey)
  const empty = text('')
  const duplicate = repack(good, { 'main.jz': empty }).toString('latin1').replaceAll('main.jz', 'main.js')
  const understated = repack(good, { big: new Uint8Array(1 << 20) })
  understated.writeUInt32LE(10, understated.lastIndexOf('PK\x01\x02') + 24)
  const overstated = Buffer.from(understated)
  overstated.writeUInt32LE(1 << 30, overstated.lastIndexOf('PK\x01\x02') + 24)
  const cases: [Buffer, RegExp][] = [
    [repack(good, { 'a/../../x': empty }), /"a\/..\/..\/x" leaves the package/],
    [repack(good, { '..\\x': empty }), /leaves the package/],
    [repack(good, { 'a\\x': empty }), /backslash/],
    [repack(good, { '/x': empty }), /is absolute/],
    [repack(good, { 'C:x': empty }), /is absolute/],
    [Buffer.from(duplicate, 'latin1'), /"main.js" is a duplicate/],
    [repack(good, { link: [text('x'), { os: 3, attrs: 0o120777 * 0x10000 }] }), /"link" is a symbolic link/],
    [Buffer.alloc(17 << 20), /too large: the limit is 16 MB/],
    [overstated, /too large: it unpacks to over 32 MB/],
    [understated, /"big" is too large/],
    [good.subarray(0, -30), /not a zip archive, or is cut short/],
    [repack(signed, { 'main.js': text('other()') }), /signature is bad/],
    [repack(signed, { 'extra.js': empty }), /signature is bad/],
    [repack(signed, { 'signature.json': text('null') }), /signature is bad/],
    [await pack({ permissions: ['system'] }), /'system' needs a signature.*unsigned/],
    [await pack({ permissions: ['system'] }, stranger.privateKey), /is not among them/],
    [await pack({ id: 'live-tv' }, trusted.privateKey), /kept for built-in apps/],
  ]
  for (const [zip, fault] of cases) t.throws(() => install(zip), fault)
  t.same(readdirSync(dataDir), [])
})

t.test('no changed byte makes a signed package open as anything else', async (t) => {
  const signed = await pack({}, trusted.privateKey)
  const original = openPackage(signed)
  const holds = fc.property(fc.nat(signed.length - 1), fc.integer({ min: 1, max: 255 }), (at, bits) => {
    const changed = Buffer.from(signed)
    changed.writeUInt8(changed.readUInt8(at) ^ bits, at)
    try {
      const opened = openPackage(changed)
      return !opened.signer || JSON.stringify(opened) === JSON.stringify(original)
    } catch (error) {
      return error instanceof Error && error.name === 'Error'
    }
  })
  t.doesNotThrow(() => fc.assert(holds, { seed: 1, numRuns: 500 }))
})

t.test('an update keeps its signer, and trust is checked again at each launch', async (t) => {
  const { dataDir, apps, install } = emptyTv([String(trusted.publicKey.export({ format: 'pem', type: 'spki' }))])
  install(await pack({}, trusted.privateKey))
  for (const other of [await pack(), await pack({}, stranger.privateKey)])
    t.throws(() => install(other), /must keep its signer/)
  const update = await pack({ version: '2', permissions: ['system'] }, trusted.privateKey)
  t.equal(install(update).replaced?.version, '1.0')
  t.equal(apps.open('quiz').manifest.version, '2')
  t.throws(() => new InstalledApps(dataDir, []).open('quiz'), /is not among them/)
})

t.test('what a killed install left is ignored and later swept, and a damaged app can be removed', async (t) => {
  const { dataDir, apps, install } = emptyTv()
  const folder = join(dataDir, 'packages')
  install(await pack())
  writeFileSync(join(folder, 'x.partial'), 'PK')
  utimesSync(join(folder, 'x.partial'), 0, 0)
  writeFileSync(join(folder, 'torn.zip'), 'PK')
  t.match(apps.list(), [{ manifest: QUIZ }, { id: 'torn', fault: /not a zip/ }])
  apps.remove('torn')
  install(await pack())
  t.same(readdirSync(folder), ['quiz.zip'])
  t.throws(() => apps.remove('../packages/quiz'), /not installed/)
})
