// Which headers cross the gate.

import type { IncomingMessage } from 'node:http'
import type { HeaderList } from '../../protocol/web.ts'

/** The Fetch Standard's forbidden request headers. */
const FORBIDDEN = new RegExp(
  '^(accept-(charset|encoding)|access-control-request-(headers|method)|connection|content-length|cookie2?|date|dnt|' +
    'expect|host|keep-alive|origin|referer|set-cookie|te|trailer|transfer-encoding|upgrade|via|(proxy|sec)-.*|' +
    'x-(http-)?method(-override)?)$',
)
/** Any other header might hold a key that was meant for the first origin alone. */
const HARMLESS = /^(accept|accept-language|content-(encoding|language|type)|range|user-agent)$/

export type HeaderMap = Map<string, string>

export function outgoingHeaders(list: HeaderList): HeaderMap {
  const headers: HeaderMap = new Map()
  for (const [spelling, value] of list) {
    const name = spelling.toLowerCase()
    if (!FORBIDDEN.test(name)) headers.set(name, headers.has(name) ? `${headers.get(name)}, ${value}` : value)
  }
  return headers
}

export function forAnotherOrigin(headers: HeaderMap): HeaderMap {
  return new Map([...headers].filter(([name]) => HARMLESS.test(name)))
}

export function withoutBodyHeaders(headers: HeaderMap): HeaderMap {
  return new Map([...headers].filter(([name]) => !name.startsWith('content-')))
}

export function incomingHeaders(response: IncomingMessage): HeaderList {
  return Object.entries(response.headersDistinct)
    .filter(([name]) => !/^set-cookie2?$/.test(name))
    .map(([name, values = []]) => [name, values.join(', ')])
}
