// The requests that one app has open.

import { isUtf8 } from 'node:buffer'
import type { Readable } from 'node:stream'
import * as v from 'valibot'
import { NamedError, type Handlers } from '../../protocol/calls.ts'
import { MAX_OPEN_REQUESTS, REDIRECT_MODES, type ResponseHead, type WebMethods } from '../../protocol/web.ts'
import { errorCode, messageOf } from '../files.ts'
import { Gate, type Network } from '../network/gate.ts'
import { declaredHosts } from '../network/hosts.ts'

const MAX_HEAD_LENGTH = 64 << 10
const MAX_REQUEST_BYTES = 1 << 20
const MAX_RESPONSE_BYTES = 8 << 20
const TIMEOUT_MS = 30_000
/** Small enough that taking one in costs the app little memory and time. */
const PART_LENGTH = 128 << 10

const Reference = v.object({ request: v.number() })
const Fetch = v.object({
  ...Reference.entries,
  url: v.string(),
  method: v.string(),
  headers: v.array(v.strictTuple([v.string(), v.string()])),
  redirect: v.picklist(REDIRECT_MODES),
  body: v.optional(v.union([v.object({ text: v.string() }), v.object({ bytes: v.string() })])),
})

interface OpenRequest {
  controller: AbortController
  /** What the app has yet to read, once it has all arrived. */
  unread?: { content: string; isText: boolean }
}

function checked<Schema extends v.GenericSchema>(schema: Schema, params: unknown): v.InferOutput<Schema> {
  const result = v.safeParse(schema, params, { abortEarly: true })
  if (!result.success) throw new TypeError(`The request has an invalid ${v.getDotPath(result.issues[0]) ?? 'form'}`)
  return result.output
}

async function readAll(body: Readable): Promise<Buffer> {
  const chunks: Buffer[] = []
  let size = 0
  for await (const chunk of body as AsyncIterable<Buffer>) {
    size += chunk.length
    if (size > MAX_RESPONSE_BYTES) throw new Error(`the response is over the limit of ${MAX_RESPONSE_BYTES >> 20} MB`)
    chunks.push(chunk)
  }
  return Buffer.concat(chunks)
}

export class Requests {
  readonly #open = new Map<number, OpenRequest>()
  readonly #gate: Gate

  readonly handlers: Handlers<WebMethods> = {
    'web.fetch': (params) => this.#fetch(checked(Fetch, params)),
    'web.read': (params) => {
      const { request } = checked(Reference, params)
      const unread = this.#open.get(request)?.unread
      if (!unread) throw new NamedError('InvalidStateError', 'There is no such response')
      const part = unread.content.slice(0, PART_LENGTH)
      unread.content = unread.content.slice(PART_LENGTH)
      if (!unread.content) this.#open.delete(request)
      return { part: unread.isText ? { text: part } : { bytes: part }, isLast: !unread.content }
    },
    'web.abort': (params) => this.#abort(checked(Reference, params).request),
  }

  constructor(hosts: string[], network?: Partial<Network>) {
    this.#gate = new Gate(declaredHosts(hosts), network)
  }

  close(): void {
    for (const request of this.#open.keys()) this.#abort(request)
  }

  /** One in progress counts as open until it has really stopped: a name's look-up cannot be cut short. */
  #abort(request: number): void {
    const open = this.#open.get(request)
    open?.controller.abort(new Error('it was aborted'))
    if (open?.unread) this.#open.delete(request)
  }

  async #fetch({ request, body: content, ...head }: v.InferOutput<typeof Fetch>): Promise<ResponseHead> {
    if (this.#open.has(request)) throw new NamedError('InvalidStateError', 'That request is already open')
    if (this.#open.size >= MAX_OPEN_REQUESTS)
      throw new NamedError('QuotaExceededError', `An app may have ${MAX_OPEN_REQUESTS} requests open`)
    const controller = new AbortController()
    const { signal } = controller
    const open: OpenRequest = { controller }
    this.#open.set(request, open)
    const timer = setTimeout(() => controller.abort(new Error(`it took over ${TIMEOUT_MS / 1000} s`)), TIMEOUT_MS)
    try {
      if (JSON.stringify(head).length > MAX_HEAD_LENGTH)
        throw new Error(`its URL and headers are over the limit of ${MAX_HEAD_LENGTH >> 10} KB`)
      const body = content && ('text' in content ? Buffer.from(content.text) : Buffer.from(content.bytes, 'latin1'))
      if (body && body.length > MAX_REQUEST_BYTES)
        throw new Error(`its body is over the limit of ${MAX_REQUEST_BYTES >> 20} MB`)
      const { body: stream, ...response } = await this.#gate.open({ ...head, body, signal })
      const bytes = await readAll(stream)
      signal.throwIfAborted()
      const isText = isUtf8(bytes)
      open.unread = { content: bytes.toString(isText ? 'utf8' : 'latin1'), isText }
      return response
    } catch (error) {
      this.#open.delete(request)
      // When every address of a host fails, Node's error has only a code.
      const cause = messageOf(signal.aborted ? signal.reason : error) || errorCode(error)
      throw new TypeError(`Cannot fetch ${head.url.slice(0, 200)}: ${cause}`)
    } finally {
      clearTimeout(timer)
    }
  }
}
