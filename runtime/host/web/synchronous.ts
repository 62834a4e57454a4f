// The calls that are answered at once, on the app's own thread, where their time counts against the app.

import { dispatch, toFailure, type CallMessage, type Handlers } from '../../protocol/calls.ts'
import type { AppIdentity, AppLimits } from '../../protocol/identity.ts'
import { URL_PARTS, type SynchronousMethods, type UrlParts } from '../../protocol/web.ts'
import { parseUrl } from '../network/urls.ts'
import { Decoders } from './decoders.ts'
import { AppStorage } from './storage.ts'

const MAX_URL_LENGTH = 2 << 20

export interface SynchronousOptions {
  identity: Pick<AppIdentity, 'id'>
  limits: Pick<AppLimits, 'storageBytes'>
  dataDir?: string
}

/** Node takes other types for text, some at great cost: `Buffer.from({ length: 1e9 })`. */
function text(value: unknown): string {
  if (typeof value !== 'string') throw new TypeError('Expected a string')
  return value
}

function urlText(value: unknown): string {
  if (text(value).length > MAX_URL_LENGTH) throw new TypeError(`A URL is limited to ${MAX_URL_LENGTH >> 20} MB`)
  return text(value)
}

function partsOf(url: URL): UrlParts {
  return Object.fromEntries([...URL_PARTS, 'origin' as const].map((part) => [part, url[part]])) as UrlParts
}

const URL_HANDLERS = {
  'url.parse'({ url, base }) {
    const parsed = parseUrl(urlText(url), base === undefined ? base : urlText(base))
    return parsed ? partsOf(parsed) : null
  },
  'url.set'({ href, part, value }) {
    if (!URL_PARTS.includes(part)) throw new TypeError('A URL has no such part')
    return partsOf(Object.assign(new URL(urlText(href)), { [part]: urlText(value) }))
  },
  'query.parse': ({ query }) => [...new URLSearchParams(urlText(query))],
  'query.format': ({ pairs }) => new URLSearchParams(pairs).toString(),
} satisfies Partial<Handlers<SynchronousMethods>>

export class SynchronousServices {
  readonly #handlers: Handlers<SynchronousMethods>

  constructor({ identity, limits, dataDir }: SynchronousOptions) {
    const storage = new AppStorage(identity.id, limits.storageBytes, dataDir)
    const decoders = new Decoders()
    const startMs = performance.now()
    this.#handlers = {
      ...URL_HANDLERS,
      'text.encode': (params) => Buffer.from(text(params.text)).toString('latin1'),
      'text.encoding': ({ label }) => new TextDecoder(text(label)).encoding,
      'text.decode': (params) => decoders.decode({ ...params, decoder: +params.decoder, bytes: text(params.bytes) }),
      'base64.encode': ({ bytes }) => btoa(text(bytes)),
      'base64.decode': (params) => atob(text(params.text)),
      // In steps of 0.1 ms, as in browsers: a finer clock helps timing attacks.
      'clock.elapsed': () => Math.floor((performance.now() - startMs) * 10) / 10,
      'storage.keys': () => storage.keys(),
      'storage.length': () => storage.count(),
      'storage.key': ({ index }) => storage.keys()[Number(index)] ?? null,
      'storage.get': ({ key }) => storage.get(text(key)) ?? null,
      'storage.set': ({ key, value }) => storage.set(text(key), text(value)),
      'storage.remove': ({ key }) => storage.remove(text(key)),
      'storage.clear': () => storage.clear(),
    }
  }

  /** From `{ method, params }` to `{ value }` or `{ failure }`, as JSON. Takes any text, and never throws. */
  ask(json: string): string {
    try {
      return JSON.stringify({ value: dispatch(this.#handlers, JSON.parse(json) as CallMessage) ?? null })
    } catch (error) {
      return JSON.stringify({ failure: toFailure(error) })
    }
  }
}
