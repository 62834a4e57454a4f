// What every app finds on its global object.

import { runCallback, send } from './connection.ts'
import { WebAPIException as AppWebAPIException, tizen as appTizen } from './tizen/index.ts'
import { TV_INTERFACES } from './tv/interfaces.ts'
import { console as appConsole } from './web/console.ts'
import { TvDate } from './web/date.ts'
import * as web from './web/index.ts'
import * as timers from './web/timers.ts'

declare global {
  var self: typeof globalThis
  var window: typeof globalThis
  var navigator: { readonly tv: TVManager }
  var tizen: typeof appTizen
  var WebAPIException: typeof AppWebAPIException
  var console: typeof appConsole
  var AbortController: typeof web.AbortController
  type AbortController = web.AbortController
  var AbortSignal: typeof web.AbortSignal
  type AbortSignal = web.AbortSignal
  var CustomEvent: typeof web.CustomEvent
  type CustomEvent<Detail = unknown> = web.CustomEvent<Detail>
  var DOMException: typeof web.DOMException
  type DOMException = web.DOMException
  var Event: typeof web.Event
  type Event = web.Event
  var EventTarget: typeof web.EventTarget
  type EventTarget<Events = Record<string, object>> = web.EventTarget<Events>
  var Headers: typeof web.Headers
  type Headers = web.Headers
  var Request: typeof web.Request
  type Request = web.Request
  var Response: typeof web.Response
  type Response = web.Response
  var Storage: typeof web.Storage
  type Storage = web.Storage
  var TextDecoder: typeof web.TextDecoder
  type TextDecoder = web.TextDecoder
  var TextEncoder: typeof web.TextEncoder
  type TextEncoder = web.TextEncoder
  var URL: typeof web.URL
  type URL = web.URL
  var URLSearchParams: typeof web.URLSearchParams
  type URLSearchParams = web.URLSearchParams
  var atob: typeof web.atob
  var btoa: typeof web.btoa
  var fetch: typeof web.fetch
  var localStorage: typeof web.localStorage
  var performance: typeof web.performance
  var structuredClone: typeof web.structuredClone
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
  navigator: Object.freeze({ tv: new TV_INTERFACES.TVManager() }),
  ...TV_INTERFACES,
  tizen: appTizen,
  WebAPIException: AppWebAPIException,
  console: appConsole,
  Date: TvDate,
  ...web,
  ...timers,
  clearInterval: timers.clearTimeout,
  queueMicrotask: (callback: () => void) => void Promise.resolve().then(() => runCallback(callback)),
  close: () => send({ type: 'end' }),
})
