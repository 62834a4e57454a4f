import { viewOf, type BufferSource } from './bytes.ts'
import { TextDecoder, TextEncoder } from './encoding.ts'
import { Headers } from './headers.ts'
import type { PairsInit } from './pairs.ts'
import { URLSearchParams } from './url.ts'

export type BodyInit = string | BufferSource | URLSearchParams
/** Text stands for its UTF-8. */
export type Payload = string | Uint8Array<ArrayBuffer> | null

/** Gives a body's payload, which is used up unless it is for a clone. */
export let payloadOf: (body: Body, purpose: 'use' | 'clone') => Payload

/** What Request and Response share. */
export class Body {
  readonly headers: Headers
  #payload: Payload = null
  #isUsed = false

  static {
    payloadOf = (body, purpose) => {
      const payload = body.#payload
      if (body.#isUsed) throw new TypeError('The body has already been read')
      if (purpose === 'clone') return typeof payload === 'string' ? payload : payload && payload.slice()
      body.#isUsed = payload !== null
      body.#payload = null
      return payload
    }
  }

  /** `init` is an app's value, to be copied and to imply a type; `payload` is taken as it is. */
  constructor(headers: PairsInit | undefined, init: BodyInit | null | undefined, payload: Payload = null) {
    this.headers = new Headers(headers)
    if (init === undefined || init === null) this.#payload = payload
    else if (init instanceof ArrayBuffer || ArrayBuffer.isView(init)) this.#payload = viewOf(init).slice()
    else {
      this.#payload = String(init)
      const type = init instanceof URLSearchParams ? 'application/x-www-form-urlencoded' : 'text/plain'
      if (!this.headers.has('content-type')) this.headers.set('content-type', `${type};charset=UTF-8`)
    }
  }

  get bodyUsed(): boolean {
    return this.#isUsed
  }

  async text(): Promise<string> {
    const payload = payloadOf(this, 'use') ?? ''
    if (typeof payload !== 'string') return new TextDecoder().decode(payload)
    return payload.startsWith('\ufeff') ? payload.slice(1) : payload
  }

  async json<Value = unknown>(): Promise<Value> {
    return JSON.parse(await this.text()) as Value
  }

  async bytes(): Promise<Uint8Array<ArrayBuffer>> {
    const payload = payloadOf(this, 'use') ?? ''
    return typeof payload === 'string' ? new TextEncoder().encode(payload) : payload
  }

  async arrayBuffer(): Promise<ArrayBuffer> {
    return (await this.bytes()).buffer
  }
}
