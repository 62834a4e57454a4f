// The real image, from its first picture through every way that an update can end. Each case starts where the last
// ended. YAGI_IMAGE names a folder whose `1` and `2` are those versions' builds, to save making them.

import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as pause } from 'node:timers/promises'
import t from 'tap'
import { cachePath } from '../../board/debian/cache.ts'
import type { ResultMessage } from '../../runtime/protocol/calls.ts'
import { projectPath } from '../../runtime/host/paths.ts'
import { scratchFolder } from '../fixtures/scratch.ts'
import { until } from '../fixtures/until.ts'
import { addShell, onData, readAt, startOf, tool } from './disk.ts'
import { Machine, PATIENCE_MS } from './machine.ts'
import { makeStick } from './stick.ts'

t.setTimeout(0)
const SLOW = { timeout: 0, bail: true }
const folder = scratchFolder()

function build(version: string) {
  if (process.env.YAGI_IMAGE) return join(process.env.YAGI_IMAGE, version)
  const out = join(folder, version)
  tool('node', [projectPath('bin/yagi.js'), 'image', '--board', 'qemu-arm64', '--image-version', version, '--out', out])
  return out
}

const [first, second] = [build('1'), build('2')]
const keys = { key: cachePath('image/keys/update.key.pem'), certificate: cachePath('image/keys/update.cert.pem') }
const disk = join(folder, 'disk.img')
tool('cp', ['--sparse=always', join(first, 'disk.img'), disk])
addShell(disk)
const stick = makeStick(folder, second, keys)
const log = cachePath('image/test-console.log')
writeFileSync(log, '')
t.comment(`The guest's console is in ${log}`)

const switchOn = () => new Machine({ bootLoader: join(first, 'u-boot.bin'), disks: [disk, stick], log })
let machine = switchOn()
t.teardown(() => machine.cutPower())

const nextSlot = async () => (await machine.expect(/yagi: starting slot (.)/))[1]
const goodVersion = async () => (await machine.expect(/yagi: slot . is good, version (.*)\n|U-Boot 20/))[1]

/** The slot and version of the next start, which must be the last. */
const started = async () => `${await nextSlot()} ${await goodVersion()}`

async function shell(command: string) {
  machine.type(`echo "output <$(${command})>"`)
  return (await machine.expect(/output <([^$]*?)>\n/))[1]
}

const asTv = (words: string) =>
  machine.type(`setpriv --reuid=yagi --regid=yagi --clear-groups node /run/stick/settings.mjs ${words}`)

/** The value, or the failure's name. */
async function ask(words: string) {
  asTv(words)
  const result = JSON.parse((await machine.expect(/answer (\{.*\})\n/))[1] ?? '') as ResultMessage
  return result.failure ? result.failure.name : result.value
}

function coloursOf(ppm: Buffer) {
  const colours = new Set<number>()
  for (let at = ppm.length - 3; at > 20; at -= 3) colours.add(ppm.readUIntBE(at, 3))
  return colours.size
}

/** Follows a start to its picture, and reports how long that took from when U-Boot chose the slot. */
async function startedToPicture() {
  const slot = await nextSlot()
  const startMs = performance.now()
  const lap = (what: string) => t.comment(`${what} after ${((performance.now() - startMs) / 1000).toFixed(1)} s`)
  await machine.expect(/yagi: the kernel is up/)
  lap('The bare kernel')
  const version = await goodVersion()
  lap('The TV')
  // Text on a plain ground has a few hundred colours at most. A screen dump halts the guest, so they are spaced.
  const showsVideo = async () => coloursOf(await pause(1000).then(() => machine.screen())) > 2000
  await until('the screen shows video', showsVideo, PATIENCE_MS)
  lap('Video')
  return `${slot} ${version}`
}

await t.test('a new disk starts slot A, and comes to a picture in 512 MB', SLOW, async (t) => {
  t.equal(await startedToPicture(), 'A 1')
  t.same(await ask('firmware'), { version: '1', slot: 'A', update: 'none' })
  t.equal(await shell('echo mine >/data/yagi/kept; sync; stat -c %U /proc/`systemctl show -P MainPID yagi`'), 'yagi')
})

await t.test(
  "a tampered bundle, a stranger's and another model's are refused, and nothing is written",
  SLOW,
  async (t) => {
    t.equal(await ask('install tampered.raucb'), 'SecurityError')
    t.equal(await ask('install stranger.raucb'), 'SecurityError')
    t.equal(await ask('install other-model.raucb'), 'NotSupportedError')
    t.notMatch(readAt(disk, startOf(disk, 3), 8).toString(), 'slot')
    t.same(await ask('firmware'), { version: '1', slot: 'A', update: 'none' })
  },
)

await t.test('a good bundle takes over, and keeps the data', SLOW, async (t) => {
  t.equal(await ask('install good.raucb'), null)
  t.same(await ask('firmware'), { version: '1', slot: 'A', update: 'installed' })
  asTv('restart')
  t.equal(await startedToPicture(), 'B 2')
  t.equal(await shell('cat /data/yagi/kept'), 'mine')
})

await t.test('an installation that loses power half-way is never started', SLOW, async (t) => {
  const superblock = () => readAt(disk, startOf(disk, 2) + 1024, 1024)
  const before = superblock()
  asTv('install hang.raucb')
  await until('slot A is being overwritten', () => !superblock().equals(before), PATIENCE_MS)
  await machine.cutPower()
  machine = switchOn()
  t.equal(await started(), 'B 2')
  t.equal(await shell('cat /data/yagi/kept; /opt/yagi-update/boot-state get BOOT_ORDER'), 'mine\nB')
})

const SIGNS = { panic: /Kernel panic/, hang: /hanging/, 'no-tv': /the TV has not started in 45 s/ }
for (const [fault, sign] of Object.entries(SIGNS))
  await t.test(`an update that fails to start (${fault}) falls back`, SLOW, async (t) => {
    t.equal(await ask(`install ${fault}.raucb`), null)
    asTv('restart')
    t.equal(await nextSlot(), 'A')
    t.match((await machine.expect(/^[^]*?U-Boot 20/))[0], sign)
    t.equal(await started(), 'B 2')
    t.same(await ask('firmware'), { version: '2', slot: 'B', update: 'failed' })
  })

await t.test('a factory reset wipes the data, even if the power fails as it does so', SLOW, async (t) => {
  t.match(onData(disk, ['ls yagi']), 'kept')
  asTv('reset')
  await machine.expect(/yagi: wiping the data/)
  await machine.cutPower()
  machine = switchOn()
  t.equal(await started(), 'B 2')
  await machine.cutPower()
  const names = onData(disk, ['ls', 'ls yagi'])
  t.match(names, 'lost+found')
  t.notMatch(names, /kept|units/)
})
