// A real kernel to test on. The guest sees this machine's files at their own paths; what it writes stays in its memory.

import { constants, existsSync, readFileSync } from 'node:fs'
import { mkdtemp, readFile, writeFile } from 'node:fs/promises'
import { basename, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { quoted } from './guest/initramfs.ts'
import { askMonitor, startMachine, whileRunning } from './guest/machine.ts'

const CHECKOUT = fileURLToPath(new URL('../..', import.meta.url))
const COMMAND_TIMEOUT_MS = 300_000

export const VIDTV = ['dvb_vidtv_tuner', 'dvb_vidtv_demod', 'dvb_vidtv_bridge']

/** Boots a guest, or joins the one in YAGI_GUEST. Each of `modules` is a name, with any parameters, for modprobe. */
export async function bootGuest({ modules = [] }: { modules?: string[] } = {}) {
  const running = process.env.YAGI_GUEST
  const guest = new Guest(running ? { folder: running } : await startMachine())
  await guest.load(modules)
  return guest
}

export class Guest {
  /** A folder that both sides can write to, at the same path. Elsewhere the guest may miss the host's changes. */
  readonly shared: string
  private readonly modules: string[] = []

  constructor(private readonly machine: { folder: string; stop?: () => void }) {
    this.shared = join(machine.folder, 'shared')
  }

  async load(modules: string[]) {
    this.modules.unshift(...modules.map((module) => module.replace(/ .*/, '')))
    await this.output(['true', ...modules.map((module) => `modprobe ${module}`)].join(' && '))
  }

  /** Runs a shell command as root, in the checkout. Several may run at once, and one may leave others behind with `&`. */
  run(command: string, { timeoutMs = COMMAND_TIMEOUT_MS } = {}) {
    return this.job('run', command, timeoutMs)
  }

  /** The output of a command that must succeed. */
  async output(command: string) {
    const { code, stdout, stderr } = await this.run(command)
    if (code !== 0) throw new Error(`In the guest, \`${command}\` ended with ${code}: ${stderr}`)
    return stdout
  }

  /** The picture on the display that the `bochs` module drives, as a PNG. */
  async screendump() {
    const filename = join(this.machine.folder, 'screen.png')
    await askMonitor(this.machine.folder, 'screendump', { filename, format: 'png' })
    return readFile(filename)
  }

  /** A port on this machine's 127.0.0.1 that leads to `port` on the guest's 10.0.2.15. */
  async forward(port: number) {
    const ask = (line: string) => askMonitor(this.machine.folder, 'human-monitor-command', { 'command-line': line })
    await ask(`hostfwd_add tcp:127.0.0.1:0-:${port}`)
    const table = String(await ask('info usernet'))
    const entry = new RegExp(`HOST_FORWARD\\S* +\\d+ +127\\.0\\.0\\.1 +(\\d+) +\\S+ +${port} `).exec(table)
    if (!entry) throw new Error(`QEMU did not forward port ${port}: ${table}`)
    return Number(entry[1])
  }

  /** A shared guest is left as it was found: its processes are ended and these modules unloaded. */
  async stop() {
    if (this.machine.stop) return this.machine.stop()
    // The text console holds on to a display's driver.
    const release =
      'for console in /sys/class/vtconsole/*; do grep -q frame $console/name && echo 0 >$console/bind; done'
    const unload = this.modules.map((name) => `for try in 1 2 3; do modprobe -r ${name} && break; sleep 1; done`)
    await this.job('afresh', [release, ...unload].join('\n'), COMMAND_TIMEOUT_MS)
  }

  private async job(verb: 'run' | 'afresh', command: string, timeoutMs: number) {
    const { folder } = this.machine
    const job = await mkdtemp(join(this.shared, 'job-'))
    await writeFile(join(job, 'command'), `cd ${quoted(CHECKOUT)}\n${command}\n`)
    const flag = constants.O_WRONLY | constants.O_NONBLOCK
    await writeFile(join(folder, 'jobs.in'), `${verb} ${basename(job)}\n`, { flag })
    const read = (name: string) => (existsSync(join(job, name)) ? readFileSync(join(job, name), 'utf8') : '')
    const code = await whileRunning(folder, `\`${command}\` has ended`, () => read('code'), timeoutMs)
    return { code: Number(code), stdout: read('stdout'), stderr: read('stderr') }
  }
}
