// What booting and updating need from a build: a slot's image, the first boot state, and a signed bundle.

import { execFileSync } from 'node:child_process'
import { closeSync, copyFileSync, mkdtempSync, openSync, rmSync, statSync, writeFileSync, writeSync } from 'node:fs'
import { dirname, join } from 'node:path'

const MB = 1024 * 1024
/** As in boot.cmd and etc/yagi/boot-state-*.config. */
export const BOOT_STATE_OFFSETS = [1 * MB, 2 * MB]
const BOOT_STATE_BYTES = 4096
const FIRST_BOOT_STATE = 'BOOT_ORDER=A\nBOOT_A_LEFT=3\nBOOT_B_LEFT=0\nBOOT_WIPE=0\n'
const BUNDLE = 'update.raucb'

function run(command: string, args: string[], input?: string): Buffer {
  return execFileSync(command, args, {
    input,
    stdio: 'pipe',
    env: { ...process.env, PATH: `${process.env.PATH}:/usr/sbin` },
  })
}

function withFolderIn(parent: string, work: (folder: string) => void): void {
  const folder = mkdtempSync(join(parent, '.staging-'))
  try {
    work(folder)
  } finally {
    rmSync(folder, { recursive: true })
  }
}

export interface SlotParts {
  kernel: string
  initramfs: string
  /** The root file system, a squashfs. */
  system: string
}

/** An ext4 around the three files, because a stock U-Boot cannot read a kernel out of a squashfs. */
export function makeSlot({ kernel, initramfs, system }: SlotParts, out: string): void {
  withFolderIn(dirname(out), (folder) => {
    const files = { vmlinuz: kernel, 'initrd.img': initramfs, 'system.squashfs': system }
    for (const [name, path] of Object.entries(files)) copyFileSync(path, join(folder, name))
    const bytes = Object.values(files).reduce((sum, path) => sum + statSync(path).size, 0)
    const layout = ['-t', 'ext4', '-b', '4096', '-N', '16', '-m', '0', '-O', '^has_journal,^resize_inode']
    rmSync(out, { force: true })
    run('mke2fs', ['-q', ...layout, '-d', folder, out, `${Math.ceil(bytes / MB) + 1}M`])
  })
}

/** Makes a new disk start slot A. */
export function writeBootState(disk: string): void {
  const state = run('mkenvimage', ['-p', '0', '-s', String(BOOT_STATE_BYTES), '-o', '-', '-'], FIRST_BOOT_STATE)
  const fd = openSync(disk, 'r+')
  try {
    for (const offset of BOOT_STATE_OFFSETS) writeSync(fd, state, 0, state.length, offset)
  } finally {
    closeSync(fd)
  }
}

export interface BundleParts {
  slot: string
  compatible: string
  version: string
  key: string
  certificate: string
}

/**
 * Writes update.raucb, and the update.json that announces it on a server. The format is `plain`: its signature
 * covers every byte, so a damaged bundle is refused before the slot that the TV could fall back to is touched.
 */
export function makeBundle({ slot, compatible, version, key, certificate }: BundleParts, outDir: string): void {
  if (!/^[\w.+~-]{1,64}$/.test(version))
    throw new Error(`The version ${JSON.stringify(version)} must be 1 to 64 letters, digits and . + ~ _ -`)
  withFolderIn(outDir, (folder) => {
    copyFileSync(slot, join(folder, 'slot.img'))
    const manifest = ['[update]', `compatible=${compatible}`, `version=${version}`, '[bundle]', 'format=plain']
    writeFileSync(join(folder, 'manifest.raucm'), [...manifest, '[image.system]', 'filename=slot.img', ''].join('\n'))
    rmSync(join(outDir, BUNDLE), { force: true })
    // Most of a slot is compressed already.
    const packing = '--mksquashfs-args=-comp zstd -Xcompression-level 1'
    run('rauc', ['bundle', `--cert=${certificate}`, `--key=${key}`, packing, folder, join(outDir, BUNDLE)])
  })
  const bytes = statSync(join(outDir, BUNDLE)).size
  writeFileSync(join(outDir, 'update.json'), `${JSON.stringify({ version, bundle: BUNDLE, bytes })}\n`)
}
