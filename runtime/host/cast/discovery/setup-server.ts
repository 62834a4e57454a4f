// A sender that is given only an address, as pychromecast may be, asks here whether a receiver is there.

import { once } from 'node:events'
import { createServer, type Server } from 'node:https'
import { messageOf } from '../../files.ts'
import { keepAppsFrom } from '../../network/own-ports.ts'
import type { TlsIdentity } from '../identity.ts'
import { describeSetup, SETUP_PATH } from './dial-documents.ts'
import type { Listing } from './listing.ts'

const SETUP_PORT = 8443
const MAX_CONNECTIONS = 8
const TIMEOUT_MS = 5000

/** Senders do not verify this certificate, so it is not renewed. A taken port is logged, and no more. */
export async function startSetupServer(
  address: string,
  { certificate, key }: TlsIdentity,
  listing: () => Listing,
  log: (text: string) => void,
): Promise<Server> {
  const pem = { cert: certificate.toString(), key: key.export({ type: 'pkcs8', format: 'pem' }) }
  const limits = { handshakeTimeout: TIMEOUT_MS, requestTimeout: TIMEOUT_MS, connectionsCheckingInterval: TIMEOUT_MS }
  const server = createServer({ ...pem, ...limits }, ({ method, url = '' }, response) => {
    response.setHeader('Connection', 'close')
    if (method !== 'GET' || url.split('?')[0] !== SETUP_PATH) response.writeHead(404).end()
    else response.setHeader('Content-Type', 'application/json').end(describeSetup(listing()))
  })
  server.maxConnections = MAX_CONNECTIONS
  keepAppsFrom(server)
  server.on('error', (error) => log(`Senders cannot ask the TV's name on port ${SETUP_PORT}: ${messageOf(error)}`))
  await once(server.listen(SETUP_PORT, address), 'listening').catch(() => {})
  return server
}
