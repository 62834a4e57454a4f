// A TLS connection to another receiver, under the network gate's rules.

import { once } from 'node:events'
import { isIPv6 } from 'node:net'
import { connect, type TLSSocket } from 'node:tls'
import { NamedError } from '../../protocol/calls.ts'
import { errorCode, messageOf } from '../files.ts'
import { Gate, Refusal } from '../network/gate.ts'
import { VIEWER_POLICY } from '../network/hosts.ts'

async function shakeHands(host: string, port: number, signal: AbortSignal): Promise<TLSSocket> {
  signal.throwIfAborted()
  // Every receiver's TLS certificate is self-signed.
  const socket = connect({ host, port, rejectUnauthorized: false })
  try {
    await once(socket, 'secureConnect', { signal })
    return socket
  } catch (error) {
    socket.destroy()
    throw error
  }
}

export async function connectToReceiver(host: string, port: number, signal: AbortSignal): Promise<TLSSocket> {
  try {
    const url = new URL(`https://${isIPv6(host) ? `[${host}]` : host}:${port}`)
    const addresses = await new Gate(VIEWER_POLICY).addressesFor(url)
    // Receivers listen on IPv4, if on only one.
    const address = addresses.find((found) => !isIPv6(found)) ?? addresses[0] ?? host
    return await shakeHands(address, port, signal)
  } catch (error) {
    const refused = errorCode(error) === 'ECONNREFUSED' ? 'nothing listens there' : messageOf(error)
    throw new NamedError(
      error instanceof Refusal ? 'SecurityError' : 'NetworkError',
      `Cannot reach the receiver at ${host}, port ${port}: ${signal.aborted ? 'it does not answer' : refused}`,
    )
  }
}
