// The simulator page's server. It is for this machine's browser alone, and for no other site open in it.

import { once } from 'node:events'
import { createServer, STATUS_CODES, type IncomingMessage, type Server } from 'node:http'
import type { AddressInfo, Socket } from 'node:net'
import type { Duplex } from 'node:stream'
import { errorCode, messageOf } from '../../host/files.ts'
import { METRICS_PATH } from '../../host/health/prometheus.ts'
import { keepAppsFrom } from '../../host/network/own-ports.ts'
import type { Television } from '../../host/television.ts'
import type { AppConsole } from './console.ts'
import { refuse, serveFile } from './files.ts'
import type { Orders } from './orders.ts'
import type { Viewers } from './viewers.ts'
import { CAPTURES_PATH, FAULTS_PATH, SOCKET_PATH } from './wire.ts'

const USUAL_PORT = 8420
const MAX_CONNECTIONS = 128
/** Any other name may be another site's, rebound to this address. Any port will do, so that a tunnel works. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d{1,5})?$/i
const LISTEN_FAULTS: Record<string, string> = { EADDRINUSE: 'is in use', EACCES: 'is not open to this user' }

export interface Page {
  port: number
  close(): Promise<void>
}

function hasLoopbackHost({ headers }: IncomingMessage): boolean {
  return LOOPBACK_HOST.test(headers.host ?? '')
}

/** Any site may post or open a WebSocket to any address, but its browser names it in Origin (RFC 6455 §10.2). */
function isFromPage(request: IncomingMessage): boolean {
  return hasLoopbackHost(request) && request.headers.origin === `http://${request.headers.host?.toLowerCase()}`
}

function refuseUpgrade(connection: Duplex, status: number): void {
  connection.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nConnection: close\r\n\r\n`, () => connection.destroy())
}

async function listen(server: Server, port: number | 'usual'): Promise<void> {
  if (port === 'usual') return listen(server, USUAL_PORT).catch(() => listen(server, 0))
  try {
    await once(server.listen(port, '127.0.0.1'), 'listening')
  } catch (error) {
    const fault = LISTEN_FAULTS[errorCode(error) ?? ''] ?? `cannot be used (${messageOf(error)})`
    throw new Error(`Port ${port} ${fault}; choose another with --port, or leave that out to get a free one`)
  }
}

/** Port 0 takes a free port; 'usual' does so only if the usual one is taken. */
export async function servePage(tv: Television, port: number | 'usual', appConsole?: AppConsole): Promise<Page> {
  const connections = new Set<Socket>()
  let viewers: Promise<Viewers> | undefined
  let orders: Promise<Orders> | undefined

  const server = createServer((request, response) => {
    if (!hasLoopbackHost(request)) return refuse(response, 403, 'The page answers only as 127.0.0.1 or localhost')
    if (request.url?.split('?')[0] === METRICS_PATH)
      return void import('../../host/health/metrics-server.ts').then(({ answerMetrics }) =>
        answerMetrics(tv, request, response),
      )
    if (request.url !== FAULTS_PATH && request.url !== CAPTURES_PATH) return void serveFile(request, response)
    if (request.method !== 'POST') return refuse(response.setHeader('Allow', 'POST'), 405, 'This takes only a POST')
    if (!isFromPage(request)) return refuse(response, 403, 'Only the page itself may send this')
    orders ??= import('./orders.ts').then(({ Orders }) => new Orders(tv))
    orders.then((loaded) => loaded.take(request, response)).catch(() => response.destroy())
  })
  server.maxConnections = MAX_CONNECTIONS
  server.on('connection', (connection) => {
    connections.add(connection.on('close', () => connections.delete(connection)))
  })
  server.on('upgrade', (request, connection, head) => {
    connection.on('error', () => connection.destroy())
    if (!isFromPage(request)) return refuseUpgrade(connection, 403)
    if (request.url !== SOCKET_PATH) return refuseUpgrade(connection, 404)
    // Loaded now, so that a TV that nobody looks at does not pay for it.
    viewers ??= import('./viewers.ts').then(({ Viewers }) => new Viewers(tv, appConsole))
    viewers.then((loaded) => loaded.admit(request, connection, head)).catch(() => refuseUpgrade(connection, 500))
  })
  await listen(server, port)
  keepAppsFrom(server)

  return {
    port: (server.address() as AddressInfo).port,
    async close() {
      const closed = new Promise((resolve) => server.close(resolve))
      for (const connection of connections) connection.destroy()
      await closed
      await (await orders)?.close()
    },
  }
}
