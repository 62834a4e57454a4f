import { REDIRECT_MODES, type RedirectMode } from '../../protocol/web.ts'
import { AbortSignal } from './abort.ts'
import { Body, payloadOf, type BodyInit } from './body.ts'
import type { PairsInit } from './pairs.ts'
import { URL } from './url.ts'

export interface RequestInit {
  method?: string
  headers?: PairsInit
  body?: BodyInit | null
  redirect?: RedirectMode
  signal?: AbortSignal | null
}

const cloning = new WeakSet<RequestInit>()

export class Request extends Body {
  readonly url: string
  readonly method: string
  readonly redirect: RedirectMode
  readonly signal: AbortSignal

  constructor(input: string | URL | Request, init?: RequestInit) {
    const source = input instanceof Request ? input : undefined
    const hasOwnBody = (init?.body ?? null) !== null
    const payload = source && !hasOwnBody ? payloadOf(source, init && cloning.has(init) ? 'clone' : 'use') : null
    super(init?.headers ?? source?.headers, init?.body, payload)
    this.url = source?.url ?? new URL(String(input)).href
    const method = String(init?.method ?? source?.method ?? 'GET')
    this.method = /^(delete|get|head|options|post|put)$/i.test(method) ? method.toUpperCase() : method
    this.redirect = init?.redirect ?? source?.redirect ?? 'follow'
    this.signal = (init?.signal === undefined ? source?.signal : init.signal) ?? new AbortSignal()
    if (!REDIRECT_MODES.includes(this.redirect)) throw new TypeError(`redirect is one of ${REDIRECT_MODES.join(', ')}`)
    if ((hasOwnBody || payload !== null) && (this.method === 'GET' || this.method === 'HEAD'))
      throw new TypeError(`A ${this.method} request cannot have a body`)
  }

  clone(): Request {
    const init = {}
    cloning.add(init)
    return new Request(this, init)
  }
}
