// The one way out to the network: every URL, redirect and address is checked here.

import { lookup } from 'node:dns/promises'
import type { Readable } from 'node:stream'
import type { HeaderList, RedirectMode, ResponseHead } from '../../protocol/web.ts'
import { canonicalAddress, classifyAddress } from './addresses.ts'
import { connect, decodedBody, type Exchange } from './connection.ts'
import { forAnotherOrigin, incomingHeaders, outgoingHeaders, withoutBodyHeaders } from './headers.ts'
import { hostOf, type Policy } from './hosts.ts'
import { isOwnPort } from './own-ports.ts'

const MAX_REDIRECTS = 20
const REDIRECT_STATUSES = [301, 302, 303, 307, 308]
const FORBIDDEN_METHODS = ['CONNECT', 'TRACE', 'TRACK']

/** The request was not allowed, and asking again will not help. */
export class Refusal extends Error {}

export interface GateRequest {
  url: string
  method?: string
  headers?: HeaderList
  body?: Uint8Array
  redirect?: RedirectMode
  /** Ends the request and its body. The caller's time limit goes here. */
  signal: AbortSignal
}

export interface GateResponse extends ResponseHead {
  /** Decompressed, and of any length. Read it to its end or destroy it. */
  body: Readable
}

export interface Network {
  resolve(name: string): Promise<string[]>
  connect: typeof connect
}

const SYSTEM_NETWORK: Network = {
  resolve: async (name) => (await lookup(name, { all: true })).map(({ address }) => address),
  connect,
}

/** The request that a redirect asks for (Fetch Standard, "HTTP-redirect fetch"). */
function redirected(exchange: Exchange, status: number, location: string): Exchange {
  // Node reads headers as Latin-1, and servers write this one in UTF-8.
  const url = new URL(Buffer.from(location, 'latin1').toString(), exchange.url)
  const headers = url.origin === exchange.url.origin ? exchange.headers : forAnotherOrigin(exchange.headers)
  const becomesGet = status === 303 ? exchange.method !== 'HEAD' : status <= 302 && exchange.method === 'POST'
  if (!becomesGet) return { ...exchange, url, headers }
  return { url, method: 'GET', headers: withoutBodyHeaders(headers), signal: exchange.signal }
}

export class Gate {
  readonly #network: Network

  constructor(
    private readonly policy: Policy,
    network?: Partial<Network>,
  ) {
    this.#network = { ...SYSTEM_NETWORK, ...network }
  }

  /** Resolves at the final response's headers. An error's message is a clause that gives the cause. */
  async open({ url, method = 'GET', headers = [], body, redirect, signal }: GateRequest): Promise<GateResponse> {
    if (FORBIDDEN_METHODS.includes(method.toUpperCase())) throw new Error(`the method ${method} is not allowed`)
    let exchange: Exchange = { url: new URL(url), method, headers: outgoingHeaders(headers), body, signal }
    for (let hops = 0; hops <= MAX_REDIRECTS; hops++) {
      exchange.url.hash = ''
      const addresses = await this.addressesFor(exchange.url)
      signal.throwIfAborted()
      const response = await this.#network.connect(exchange, addresses)
      const { statusCode: status = 0, statusMessage: statusText = '' } = response
      const { location } = response.headers
      if (redirect === 'manual' || location === undefined || !REDIRECT_STATUSES.includes(status)) {
        const head = { url: exchange.url.href, redirected: hops > 0, status, statusText }
        return { ...head, headers: incomingHeaders(response), body: decodedBody(response, exchange.method) }
      }
      response.destroy()
      if (redirect === 'error') throw new Error('it redirects, which the request forbids')
      exchange = redirected(exchange, status, location)
    }
    throw new Error(`it redirects more than ${MAX_REDIRECTS} times`)
  }

  /** Those of its addresses that may be connected to. */
  async addressesFor(url: URL): Promise<string[]> {
    if (url.protocol !== 'http:' && url.protocol !== 'https:') throw new Refusal('only http and https are allowed')
    if (url.username || url.password) throw new Refusal('a URL may not hold a user name or password')
    const host = hostOf(url)
    const port = Number(url.port || (url.protocol === 'https:' ? 443 : 80))
    // Before resolving, since a look-up itself carries data out.
    if (!this.policy.allowsHost(host, port)) throw new Refusal(`${url.host} is not among the declared hosts`)
    const found = canonicalAddress(host) ? [host] : await this.#network.resolve(host)
    const addresses = found.flatMap((address) => canonicalAddress(address) ?? [])
    if (!addresses[0]) throw new Error(`${host} has no address`)
    if (addresses.some((address) => isOwnPort(address, port))) throw new Refusal(`port ${port} is the TV's own`)
    const allowed = addresses.filter(
      (address) => classifyAddress(address) !== 'reserved' && this.policy.allowsAddress(address, host, port),
    )
    if (!allowed.length)
      throw new Refusal(`${host} has a ${classifyAddress(addresses[0])} address that is not declared`)
    return allowed
  }
}
