// The app's connection to the host. All of the sdk runs inside the app, so none of it is trusted.

import type { ApiEvents, ApiMethods } from '../protocol/api.ts'
import type { FromApp, TimerFired, TimerRequest, ToApp } from '../protocol/app.ts'
import { Caller, Emitter, type Failure, type ParamsOf, type ResultMessage, type ResultOf } from '../protocol/calls.ts'
import type { Delivery, RealmHost } from '../protocol/realm.ts'
import { trackRejections } from './rejections.ts'
import { DOMException } from './web/dom-exception.ts'
import { format } from './web/format.ts'

const host = Reflect.get(globalThis, 'yagiHost') as RealmHost
Reflect.deleteProperty(globalThis, 'yagiHost')

export function send(message: FromApp | TimerRequest): void {
  host.send(JSON.stringify(message))
}

/** Asks the app's own thread, which answers at once. Both ways are JSON. */
export const ask = host.ask

function toError({ name, message }: Failure): Error {
  return name === 'TypeError' ? new TypeError(message) : new DOMException(message, name)
}

/** Calls the core and waits: nothing else in the app runs until it has answered. */
export function callNow<Name extends keyof ApiMethods>(
  method: Name,
  params: ParamsOf<ApiMethods[Name]>,
): ResultOf<ApiMethods[Name]> {
  const result = JSON.parse(ask(JSON.stringify({ isForCore: true, method, params }))) as ResultMessage
  if (result.failure) throw toError(result.failure)
  return result.value as ResultOf<ApiMethods[Name]>
}

export const core = new Caller<ApiMethods>(send, toError)
export const coreEvents = new Emitter<ApiEvents>()

const MAX_DELAY_MS = 2 ** 31 - 1
const timerCallbacks = new Map<number, () => void>()
let lastTimer = 0

export const timers = {
  /** The host's monotonic clock, as of the message being handled. */
  nowMs: 0,
  /** Returns the function that cancels the timer. */
  after(delayMs: number, fire: () => void): () => void {
    const id = ++lastTimer
    timerCallbacks.set(id, fire)
    send({ type: 'setTimer', id, delayMs: Math.min(Math.max(0, delayMs) || 0, MAX_DELAY_MS) })
    return () => {
      if (timerCallbacks.delete(id)) send({ type: 'clearTimer', id })
    }
  },
}

function fail(error: unknown): void {
  send({ type: 'end', cause: error instanceof Error ? format(error) : `Uncaught ${format(error)}` })
}

// The timer makes sure of a next turn, at the start of which a rejection has had its chance to be handled.
const unhandledRejections = trackRejections(() => timers.after(0, () => {}))

/** Runs a callback of the app's. If it throws or rejects, nothing could catch that, so the app ends. */
export function runCallback(callback: () => unknown): void {
  try {
    const result = callback()
    if (result instanceof Promise) result.catch(fail)
  } catch (error) {
    fail(error)
  }
}

function fireTimer(id: number): void {
  const fire = timerCallbacks.get(id)
  timerCallbacks.delete(id)
  fire?.()
}

host.listen((json) => {
  for (const reason of unhandledRejections.values()) return fail(reason)
  const { monotonicMs, message } = JSON.parse(json) as Delivery<ToApp | TimerFired>
  timers.nowMs = monotonicMs
  if (message.type === 'timer') fireTimer(message.id)
  else if (message.type === 'result') core.settle(message)
  else if (message.type === 'event') coreEvents.emit(message.name, message.data)
})
