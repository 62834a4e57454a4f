// One HTTP exchange, with addresses that the gate has already checked.

import { request as plainRequest, type IncomingMessage } from 'node:http'
import { isIP, type LookupFunction } from 'node:net'
import { pipeline, type Readable, type Transform } from 'node:stream'
import { createBrotliDecompress, createUnzip } from 'node:zlib'
import type { HeaderMap } from './headers.ts'

const DECOMPRESSORS = new Map<string, () => Transform>([
  ['gzip', createUnzip],
  ['x-gzip', createUnzip],
  ['deflate', createUnzip],
  ['br', createBrotliDecompress],
])

export interface Exchange {
  url: URL
  method: string
  headers: HeaderMap
  body?: Uint8Array
  signal: AbortSignal
}

/** Never resolves the name again, and shares no socket, so it can only reach `addresses`. */
export async function connect(exchange: Exchange, addresses: string[]): Promise<IncomingMessage> {
  const { url, method, body, signal } = exchange
  const request = url.protocol === 'https:' ? (await import('node:https')).request : plainRequest
  const pinned = addresses.map((address) => ({ address, family: isIP(address) }))
  const lookup: LookupFunction = (_name, { all }, callback) =>
    setImmediate(() => (all ? callback(null, pinned) : callback(null, pinned[0]?.address ?? '', pinned[0]?.family)))
  const headers = {
    accept: '*/*',
    // A range counts the bytes as they are sent.
    'accept-encoding': exchange.headers.has('range') ? 'identity' : 'gzip, deflate, br',
    'user-agent': 'Yagi',
    ...Object.fromEntries(exchange.headers),
    ...(body && { 'content-length': body.length }),
  }
  return new Promise((resolve, reject) => {
    request(url, { method, headers, signal, lookup, agent: false }, resolve)
      .on('error', reject)
      .on('close', () => reject(new Error('the server closed the connection')))
      .end(body)
  })
}

/** Decompresses only as fast as it is read, so a reader that stops at its limit bounds the work. */
export function decodedBody(response: IncomingMessage, method: string): Readable {
  const { statusCode, headers } = response
  const isEmpty = method === 'HEAD' || statusCode === 204 || statusCode === 304 || headers['content-length'] === '0'
  const create = DECOMPRESSORS.get(headers['content-encoding']?.toLowerCase() ?? '')
  // A fault in either stream reaches the reader through the last.
  return create && !isEmpty ? pipeline(response, create(), () => {}) : response
}
