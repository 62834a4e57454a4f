// A TV in processes of its own on this machine, worked over Node's IPC channel.

import { spawn } from 'node:child_process'
import { resolve as resolvePath } from 'node:path'
import { projectPath } from '../host/paths.ts'
import { Caller, type EventMessage, type ResultMessage } from '../protocol/calls.ts'
import type { CamOptions, ControlEvents, ControlMethods, StartMethods } from './control.ts'
import { Announcements, type TvLink } from './link.ts'
import { BuiltMultiplex, type Multiplex } from './on-air/multiplex.ts'
import { makeTv, type Tv } from './tv.ts'

const STOP_GRACE_MS = 5000

export interface TvOptions {
  /** Transport stream files, each one multiplex on the fake air. Without any, the demo broadcast. */
  captures?: string[]
  /** From `createMultiplex`. Like captures, they take the demo broadcast's place. */
  multiplexes?: Multiplex[]
  /** The board's own number by default. */
  tuners?: number
  /** Without it, a folder that is deleted at the end. */
  dataDir?: string
  /** A shipped board's name, or a profile's path. `desktop` by default. */
  board?: string
  /** Puts the fake module in a CI slot, such as `{ controlWords: { 257: '0123…' } }`. */
  cam?: CamOptions
  /** A file that takes all that enters the core, for `yagi replay`. */
  trace?: string
  /** Shows first-time set-up, in place of scanning by itself. */
  factory?: boolean
  /** An M3U playlist, as a file or a URL, whose channels stand beside the broadcast ones. */
  playlist?: string
  /** An XMLTV guide for those channels, as a file or a URL. */
  guide?: string
  /** Turns the Cast receiver on: at a free port on loopback, unless this or the profile says where. */
  cast?: boolean | { address?: string; port?: number }
  /** Other Cast receivers, which the media router offers without finding them. */
  receivers?: { name: string; host: string; port?: number }[]
}

export async function startTv(options: TvOptions = {}): Promise<Tv> {
  const built = (options.multiplexes ?? []).map((multiplex) => BuiltMultiplex.from(multiplex))
  const paths = built.map(({ path }) => path)
  const captures = built.length ? [...paths, ...(options.captures ?? [])] : options.captures
  const { tuners, dataDir, board, cam, factory, playlist, guide, cast, receivers } = options
  // Through `env`, as a test runner may add its loaders to NODE_OPTIONS on every spawn.
  const child = spawn('env', ['-u', 'NODE_OPTIONS', process.execPath, projectPath('dist/node/tv-process.js')], {
    stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
    serialization: 'advanced',
  })
  const gone = { name: 'AbortError', message: 'The TV has stopped' }
  const control: Caller<ControlMethods & StartMethods> = new Caller((call) =>
    child.send(call, (error) => error && control.failAll(gone)),
  )
  const announcements = new Announcements()
  const { pids, ports } = announcements
  pids.runtime = child.pid ?? 0
  const exited = new Promise((resolve) => child.on('exit', resolve).on('error', resolve)).then(() =>
    control.failAll(gone),
  )
  child.on('message', (message: ResultMessage | EventMessage<ControlEvents>) => {
    if (message.type === 'result') control.settle(message)
    else announcements.take(message)
  })

  async function stop(): Promise<void> {
    const timer = setTimeout(() => child.kill('SIGKILL'), STOP_GRACE_MS)
    if (child.connected) child.disconnect()
    await exited
    clearTimeout(timer)
  }

  async function giveUp(error: unknown): Promise<never> {
    await stop()
    throw error
  }

  const { pagePort } = await control
    .call('start', {
      trace: options.trace,
      captures,
      tuners,
      dataDir,
      board,
      cam,
      factory,
      playlist,
      guide,
      cast,
      receivers,
    })
    .catch(giveUp)
  ports.page = pagePort
  const link: TvLink = { control, place: (path) => Promise.resolve(resolvePath(path)), pids, ports, stop }
  await Promise.all(built.map((multiplex, index) => multiplex.attach(link, index, paths[index]))).catch(giveUp)
  return makeTv(link)
}
