import { execFileSync } from 'node:child_process'
import { generateKeyPairSync } from 'node:crypto'
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { explainAptFailure } from '../../../board/debian/archive.ts'
import { loadBoard } from '../../../runtime/host/board/profile.ts'
import { licencesIn } from '../../../runtime/host/image/components.ts'
import { chooseModules } from '../../../runtime/host/image/kernel.ts'
import { prepareOem, type Oem } from '../../../runtime/host/image/oem.ts'
import { loadRecipe, recipeNames } from '../../../runtime/host/image/recipe.ts'
import { Stages, digestOf } from '../../../runtime/host/image/stages.ts'
import { checkTools } from '../../../runtime/host/image/tools.ts'
import { namesIn, write } from '../../../runtime/host/image/tree.ts'
import { publicKeyText } from '../../../runtime/host/packages/signature.ts'

const scratch = t.testdir()
process.env.XDG_CACHE_HOME = scratch
const request = 'req -x509 -newkey ed25519 -nodes -subj /CN=Acme -keyout key -out cert'
execFileSync('openssl', request.split(' '), { cwd: scratch, stdio: 'pipe' })
const [certificate = '', key = ''] = ['cert', 'key'].map((name) => readFileSync(join(scratch, name), 'utf8'))

let folders = 0
async function prepare(files: Record<string, string>): Promise<Oem & { to: string; warnings: string[] }> {
  const [from, to] = [join(scratch, `oem${++folders}`), join(scratch, `root${folders}`)]
  for (const [name, text] of Object.entries({ 'update.cert.pem': certificate, ...files })) write(join(from, name), text)
  const warnings: string[] = []
  return { ...(await prepareOem('qemu-arm64', from, to, (text) => warnings.push(text))), to, warnings }
}

void t.test('every recipe is valid and has a profile, and the untried one says so', async (t) => {
  t.same(
    recipeNames().map((name) => loadBoard(loadRecipe(name).name).name),
    ['qemu-arm64', 'rpi4'],
  )
  t.match(loadRecipe('rpi4').warning, /never been run on hardware/)
})

void t.test('missing tools are named together, with their packages', async (t) => {
  t.throws(() => checkTools(scratch), /needs .*mcopy.*mksquashfs.*apt-get install .*mtools .*squashfs-tools/)
})

void t.test('a package that apt lacks is named, and firmware with the component that holds it', async (t) => {
  const explain = (complaint: string): string => explainAptFailure(new Error(complaint), 'arm64').message
  t.match(explain('E: Unable to locate package raspi-firmware'), /no raspi-firmware for arm64: add non-free-firmware/)
  t.match(explain("E: Package 'uboot' has no installation candidate"), /no uboot for arm64: check the name/)
  t.equal(explain('E: The disk is full'), 'E: The disk is full')
})

void t.test('a stage is made again only when its inputs change, or it failed', async (t) => {
  const done: string[] = []
  const stages = new Stages((doing) => done.push(doing))
  const source = join(scratch, 'source')
  const get = (doing: string, make = async (): Promise<void> => {}): Promise<string> =>
    stages.get({ name: 'part', doing, inputs: digestOf(source), make })
  writeFileSync(source, 'one')
  await t.rejects(
    get('failing', () => Promise.reject(new Error('no room'))),
    /no room/,
  )
  const first = await get('first')
  t.equal(await get('unchanged'), first)
  writeFileSync(source, 'two')
  t.not(await get('changed'), first)
  t.same(done, ['failing', 'first', 'changed'])
})

void t.test('modules are chosen by whole name, with all that they need', async (t) => {
  const dependencies = 'k/fs/ext4.ko: k/fs/jbd2.ko k/lib/crc16.ko\nk/fs/jbd2.ko:\nk/fs/next4.ko:\nk/ext4/other.ko:\n'
  t.same(chooseModules(dependencies, ['ext4']), ['k/fs/ext4.ko', 'k/fs/jbd2.ko', 'k/lib/crc16.ko'])
})

void t.test('licences come from fields, or else from references', async (t) => {
  t.equal(licencesIn('License: MIT\n text\nLicense: GPL-2+ or BSD\nLicense: MIT\n'), 'MIT; GPL-2+ or BSD')
  t.equal(licencesIn('See /usr/share/common-licenses/LGPL-2.1.'), 'LGPL-2.1')
})

void t.test("the maker's name and keys are taken, from a file with a byte order mark", async (t) => {
  const trusted = publicKeyText(generateKeyPairSync('ed25519').publicKey)
  const settings = `\ufeff${JSON.stringify({ name: ' Acme ', model: 'acme-1', trustedKeys: [trusted] })}\r\n`
  const oem = await prepare({ 'oem.json': settings, 'update.key.pem': key })
  t.match(oem, { name: /^Acme$/, model: 'acme-1' })
  t.same(oem.warnings, [])
  t.same(loadBoard(join(oem.to, 'profile.json')).trustedKeys, [trusted])
  t.same(namesIn(oem.to), ['profile.json'], 'the private key stays out')
})

void t.test('a private key kept in the certificate file stays out of the keyring', async (t) => {
  t.equal((await prepare({ 'update.cert.pem': certificate + key })).keys.keyring, certificate)
})

void t.test('without keys, development keys are made, with a warning', async (t) => {
  const warnings: string[] = []
  const { keys } = await prepareOem('rpi4', undefined, join(scratch, 'plain'), (text) => warnings.push(text))
  t.ok(keys.key && existsSync(keys.key))
  t.match(warnings, [/development key/])
})

void t.test('a wrong part is refused by name, and an unknown one is pointed out', async (t) => {
  const otherKey = generateKeyPairSync('ed25519').privateKey.export({ format: 'pem', type: 'pkcs8' }).toString()
  await t.rejects(prepare({ 'update.key.pem': otherKey }), /update.key.pem is not the key of/)
  await t.rejects(prepare({ 'update.cert.pem': 'words' }), /update.cert.pem is not a certificate/)
  await t.rejects(prepare({ 'oem.json': '{\n"name": "Acme",\n}' }), /oem.json is not valid JSON: .* on line 3$/)
  await t.rejects(prepare({ 'oem.json': '// Acme\n{\n}' }), /oem.json is not valid JSON: .*Acme { }"$/)
  await t.rejects(prepare({ 'oem.json': '{"model":"a\\nb"}' }), /model must be/)
  await t.rejects(prepare({ 'profile.json': readFileSync('board/profiles/desktop.json', 'utf8') }), /has no bench port/)
  await t.rejects(prepare({ 'logo.png': 'words' }), /logo.png is not a picture/)
  await t.rejects(prepare({ 'apps/news.zip': 'words' }), /Cannot install .*news.zip/)
  t.match((await prepare({ 'Logo.jpg': '' })).warnings, [/Logo.jpg is left out/])
})
