// The removable disk of the update tests: the build's own bundle, and bundles that are wrong in one way each.

import { buildSync } from 'esbuild'
import * as fs from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { makeBundle, makeSlot, type BundleParts } from '../../board/image/update/artifacts.ts'
import { readAt, tool, writeAt } from './disk.ts'

const here = (path: string) => fileURLToPath(new URL(path, import.meta.url))
const SWITCH_ROOT = /^exec switch_root.*/m

/** Changes to the initramfs's script, each of which breaks a real slot. */
const FAULTS: Record<string, (init: string) => string> = {
  panic: (init) => init.replace('set -e', 'exit 1'),
  // The deadline is put out of reach, so that only the watchdog is left.
  hang: (init) => init.replace('"$deadline" _', '99999 _').replace(SWITCH_ROOT, 'echo hanging; exec sleep 99999'),
  'no-tv': (init) =>
    init
      .replace(/^deadline=.*/m, 'deadline=45')
      .replace(
        SWITCH_ROOT,
        'mkdir -p run/systemd/system.control\nln -s /dev/null run/systemd/system.control/yagi.service\n$&',
      ),
}

/** `built` is the output of `yagi image`. Gives the path of an ext4 image. */
export function makeStick(folder: string, built: string, keys: Pick<BundleParts, 'key' | 'certificate'>) {
  const [files, work] = [join(folder, 'stick'), join(folder, 'work')]
  for (const path of [files, work]) fs.mkdirSync(path)
  const inWork = (name: string) => join(work, name)
  const slot = inWork('slot.img')
  const bundle = (name: string, changes: Partial<BundleParts> = {}) => {
    makeBundle({ slot, compatible: 'yagi-qemu-arm64', version: name, ...keys, ...changes }, work)
    fs.renameSync(inWork('update.raucb'), join(files, `${name}.raucb`))
  }
  fs.copyFileSync(join(built, 'update.raucb'), join(files, 'good.raucb'))

  fs.writeFileSync(slot, Buffer.alloc(1 << 20, 'slot'))
  const stranger = { key: inWork('key.pem'), certificate: inWork('cert.pem') }
  const request = ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-subj', '/CN=Stranger']
  tool('openssl', [...request, '-keyout', stranger.key, '-out', stranger.certificate])
  bundle('stranger', stranger)
  bundle('other-model', { compatible: 'yagi-rpi4' })
  bundle('tampered')
  const tampered = join(files, 'tampered.raucb')
  writeAt(tampered, 100, Buffer.of(readAt(tampered, 100, 1).readUInt8() ^ 1))

  tool('debugfs', ['-R', `rdump / ${work}`, join(built, 'slot.img')])
  const initramfs = fs.readFileSync(inWork('initrd.img'))
  for (const [name, breakInit] of Object.entries(FAULTS)) {
    fs.writeFileSync(inWork('init'), breakInit(fs.readFileSync(here('../../board/image/boot/init'), 'utf8')), {
      mode: 0o755,
    })
    // The kernel unpacks one archive after another, if each begins on a multiple of four bytes.
    fs.writeFileSync(inWork('initrd.img'), Buffer.concat([initramfs, Buffer.alloc(-initramfs.length & 3)]))
    tool('sh', ['-c', 'cd "$0" && echo init | cpio --quiet -o -H newc >>initrd.img', work])
    const system = inWork(name === 'panic' ? 'init' : 'system.squashfs')
    makeSlot({ kernel: inWork('vmlinuz'), initramfs: inWork('initrd.img'), system }, slot)
    bundle(name)
  }

  // The host's code finds its package by name.
  fs.copyFileSync(here('../../package.json'), join(files, 'package.json'))
  const outfile = join(files, 'settings.mjs')
  buildSync({ entryPoints: [here('settings.ts')], outfile, bundle: true, platform: 'node', format: 'esm' })
  const stick = join(folder, 'stick.img')
  tool('mke2fs', ['-q', '-t', 'ext4', '-O', '^has_journal', '-d', files, stick, '1G'])
  for (const path of [files, work]) fs.rmSync(path, { recursive: true })
  return stick
}
