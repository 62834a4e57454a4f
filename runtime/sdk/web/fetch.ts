import { MAX_OPEN_REQUESTS, type Content } from '../../protocol/web.ts'
import { payloadOf, type Payload } from './body.ts'
import { concatenate, fromByteString, toByteString } from './bytes.ts'
import { web } from './host.ts'
import { Request, type RequestInit } from './request.ts'
import { responseOf, type Response } from './response.ts'
import type { URL } from './url.ts'

const waiting: (() => void)[] = []
let openCount = 0
let lastRequest = 0

async function inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
  if (openCount < MAX_OPEN_REQUESTS) openCount++
  else await new Promise<void>((resolve) => waiting.push(resolve))
  try {
    return await work()
  } finally {
    const next = waiting.shift()
    if (next) next()
    else openCount--
  }
}

function contentOf(payload: Payload): Content | undefined {
  if (payload === null) return undefined
  return typeof payload === 'string' ? { text: payload } : { bytes: toByteString(payload) }
}

async function readBody(request: number): Promise<Payload> {
  const texts: string[] = []
  const blocks: Uint8Array[] = []
  for (;;) {
    const { part, isLast } = await web.call('web.read', { request })
    if ('text' in part) texts.push(part.text)
    else blocks.push(fromByteString(part.bytes))
    if (isLast) return blocks.length ? concatenate(blocks) : texts.join('')
  }
}

/** Reaches only the hosts in the app's manifest. Resolves once the whole body has arrived. */
export function fetch(input: string | URL | Request, init?: RequestInit): Promise<Response> {
  return new Promise((resolve, reject) => {
    const source = new Request(input, init)
    const { url, method, redirect, signal } = source
    signal.throwIfAborted()
    const request = ++lastRequest
    const body = contentOf(payloadOf(source, 'use'))
    const abort = (): void => {
      reject(signal.reason)
      void web.call('web.abort', { request })
    }
    signal.addEventListener('abort', abort, true)
    inTurn(async () => {
      signal.throwIfAborted()
      const head = await web.call('web.fetch', { request, url, method, headers: [...source.headers], redirect, body })
      return responseOf(head, await readBody(request))
    })
      .finally(() => signal.removeEventListener('abort', abort, true))
      .then(resolve, reject)
  })
}
