// QEMU, under software emulation. All that is needed to talk to a machine is in its folder, so processes can share it.

import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, readFileSync, rmSync } from 'node:fs'
import { mkdir, mkdtemp } from 'node:fs/promises'
import { connect } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { runTool } from '../../../board/debian/tool.ts'
import { until } from '../../fixtures/until.ts'
import { makeInitramfs } from './initramfs.ts'
import { guestKernel } from './kernel.ts'

const QEMU = 'qemu-system-x86_64'
const BOOT_TIMEOUT_MS = 300_000

/** Boots a machine, which ends with this process at the latest. */
export async function startMachine() {
  await runTool(QEMU, ['--version'])
  const kernel = await guestKernel()
  const folder = await mkdtemp(join(tmpdir(), 'yagi-guest-'))
  const shared = join(folder, 'shared')
  await mkdir(shared)
  await makeInitramfs(kernel, shared, folder)
  await runTool('mkfifo', ['jobs.in', 'jobs.out'], { cwd: folder })

  const qemu = spawn('setpriv', ['--pdeathsig=KILL', QEMU, ...hardware(kernel)], {
    cwd: folder,
    stdio: ['ignore', 'ignore', 'inherit'],
  })
  const stop = () => {
    qemu.kill('SIGKILL')
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 })
  }
  qemu.unref()
  process.once('exit', stop)
  await once(qemu, 'spawn')
  await whileRunning(folder, 'it has booted', () => existsSync(join(shared, 'ready')), BOOT_TIMEOUT_MS, qemu)
  return { folder, stop }
}

function hardware(kernel: string) {
  return [
    ['-nodefaults', '-no-reboot', '-accel', 'tcg', '-cpu', 'Nehalem', '-m', '2048', '-display', 'none'],
    ['-kernel', join(kernel, 'vmlinuz'), '-initrd', 'initramfs'],
    ['-append', 'console=ttyS0 quiet panic=-1 mitigations=off cryptomgr.notests no_timer_check'],
    ['-serial', 'file:console', '-serial', 'pipe:jobs', '-qmp', 'unix:monitor,server=on,wait=off'],
    ['-virtfs', 'local,path=/,mount_tag=host,security_model=none,readonly=on,multidevs=remap'],
    ['-virtfs', 'local,path=shared,mount_tag=shared,security_model=none'],
    ['-nic', 'user,restrict=on,model=virtio-net-pci'],
    ['-device', 'VGA', '-device', 'i6300esb', '-action', 'watchdog=none', '-pidfile', 'pid'],
  ].flat()
}

/** Waits for a condition, but not on a machine that has died: that is reported with its last words. */
export function whileRunning<T>(
  folder: string,
  what: string,
  probe: () => T,
  timeoutMs: number,
  qemu?: { exitCode: number | null },
) {
  const hasStopped = () => (qemu ? qemu.exitCode !== null : !existsSync(join(folder, 'pid')))
  const probeOrFail = () => {
    if (!hasStopped()) return probe()
    const lastWords = readFileSync(join(folder, 'console'), { encoding: 'utf8', flag: 'a+' }).slice(-3000)
    throw new Error(`The guest stopped before ${what}\n${lastWords}`)
  }
  return until(what, probeOrFail, timeoutMs)
}

/** One command of the QEMU Machine Protocol. */
export async function askMonitor(folder: string, execute: string, parameters: object) {
  const socket = connect(join(folder, 'monitor'))
  try {
    await once(socket, 'connect')
    socket.write(JSON.stringify({ execute: 'qmp_capabilities' }))
    socket.write(JSON.stringify({ execute, arguments: parameters, id: execute }))
    for await (const line of createInterface(socket)) {
      const reply = JSON.parse(line) as { id?: string; return?: unknown; error?: { desc: string } }
      if (reply.error) throw new Error(`QEMU refused ${execute}: ${reply.error.desc}`)
      if (reply.id === execute) return reply.return
    }
    throw new Error(`QEMU ended without answering ${execute}`)
  } finally {
    socket.destroy()
  }
}
