import { spawn } from 'node:child_process'
import { existsSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { deviceRequests } from '../board/devices.ts'
import type { Board } from '../board/profile.ts'
import { DAEMON_PATH, RUN_SETUP } from '../paths.ts'
import type { DriverAddress } from './link.ts'

/** Starts a line about a device that the daemon does without. */
export const WARNING = 'yagi-drivers: warning: '
const START_TIMEOUT_MS = 60_000
const STOP_GRACE_MS = 2000
/** A Unix socket's path has room for 108 bytes. */
const MAX_SOCKET_FOLDER_BYTES = 60

export type DaemonBoard = Pick<
  Board,
  'tuners' | 'decoders' | 'slots' | 'display' | 'drivers' | 'devices' | 'passthroughs' | 'secondDisplay'
>

export interface Daemon {
  pid: number
  address: DriverAddress
  /** Gives the cause. */
  exited: Promise<string>
  stop(): Promise<void>
  kill(): void
}

function listenAddress({ drivers }: DaemonBoard): string {
  if (drivers.transport === 'tcp') return 'tcp:127.0.0.1:0'
  const folder = Buffer.byteLength(tmpdir()) > MAX_SOCKET_FOLDER_BYTES ? '/tmp' : tmpdir()
  return `unix:${join(folder, `yagi-${process.pid}-${Math.random().toString(36).slice(2)}.sock`)}`
}

function daemonArguments(board: DaemonBoard): string[] {
  const options = { listen: listenAddress(board), decoders: board.decoders, slots: board.slots, ...board.display }
  const second = board.secondDisplay
  return [
    '--supervised',
    ...Object.entries(options).map(([name, value]) => `--${name}=${value}`),
    ...board.tuners.flatMap((tuner) => [
      `--lock-ms=${tuner.lockTimeMs}`,
      `--fake-tuner=${tuner.deliverySystems.join()}`,
    ]),
    ...(board.passthroughs ?? []).map((name) => `--fake-port=${name}`),
    ...(second ? [`--fake-display=${second.name}:${second.width}x${second.height}`] : []),
    ...deviceRequests(board.devices).map(({ argument }) => argument),
  ]
}

function parseAddress(line: string, token: string | undefined): DriverAddress {
  const [, host, port] = /^tcp:(.*):(\d+)$/.exec(line) ?? []
  return host ? { host, port: Number(port), token } : { path: line.replace(/^unix:/, '') }
}

/** Starts the driver daemon. It ends when this process does, however that happens. */
export function startDaemon(board: DaemonBoard, warn?: (text: string) => void): Promise<Daemon> {
  if (!existsSync(DAEMON_PATH)) throw new Error(`The drivers are not built; ${RUN_SETUP}`)
  const token = board.drivers.transport === 'tcp' ? crypto.randomUUID() : undefined
  // In a process group of its own, so that Ctrl-C reaches the host alone and is not taken for a crash.
  const child = spawn(DAEMON_PATH, daemonArguments(board), {
    detached: true,
    env: { ...process.env, YAGI_DRIVER_TOKEN: token },
  })
  let complaint = ''
  createInterface(child.stderr).on('line', (line) => {
    if (line.startsWith(WARNING)) warn?.(line.slice(WARNING.length))
    else complaint = line.trim() || complaint
  })
  child.stdin.on('error', () => child.kill())
  const exited = new Promise<string>((resolve) => {
    child.on('error', (error) => resolve(error.message))
    child.on('close', (code, signal) => resolve(signal ?? (complaint || `exit code ${code}`)))
  })
  const kill = (): void => void child.kill('SIGKILL')
  const stop = async (): Promise<void> => {
    const timer = setTimeout(kill, STOP_GRACE_MS)
    child.stdin.end()
    await exited
    clearTimeout(timer)
  }
  return new Promise((resolve, reject) => {
    const giveUp = (cause: string): void => {
      clearTimeout(timer)
      kill()
      reject(new Error(`The drivers did not start (${cause}); run \`yagi doctor\``))
    }
    const timer = setTimeout(giveUp, START_TIMEOUT_MS, `no answer in ${START_TIMEOUT_MS / 1000} s`)
    child.stdout.once('data', (line: Buffer) => {
      clearTimeout(timer)
      resolve({ pid: child.pid ?? 0, address: parseAddress(line.toString().trim(), token), exited, stop, kill })
    })
    void exited.then(giveUp)
  })
}
