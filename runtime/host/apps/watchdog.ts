import type { Worker } from 'node:worker_threads'
import type { FromWorker, ToWorker } from './worker.ts'

const PING_INTERVAL_MS = 250
const IDLE_PINGS = 8
/** An app that waits this long for the host between two pings sends more than the host can take. */
const STRAIN_MS = PING_INTERVAL_MS / 4
const MAX_STRAINED_PINGS = 11

export interface Watch {
  silenceMs: number
  /** Whether it is the host that keeps the app waiting. */
  isHeld(): boolean
  takeWaitedMs(): number
  hung(): void
  flooded(): void
  /** Called once, when only an event could still wake the app. */
  idle(): void
}

/**
 * Pings an app's thread. Pings are counted, not timed, so that a stall of the host is not blamed on the app.
 * Returns the function that stops watching.
 */
export function watch(worker: Worker, watcher: Watch): () => void {
  let missed: number | undefined
  let idlePings = 0
  let strainedPings = 0
  const ping = (): void => worker.postMessage({ type: 'ping' } satisfies ToWorker)
  const timer = setInterval(() => {
    const isStrained = watcher.takeWaitedMs() > STRAIN_MS
    if (watcher.isHeld()) return
    strainedPings = Math.max(0, strainedPings + (isStrained ? 1 : -1))
    if (strainedPings > MAX_STRAINED_PINGS) watcher.flooded()
    if (isStrained) return
    if (missed !== undefined && ++missed > Math.ceil(watcher.silenceMs / PING_INTERVAL_MS)) watcher.hung()
    ping()
  }, PING_INTERVAL_MS)
  worker.on('message', (message: FromWorker) => {
    if (message.type === 'pong') missed = 0
    if (idlePings === IDLE_PINGS) return
    idlePings = message.type === 'pong' && message.isIdle ? idlePings + 1 : 0
    if (idlePings === IDLE_PINGS) watcher.idle()
  })
  ping()
  return () => clearInterval(timer)
}
