// The thread of one app. It stands between the realm and the host, and takes nothing from the realm on trust.

import { readFileSync, readdirSync } from 'node:fs'
import { parentPort, receiveMessageOnPort, workerData, type MessagePort } from 'node:worker_threads'
import { BLOCKING_CALL, type FromApp, type TimerFired, type TimerRequest, type ToApp } from '../../protocol/app.ts'
import type { AppIdentity, AppLimits } from '../../protocol/identity.ts'
import { projectPath } from '../paths.ts'
import { Realm } from '../realms/realm.ts'
import { followSystemClock } from '../system-clock.ts'
import { SynchronousServices, type SynchronousOptions } from '../web/synchronous.ts'
import { readMessage, readQuestion } from './app-messages.ts'
import { AppTimers } from './app-timers.ts'
import { Flow } from './flow.ts'
import { Outbox, type Weighed } from './outbox.ts'
import { StackMapper } from './stack-mapper.ts'

const MAX_CAUSE_LENGTH = 4096

export interface WorkerSetup {
  engine: WebAssembly.Module
  limits: AppLimits
  flow: SharedArrayBuffer
  replies: MessagePort
}

interface Launch extends Omit<SynchronousOptions, 'limits'> {
  type: 'run'
  identity: AppIdentity
  source: string
  name: string
}

export type ToWorker = ToApp | Launch | { type: 'ping'; measures?: boolean } | { type: 'flush' }
export type FromWorker =
  | Weighed
  /** Idle is an app whose top level has ended, and that has no timer and no call open. */
  | { type: 'pong'; isIdle: boolean; heapBytes?: number }
  | { type: 'flushed' }

followSystemClock()

const SDK = projectPath('dist/sdk')
const sdkFiles = readdirSync(SDK)

/** `yagi:ui` is ui.js, `yagi:ui/jsx-runtime` is ui-jsx-runtime.js, and the sdk names its shared parts by file. */
function findModule(name: string): string | undefined {
  const file = name.startsWith('yagi:') ? `${name.slice('yagi:'.length).replaceAll('/', '-')}.js` : name
  return sdkFiles.includes(file) ? readFileSync(`${SDK}/${file}`, 'utf8') : undefined
}

const { engine, limits, replies, flow: flowBuffer } = workerData as WorkerSetup
const flow = new Flow(flowBuffer)
const post = (message: FromWorker): void => parentPort?.postMessage(message)
const outbox = new Outbox(limits, flow, post)
const timers = new AppTimers(limits.timers, (id) => deliver({ type: 'timer', id }))
let stacks: StackMapper | undefined
let services: SynchronousServices | undefined

function end(cause: string | undefined): void {
  realm.close()
  const start = cause?.slice(0, MAX_CAUSE_LENGTH)
  post({ type: 'end', cause: start && (stacks?.rewrite(start) ?? start), weight: 0 })
}

function take(message: FromApp | TimerRequest, length: number): void {
  if (message.type === 'end') return end(message.cause)
  if (message.type === 'setTimer' || message.type === 'clearTimer') return timers.take(message)
  if (message.type === 'log' && stacks) message.text = stacks.rewrite(message.text)
  outbox.send(message, length)
}

function ask(json: string): string {
  const { isForCore, method, params } = readQuestion(json, limits.messageBytes)
  if (!isForCore) return services?.ask(json) ?? 'null'
  outbox.send({ type: 'call', id: BLOCKING_CALL, method, params }, json.length)
  flow.awaitReply()
  outbox.answered(BLOCKING_CALL)
  return JSON.stringify(receiveMessageOnPort(replies)?.message)
}

function deliver(message: ToApp | TimerFired): void {
  if (message.type === 'result') outbox.answered(message.id)
  realm.deliver(message)
  timers.endTurn()
}

function run({ source, name, identity, dataDir }: Launch): void {
  // Any transmitter can claim any id, and as many as it likes, so what a broadcast app stores ends with it.
  services = new SynchronousServices({
    identity,
    limits,
    dataDir: identity.trust === 'broadcast' ? undefined : dataDir,
  })
  stacks = new StackMapper(source, name)
  realm.deliver({ type: 'wake' }) // Sets the realm's clock.
  realm.evaluate(stacks.code, name)
  timers.endTurn()
}

const realm = await Realm.create<ToApp | TimerFired, FromApp>({
  engine,
  heapBytes: limits.heapBytes,
  findModule,
  takeJson: (json) => take(readMessage(json, limits.messageBytes), json.length),
  ask,
  fail: end,
})
realm.evaluate("import 'yagi:globals'", 'start')

parentPort?.on('message', (message: ToWorker) => {
  if (message.type === 'ping')
    post({
      type: 'pong',
      isIdle: !!stacks && !realm.isEvaluating && !timers.size && !outbox.openCalls,
      heapBytes: message.measures ? realm.heapUsedBytes() : undefined,
    })
  else if (message.type === 'flush') post({ type: 'flushed' })
  else if (message.type === 'run') run(message)
  else deliver(message)
})
