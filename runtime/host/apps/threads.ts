// Threads for apps. One is kept ready, because starting it is most of a launch.

import { isDeepStrictEqual } from 'node:util'
import { MessageChannel, Worker, type MessagePort } from 'node:worker_threads'
import type { AppLimits } from '../../protocol/identity.ts'
import { holdNursery } from '../nursery.ts'
import { projectPath } from '../paths.ts'
import { compileEngine } from '../realms/realm.ts'
import { shareSystemClock } from '../system-clock.ts'
import { Flow } from './flow.ts'
import type { WorkerSetup } from './worker.ts'

/** Long enough not to compete with the launch, or the boot, that took the last one. */
const WARM_UP_DELAY_MS = 1500
/** A small nursery keeps a busy app's thread small; the rest holds the largest message, parsed. */
const RESOURCE_LIMITS = { maxYoungGenerationSizeMb: 2, maxOldGenerationSizeMb: 256 }

export interface AppThread {
  worker: Worker
  flow: Flow
  /** For the results of blocking calls. */
  replies: MessagePort
}

let spare: (AppThread & { limits: AppLimits }) | undefined
let warmUp: NodeJS.Timeout | undefined

function startThread(engine: WebAssembly.Module, limits: AppLimits): AppThread {
  const flow = new Flow()
  const { port1: replies, port2 } = new MessageChannel()
  const workerData: WorkerSetup = { engine, limits, flow: flow.buffer, replies: port2 }
  const options = { workerData, transferList: [port2], execArgv: [], env: {}, resourceLimits: RESOURCE_LIMITS }
  shareSystemClock()
  const worker = new Worker(projectPath('dist/node/app-worker.js'), options).once('online', holdNursery)
  return { worker, flow, replies }
}

function keepSpare(engine: WebAssembly.Module, limits: AppLimits): void {
  const thread = (spare = { ...startThread(engine, limits), limits })
  thread.worker.unref()
  // The next launch then starts a thread of its own, and reports the fault.
  thread.worker.on('error', () => {
    if (spare === thread) spare = undefined
  })
}

/** A thread that no app has used. */
export async function takeThread(limits: AppLimits): Promise<AppThread> {
  const engine = await compileEngine()
  const ready = spare
  spare = undefined
  clearTimeout(warmUp)
  warmUp = setTimeout(keepSpare, WARM_UP_DELAY_MS, engine, limits).unref()
  if (ready && isDeepStrictEqual(ready.limits, limits)) {
    ready.worker.ref()
    return ready
  }
  void ready?.worker.terminate()
  return startThread(engine, limits)
}
