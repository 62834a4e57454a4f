// What every app finds on its global object.

import { runCallback, send } from './connection.ts'
import { TVManager } from './tv/manager.ts'
import { console as appConsole } from './web/console.ts'
import { TvDate } from './web/date.ts'
import { DOMException as AppDOMException } from './web/dom-exception.ts'
import { Event as AppEvent, EventTarget as AppEventTarget } from './web/events.ts'
import * as timers from './web/timers.ts'

declare global {
  var navigator: { readonly tv: TVManager }
  var console: typeof appConsole
  var DOMException: typeof AppDOMException
  var Event: typeof AppEvent
  var EventTarget: typeof AppEventTarget
  var setTimeout: typeof timers.setTimeout
  var setInterval: typeof timers.setInterval
  var clearTimeout: typeof timers.clearTimeout
  var clearInterval: typeof timers.clearTimeout
  function queueMicrotask(callback: () => void): void
  /** Ends the app. */
  function close(): void
}

Object.assign(globalThis, {
  self: globalThis,
  window: globalThis,
  navigator: { tv: new TVManager() },
  console: appConsole,
  Date: TvDate,
  DOMException: AppDOMException,
  Event: AppEvent,
  EventTarget: AppEventTarget,
  ...timers,
  clearInterval: timers.clearTimeout,
  queueMicrotask: (callback: () => void) => void Promise.resolve().then(() => runCallback(callback)),
  close: () => send({ type: 'end' }),
})
