import { setImmediate as nextTurn } from 'node:timers/promises'
import { Worker } from 'node:worker_threads'
import type { Permission } from '../../protocol/api.ts'
import type { LogLevel } from '../../protocol/app.ts'
import type { ClientInfo } from '../../protocol/core.ts'
import type { AppIdentity, AppLimits } from '../../protocol/identity.ts'
import { messageOf } from '../files.ts'
import type { Compositor } from '../painter/compositor.ts'
import { projectPath } from '../paths.ts'
import type { CoreRealm } from '../realms/core-realm.ts'
import { compileEngine } from '../realms/realm.ts'
import type { FromWorker, ToWorker, WorkerSetup } from './worker.ts'

const HEAP_BYTES = 32 << 20
const PING_INTERVAL_MS = 250
const MAX_SILENCE_MS = 2000
const MAX_CATCH_UP_ROUNDS = 8

export interface AppOptions {
  name: string
  /** One ES module. */
  source: string
  permissions: Permission[]
  role: ClientInfo['role']
  identity?: AppIdentity
  limits?: AppLimits
  /** The TV's data directory. */
  dataDir?: string
  log(level: LogLevel, text: string): void
}

export interface RunningApp {
  /** Gives the cause if the app failed, and undefined if it closed itself. */
  ended: Promise<string | undefined>
  /** Resolves when the app has handled all that it has been sent. */
  caughtUp(): Promise<void>
  kill(cause: string): void
}

/**
 * Calls `hung` when the worker stops answering. Pings are counted, not timed, so that a stall of the
 * host is not blamed on the app. Returns the function that stops watching.
 */
function watch(worker: Worker, hung: () => void): () => void {
  let missed: number | undefined
  const timer = setInterval(() => {
    if (missed !== undefined && ++missed > MAX_SILENCE_MS / PING_INTERVAL_MS) hung()
    worker.postMessage({ type: 'ping' } satisfies ToWorker)
  }, PING_INTERVAL_MS)
  worker.on('message', (message: FromWorker) => {
    if (message.type === 'pong') missed = 0
  })
  worker.postMessage({ type: 'ping' } satisfies ToWorker)
  return () => clearInterval(timer)
}

/** Starts an app in a QuickJS instance of its own, on a thread of its own. */
export async function startApp(core: CoreRealm, compositor: Compositor, options: AppOptions): Promise<RunningApp> {
  const workerData: WorkerSetup = { engine: await compileEngine(), heapBytes: HEAP_BYTES }
  const worker = new Worker(projectPath('dist/node/app-worker.js'), { workerData, execArgv: [], env: {} })
  let posted = 0
  const post = (message: ToWorker): void => {
    posted++
    worker.postMessage(message)
  }
  const client = core.join({ permissions: options.permissions, role: options.role }, post)
  const layer = compositor.addLayer(client.id, (error) => end(`Its user interface is invalid: ${messageOf(error)}`))
  const stopWatching = watch(worker, () => end(`It did not answer for ${MAX_SILENCE_MS / 1000} s`))

  let settle: ((cause: string | undefined) => void) | undefined
  const ended = new Promise<string | undefined>((resolve) => (settle = resolve))
  const flushes: (() => void)[] = []
  function end(cause: string | undefined): void {
    if (!settle) return
    settle(cause)
    settle = undefined
    stopWatching()
    for (const resolve of flushes) resolve()
    void worker.terminate()
    layer.remove()
    client.leave()
  }

  worker.on('error', (error) => end(messageOf(error)))
  worker.on('message', (message: FromWorker) => {
    if (!settle) return
    if (message.type === 'flushed') flushes.shift()?.()
    else if (message.type === 'call') client.request(message)
    else if (message.type === 'scene') layer.change(message.changes)
    else if (message.type === 'log') options.log(message.level, String(message.text))
    else if (message.type === 'end') end(message.cause)
  })
  // After the core's greeting, so that the app's first line already sees the TV's clock.
  await nextTurn()
  post({ type: 'run', source: options.source, name: options.name })

  async function caughtUp(): Promise<void> {
    // What the app does may get a reply, which it handles in turn. One that is never done is not waited for.
    for (let round = 0, seen = -1; settle && seen !== posted && round < MAX_CATCH_UP_ROUNDS; round++) {
      seen = posted
      worker.postMessage({ type: 'flush' } satisfies ToWorker)
      await new Promise<void>((resolve) => flushes.push(resolve))
      await nextTurn()
    }
  }
  return { ended, caughtUp, kill: end }
}
