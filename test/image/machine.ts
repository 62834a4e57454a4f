// A 512 MB arm64 board under QEMU, seen from outside: its serial console, its screen and its power cord.

import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process'
import { once } from 'node:events'
import { appendFileSync, existsSync, readFileSync, rmSync } from 'node:fs'
import { connect } from 'node:net'
import { dirname, join } from 'node:path'
import { until } from '../fixtures/until.ts'

/** Emulation on a busy machine is very slow. This only stops a broken test. */
export const PATIENCE_MS = 15 * 60_000

export interface MachineOptions {
  bootLoader: string
  /** The first is booted. */
  disks: [string, ...string[]]
  /** The console is added to this file. */
  log: string
}

export class Machine {
  readonly #qemu: ChildProcessWithoutNullStreams
  readonly #folder: string
  #unread = ''

  constructor({ bootLoader, disks, log }: MachineOptions) {
    this.#folder = dirname(disks[0])
    const devices = ['virtio-gpu-pci,xres=1280,yres=720', 'virtio-keyboard-pci', 'virtio-rng-pci', 'i6300esb']
    this.#qemu = spawn('qemu-system-aarch64', [
      ...['-M', 'virt', '-cpu', 'cortex-a53', '-smp', '2', '-m', '512', '-accel', 'tcg', '-bios', bootLoader],
      ...['-display', 'none', '-serial', 'stdio', '-monitor', `unix:${join(this.#folder, 'monitor')},server,nowait`],
      ...['-netdev', 'user,id=net,restrict=on', '-device', 'virtio-net-pci,netdev=net,romfile='],
      ...devices.flatMap((device) => ['-device', device]),
      ...disks.flatMap((disk) => ['-drive', `file=${disk},format=raw,if=virtio,cache=unsafe`]),
    ])
    for (const stream of [this.#qemu.stdout, this.#qemu.stderr])
      stream.on('data', (bytes: Buffer) => {
        appendFileSync(log, bytes)
        this.#unread += bytes.toString('latin1').replaceAll('\r', '')
      })
    process.once('exit', this.#kill)
  }

  readonly #kill = () => this.#qemu.kill('SIGKILL')

  /** Reads the console up to the end of the next match. */
  expect(pattern: RegExp) {
    const probe = () => {
      const match = pattern.exec(this.#unread)
      if (match) this.#unread = this.#unread.slice(match.index + match[0].length)
      else if (this.#qemu.exitCode !== null) throw new Error(`QEMU ended: ${this.#unread.slice(-500)}`)
      return match
    }
    return until(`the console shows ${pattern}`, probe, PATIENCE_MS)
  }

  type(line: string) {
    this.#qemu.stdin.write(`${line}\n`)
  }

  async monitor(command: string) {
    const socket = connect(join(this.#folder, 'monitor'))
    let heard = ''
    socket.on('data', (bytes) => (heard += String(bytes))).write(`${command}\n`)
    await until(`QEMU has done ${command}`, () => heard.split('(qemu)').length > 2)
    socket.destroy()
  }

  /** The screen as a PPM file. */
  async screen() {
    const path = join(this.#folder, 'screen.ppm')
    rmSync(path, { force: true })
    await this.monitor(`screendump ${path}`)
    await until('the screen is saved', () => existsSync(path))
    return readFileSync(path)
  }

  async cutPower() {
    process.off('exit', this.#kill)
    if (this.#kill()) await once(this.#qemu, 'close')
  }
}
