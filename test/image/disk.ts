// Reading and preparing a disk image from outside, without mounting it.

import { execFileSync } from 'node:child_process'
import { closeSync, openSync, readFileSync, readSync, writeFileSync, writeSync } from 'node:fs'
import { dirname, join } from 'node:path'

const SECTOR_BYTES = 512
/** A legacy U-Boot image's header, and its list of one length. */
const SCRIPT_HEADER_BYTES = 72

export function tool(command: string, args: string[], input?: string) {
  const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin` }
  return execFileSync(command, args, { input, env, stdio: 'pipe' }).toString()
}

export function readAt(path: string, offset: number, length: number) {
  const bytes = Buffer.alloc(length)
  const fd = openSync(path, 'r')
  readSync(fd, bytes, 0, length, offset)
  closeSync(fd)
  return bytes
}

export function writeAt(path: string, offset: number, bytes: Uint8Array) {
  const fd = openSync(path, 'r+')
  writeSync(fd, bytes, 0, bytes.length, offset)
  closeSync(fd)
}

/** In bytes, from the MBR. Partitions count from 1. */
export const startOf = (disk: string, partition: number) =>
  readAt(disk, 446 + 16 * (partition - 1) + 8, 4).readUInt32LE() * SECTOR_BYTES

/** Runs debugfs commands on the data partition. */
export const onData = (disk: string, commands: string[]) =>
  tool('debugfs', ['-w', '-f', '-', `${disk}?offset=${startOf(disk, 4)}`], commands.join('\n'))

export function putBootScript(disk: string, script: string) {
  const [source, image] = [join(dirname(disk), 'boot.cmd'), join(dirname(disk), 'boot.scr')]
  writeFileSync(source, script)
  tool('mkimage', ['-A', 'arm64', '-T', 'script', '-C', 'none', '-d', source, image])
  tool('mcopy', ['-o', '-i', `${disk}@@${startOf(disk, 1)}`, image, '::boot.scr'])
}

const SHELL_UNIT = `[Service]
ExecStart=/bin/sh -c 'stty -echo; mkdir /run/stick; mount -r /dev/vdb /run/stick; echo shell is ready; cat | sh'
StandardInput=file:/dev/ttyAMA0
StandardOutput=file:/dev/ttyAMA0
`

/** The image has no shell to log in to. This gives a copy one on its console, and leaves the slots as they are. */
export function addShell(disk: string) {
  const unit = join(dirname(disk), 'shell.service')
  writeFileSync(unit, SHELL_UNIT)
  const image = join(dirname(disk), 'boot.scr')
  tool('mcopy', ['-n', '-i', `${disk}@@${startOf(disk, 1)}`, '::boot.scr', image])
  const script = readFileSync(image).subarray(SCRIPT_HEADER_BYTES).toString()
  // An emulated board on a busy machine needs longer than a real one.
  putBootScript(disk, script.replace('${yagi_arguments}', '$& SYSTEMD_UNIT_PATH=/data/units: YAGI_START_SECONDS=900'))
  onData(disk, [
    ...['mkdir units', 'cd units', `write ${unit} shell.service`],
    ...['mkdir multi-user.target.wants', 'cd multi-user.target.wants', 'symlink shell.service ../shell.service'],
  ])
}
