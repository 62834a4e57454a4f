// The app's connection to the host. All of the sdk runs inside the app, so none of it is trusted.

import type { ApiEvents, ApiMethods } from '../protocol/api.ts'
import type { FromApp, ToApp } from '../protocol/app.ts'
import { Caller, Emitter } from '../protocol/calls.ts'
import type { Delivery, RealmHost, WakeRequest } from '../protocol/realm.ts'
import { TimerQueue } from '../protocol/timers.ts'
import { DOMException } from './web/dom-exception.ts'
import { format } from './web/format.ts'

const host = Reflect.get(globalThis, 'yagiHost') as RealmHost
Reflect.deleteProperty(globalThis, 'yagiHost')

export function send(message: FromApp | WakeRequest): void {
  host.send(JSON.stringify(message))
}

/** Asks the app's own thread, which answers at once. Both ways are JSON. */
export const ask = host.ask

export const core = new Caller<ApiMethods>(send, ({ name, message }) =>
  name === 'TypeError' ? new TypeError(message) : new DOMException(message, name),
)
export const coreEvents = new Emitter<ApiEvents>()
export const timers = new TimerQueue((atMs) => send({ type: 'wake', atMs }))

/** Runs a callback of the app's. If it throws or rejects, nothing could catch that, so the app ends. */
export function runCallback(callback: () => unknown): void {
  const fail = (error: unknown): void =>
    send({ type: 'end', cause: error instanceof Error ? format(error) : `Uncaught ${format(error)}` })
  try {
    const result = callback()
    if (result instanceof Promise) result.catch(fail)
  } catch (error) {
    fail(error)
  }
}

host.listen((json) => {
  const { monotonicMs, message } = JSON.parse(json) as Delivery<ToApp>
  timers.nowMs = monotonicMs
  if (message.type === 'wake') timers.wake()
  else if (message.type === 'result') core.settle(message)
  else coreEvents.emit(message.name, message.data)
})
