import { setImmediate as nextTurn } from 'node:timers/promises'
import { BLOCKING_CALL, type LogLevel } from '../../protocol/app.ts'
import type { ClientInfo } from '../../protocol/core.ts'
import type { AppIdentity, AppLimits } from '../../protocol/identity.ts'
import { messageOf } from '../files.ts'
import type { Compositor, Layer } from '../painter/compositor.ts'
import type { Presentations } from '../painter/presentations.ts'
import type { CoreRealm } from '../realms/core-realm.ts'
import { WebServices } from '../web/services.ts'
import { isWebCall, type Weighed } from './outbox.ts'
import { takeThread } from './threads.ts'
import { watch } from './watchdog.ts'
import type { FromWorker, ToWorker } from './worker.ts'

const MAX_CATCH_UP_ROUNDS = 8

export interface AppOptions {
  name: string
  /** One ES module, which may end in an inline source map. */
  source: string
  role: ClientInfo['role']
  identity: AppIdentity
  limits: AppLimits
  /** The TV's data directory. */
  dataDir: string
  /** If it gives a promise, the app is held back until the line has been written. */
  log(level: LogLevel, text: string): unknown
  /** Called once, if the app has run to its end and for a while has had no timer and no call open. */
  onIdle?(): void
}

export interface Screens {
  compositor: Compositor
  presentations: Presentations
}

export interface RunningApp {
  /** Gives the cause if the app failed, and undefined if it closed itself. */
  ended: Promise<string | undefined>
  /** Resolves when the app has handled all that it has been sent. */
  caughtUp(): Promise<void>
  /** What it last said of its heap, and asks it again: a busy app is not waited for. */
  measureHeap(): number | undefined
  kill(cause: string): void
}

/** Starts an app in a QuickJS instance of its own, on a thread of its own. */
export async function startApp(core: CoreRealm, screens: Screens, options: AppOptions): Promise<RunningApp> {
  const { name, source, identity, role, dataDir, limits } = options
  const { worker, flow, replies } = await takeThread(limits)
  let posted = 0
  const post = (message: ToWorker): void => {
    if (message.type === 'result' && message.id === BLOCKING_CALL) {
      replies.postMessage(message)
      return flow.replied()
    }
    posted++
    worker.postMessage(message)
  }
  const web = new WebServices(identity)
  const client = core.join({ ...identity, role }, post)
  const refuse = (error: unknown): void => end(`Its user interface is invalid: ${messageOf(error)}`)
  const owner = { ...identity, warn: (text: string) => void log('warn', text) }
  const layer = screens.compositor.addLayer(client.id, limits.nodes, refuse, owner)
  let secondLayer: Layer | undefined
  const presentation = (): Layer | undefined =>
    (secondLayer ??= screens.presentations.addLayer(client.id, limits.nodes, refuse, owner))
  let unwrittenLines = 0
  const stopWatching = watch(worker, {
    silenceMs: limits.silenceMs,
    isHeld: () => flow.isPaused || unwrittenLines > 0,
    takeWaitedMs: () => flow.takeWaitedMs(),
    flooded: () => end('It flooded the TV with more messages than it could handle'),
    hung: () => end(`It did not answer for ${limits.silenceMs / 1000} s`),
    idle: () => options.onIdle?.(),
  })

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
    replies.close()
    web.close()
    layer.remove()
    secondLayer?.remove()
    client.leave()
  }

  async function log(level: LogLevel, text: string): Promise<void> {
    const writing = options.log(level, text)
    if (!(writing instanceof Promise)) return
    unwrittenLines++
    await writing.finally(() => unwrittenLines--)
  }

  async function take(message: Weighed): Promise<void> {
    const { weight, ...content } = message
    if (content.type === 'end') return end(content.cause)
    if (content.type === 'log') await log(content.level, content.text)
    else if (content.type === 'scene') layer.change(content.changes)
    else if (content.type === 'presentation') presentation()?.change(content.changes)
    else if (isWebCall(content)) void web.call(content).then(post)
    else client.request(content)
    // Only after the host's other work has had its turn.
    setImmediate(() => flow.release(weight))
  }

  const heap: { bytes?: number; isAsked?: boolean } = {}
  function measureHeap(): number | undefined {
    if (!heap.isAsked) worker.postMessage({ type: 'ping', measures: true } satisfies ToWorker)
    heap.isAsked = true
    return heap.bytes
  }

  worker.on('error', (error) => end(messageOf(error)))
  worker.on('message', (message: FromWorker) => {
    if (!settle) return
    if (message.type === 'flushed') flushes.shift()?.()
    else if (message.type !== 'pong') take(message).catch((error: unknown) => end(messageOf(error)))
    else if (message.heapBytes !== undefined) Object.assign(heap, { bytes: message.heapBytes, isAsked: false })
  })
  // After the core's greeting, so that the app's first line already sees the TV's clock.
  await nextTurn()
  post({ type: 'run', source, name, identity, dataDir })

  async function caughtUp(): Promise<void> {
    // What the app does may get a reply, which it handles in turn. One that is never done is not waited for.
    for (let round = 0, seen = -1; settle && seen !== posted && round < MAX_CATCH_UP_ROUNDS; round++) {
      seen = posted
      worker.postMessage({ type: 'flush' } satisfies ToWorker)
      await new Promise<void>((resolve) => flushes.push(resolve))
      await nextTurn()
    }
  }
  return { ended, caughtUp, measureHeap, kill: end }
}
