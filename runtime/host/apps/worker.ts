// The thread of one app.

import { readFileSync, readdirSync } from 'node:fs'
import { parentPort, workerData } from 'node:worker_threads'
import type { FromApp, ToApp } from '../../protocol/app.ts'
import { projectPath } from '../paths.ts'
import { Realm } from '../realms/realm.ts'

export interface WorkerSetup {
  engine: WebAssembly.Module
  heapBytes: number
}

export type ToWorker = ToApp | { type: 'run'; source: string; name: string } | { type: 'ping' } | { type: 'flush' }
export type FromWorker = FromApp | { type: 'pong' } | { type: 'flushed' }

const SDK = projectPath('dist/sdk')
const sdkFiles = readdirSync(SDK)

/** `yagi:ui` is ui.js, `yagi:ui/jsx-runtime` is ui-jsx-runtime.js, and the sdk names its shared parts by file. */
function findModule(name: string): string | undefined {
  const file = name.startsWith('yagi:') ? `${name.slice('yagi:'.length).replaceAll('/', '-')}.js` : name
  return sdkFiles.includes(file) ? readFileSync(`${SDK}/${file}`, 'utf8') : undefined
}

const post = (message: FromWorker): void => parentPort?.postMessage(message)
const realm = await Realm.create<ToApp, FromApp>({
  ...(workerData as WorkerSetup),
  findModule,
  take: post,
  fail: (cause) => post({ type: 'end', cause }),
})
realm.evaluate("import 'yagi:globals'", 'start')

parentPort?.on('message', (message: ToWorker) => {
  if (message.type === 'ping') return post({ type: 'pong' })
  if (message.type === 'flush') return post({ type: 'flushed' })
  if (message.type !== 'run') return realm.deliver(message)
  realm.deliver({ type: 'wake' }) // Sets the realm's clock.
  realm.evaluate(message.source, message.name)
})
