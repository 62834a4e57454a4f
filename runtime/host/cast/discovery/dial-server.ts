// DIAL's REST service. It checks the form of a request; the core decides what comes of it.

import { isUtf8 } from 'node:buffer'
import { createServer, type IncomingMessage, type OutgoingHttpHeaders, type Server } from 'node:http'
import { isIPv6 } from 'node:net'
import type { DialOutcome, DialRequest } from '../../../protocol/cast-discovery.ts'
import { canonicalAddress } from '../../network/addresses.ts'
import { describeApp, describeDevice, describeSetup, DESCRIPTION_PATH, SETUP_PATH } from './dial-documents.ts'
import type { Listing } from './listing.ts'
import { Quota } from './quota.ts'

const MAX_PAYLOAD_BYTES = 4096
const MAX_CONNECTIONS = 32
const MAX_REQUESTS_PER_SECOND = 50
const REQUEST_TIMEOUT_MS = 5000
const XML = { 'Content-Type': 'text/xml; charset="utf-8"' }

type Actions = Partial<Record<string, DialRequest['action']>>
const APP_ACTIONS: Actions = { GET: 'status', POST: 'launch', OPTIONS: 'status' }
const INSTANCE_ACTIONS: Actions = { DELETE: 'stop', OPTIONS: 'status' }

interface Reply {
  status: number
  headers?: OutgoingHttpHeaders
  body?: string
}

export interface DialDesk {
  listing(): Listing
  ask(request: Omit<DialRequest, 'request'>): Promise<DialOutcome>
}

const refusal = (status: number, reason: string): Reply => ({ status, body: `${reason}\n` })

export function createDialServer(desk: DialDesk): Server {
  const quota = new Quota(MAX_REQUESTS_PER_SECOND)
  const limits = { requestTimeout: REQUEST_TIMEOUT_MS, connectionsCheckingInterval: REQUEST_TIMEOUT_MS }
  const server = createServer(limits, (request, response) => {
    const send = ({ status, headers, body }: Reply): void => {
      // One request a connection, so that the limit on connections bounds those that wait for the viewer.
      const usual = { 'Content-Type': 'text/plain; charset="utf-8"', Connection: 'close' }
      for (const [name, value] of Object.entries({ ...usual, ...headers })) response.setHeader(name, value)
      response.statusCode = status
      response.end(body)
    }
    const address = canonicalAddress(request.socket.remoteAddress ?? '')
    if (address && quota.take(address)) serve(request, address, desk).then(send, () => response.destroy())
    else send(refusal(429, `The limit is ${MAX_REQUESTS_PER_SECOND} requests a second`))
  })
  return Object.assign(server, { maxConnections: MAX_CONNECTIONS, maxRequestsPerSocket: 1 })
}

/** A web page whose own name has been pointed at the TV would send no `Origin` with a GET. */
function isAddressedToTv({ headers }: IncomingMessage): boolean {
  const host = (headers.host ?? 'localhost').replace(/:\d+$/, '').toLowerCase()
  return host === 'localhost' || host.endsWith('.local') || canonicalAddress(host) !== undefined
}

function appsUrl({ socket }: IncomingMessage): string {
  const address = canonicalAddress(socket.localAddress ?? '') ?? ''
  return `http://${isIPv6(address) ? `[${address}]` : address}:${socket.localPort}/apps/`
}

/** Undefined if it is over the limit. The rest is read and dropped, or the sender might not see the answer. */
async function readPayload(request: IncomingMessage): Promise<Buffer | undefined> {
  const chunks: Buffer[] = []
  let length = 0
  for await (const chunk of request as AsyncIterable<Buffer>)
    if ((length += chunk.length) <= MAX_PAYLOAD_BYTES) chunks.push(chunk)
  return length > MAX_PAYLOAD_BYTES ? undefined : Buffer.concat(chunks)
}

async function serve(request: IncomingMessage, address: string, desk: DialDesk): Promise<Reply> {
  const { method = '', url = '' } = request
  const [path = ''] = url.split('?')
  const payload = await readPayload(request)
  if (!isAddressedToTv(request)) return refusal(403, 'Name the TV by its address')
  if (method === 'GET' && path === DESCRIPTION_PATH)
    return {
      status: 200,
      headers: { ...XML, 'Application-URL': appsUrl(request) },
      body: describeDevice(desk.listing()),
    }
  if (method === 'GET' && path === SETUP_PATH)
    return { status: 200, headers: { 'Content-Type': 'application/json' }, body: describeSetup(desk.listing()) }

  // Some senders add a slash of their own to the Application-URL.
  const [, name, instance] = /^\/apps\/\/?([\w.~-]+)(\/run)?\/?$/.exec(path) ?? []
  if (!name) return refusal(404, 'There is nothing at this path')
  const actions = instance ? INSTANCE_ACTIONS : APP_ACTIONS
  const methods = Object.keys(actions).join(', ')
  const action = actions[method]
  if (!action) return { ...refusal(405, `The methods here are ${methods}`), headers: { Allow: methods } }
  if (!payload) return refusal(413, `The payload is over the limit of ${MAX_PAYLOAD_BYTES} bytes`)
  if (!isUtf8(payload)) return refusal(400, 'The payload is not UTF-8')

  const origin = request.headers.origin ?? null
  const outcome = await desk.ask({ action, name, address, origin, payload: payload.toString() })
  if (outcome === 'unknown') return refusal(404, `No installed app has the DIAL name ${name}`)
  if (outcome === 'refused') return refusal(403, 'This sender or its origin is not allowed')
  const cors = origin ? { 'Access-Control-Allow-Origin': origin, 'Access-Control-Expose-Headers': 'Location' } : {}
  if (outcome === 'unavailable') return { ...refusal(503, 'The TV cannot do that now'), headers: cors }
  if (method === 'OPTIONS') {
    const allowed = { 'Access-Control-Allow-Methods': methods, 'Access-Control-Allow-Headers': 'Content-Type' }
    return { status: 204, headers: { ...cors, ...allowed } }
  }
  if (action === 'status') return { status: 200, headers: { ...cors, ...XML }, body: describeApp(name, outcome) }
  if (action === 'launch') return { status: 201, headers: { ...cors, Location: `${appsUrl(request)}${name}/run` } }
  return { ...(outcome === 'running' ? { status: 200 } : refusal(404, `${name} is not running`)), headers: cors }
}
