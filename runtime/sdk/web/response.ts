import type { ResponseHead } from '../../protocol/web.ts'
import { Body, payloadOf, type BodyInit, type Payload } from './body.ts'
import { Headers } from './headers.ts'
import type { PairsInit } from './pairs.ts'

export interface ResponseInit {
  status?: number
  statusText?: string
  headers?: PairsInit
}

const payloads = new WeakMap<ResponseInit, Payload>()

export class Response extends Body {
  readonly url: string = ''
  readonly redirected: boolean = false
  readonly status: number
  readonly statusText: string

  static json(value: unknown, init?: ResponseInit): Response {
    const headers = new Headers(init?.headers)
    if (!headers.has('content-type')) headers.set('content-type', 'application/json')
    return new Response(JSON.stringify(value), { ...init, headers })
  }

  constructor(body?: BodyInit | null, init?: ResponseInit) {
    super(init?.headers, body, init && payloads.get(init))
    this.status = init?.status ?? 200
    this.statusText = init?.statusText ?? ''
    if (!(this.status >= 200 && this.status <= 599)) throw new RangeError('A status is from 200 to 599')
  }

  get ok(): boolean {
    return this.status >= 200 && this.status <= 299
  }

  clone(): Response {
    return responseOf({ ...this, headers: [...this.headers] }, payloadOf(this, 'clone'))
  }
}

/** A response as a server gave it, with any status and no implied type. */
export function responseOf({ headers, ...fields }: ResponseHead, payload: Payload): Response {
  const init = { headers }
  payloads.set(init, payload)
  return Object.assign(new Response(null, init), fields)
}
