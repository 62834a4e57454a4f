// Serves the health figures to Prometheus: on the page's port, or on one that the board's profile names.

import { once } from 'node:events'
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http'
import { isIP, type AddressInfo } from 'node:net'
import { messageOf } from '../files.ts'
import { keepAppsFrom } from '../network/own-ports.ts'
import type { HealthFigures } from './figures.ts'
import { CONTENT_TYPE, METRICS_PATH, toPrometheus } from './prometheus.ts'

const MAX_CONNECTIONS = 16
const REQUEST_TIMEOUT_MS = 10_000

interface Patient {
  health(): Promise<HealthFigures>
}

export interface MetricsServer {
  port: number
  close(): void
}

function reply(response: ServerResponse, status: number, body: string): void {
  response
    .writeHead(status, {
      'Content-Type': CONTENT_TYPE,
      'Cache-Control': 'no-store',
      'X-Content-Type-Options': 'nosniff',
    })
    .end(body)
}

export function answerMetrics(tv: Patient, { method }: IncomingMessage, response: ServerResponse): void {
  if (method !== 'GET' && method !== 'HEAD')
    return reply(response.setHeader('Allow', 'GET, HEAD'), 405, 'The figures can only be read\n')
  tv.health().then(
    (health) => reply(response, 200, toPrometheus(health)),
    (error: unknown) => reply(response, 500, `${messageOf(error)}\n`),
  )
}

/** Any other name may be a web site's, rebound to this address. */
function isAskedByAddress({ headers: { host = '' } }: IncomingMessage): boolean {
  const name = host.replace(/:\d+$/, '').replace(/^\[(.*)\]$/, '$1')
  return isIP(name) !== 0 || name.toLowerCase() === 'localhost'
}

export async function serveMetrics(
  tv: Patient,
  { address, port }: { address: string; port: number },
): Promise<MetricsServer> {
  const server = createServer({ requestTimeout: REQUEST_TIMEOUT_MS }, (request, response) => {
    if (!isAskedByAddress(request)) reply(response, 403, 'Ask for the figures by IP address, or as localhost\n')
    else if (request.url?.split('?')[0] === METRICS_PATH) answerMetrics(tv, request, response)
    else reply(response, 404, `The figures are at ${METRICS_PATH}\n`)
  })
  server.maxConnections = MAX_CONNECTIONS
  await once(server.listen(port, address), 'listening').catch((error: unknown) => {
    throw new Error(
      `Health figures cannot be served on port ${port} (${messageOf(error)}); change metrics in the profile`,
    )
  })
  keepAppsFrom(server)
  return { port: (server.address() as AddressInfo).port, close: () => server.close().closeAllConnections() }
}
