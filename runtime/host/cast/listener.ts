// The Cast port: takes connections as far as the end of their TLS handshake.

import { once } from 'node:events'
import { createServer, type AddressInfo, type Socket } from 'node:net'
import { TLSSocket } from 'node:tls'
import { errorCode, messageOf } from '../files.ts'
import { keepAppsFrom } from '../network/own-ports.ts'
import type { Identity, TlsIdentity } from './identity.ts'
import type { CastLimits } from './limits.ts'

const CAUSES: Record<string, string> = {
  EADDRINUSE: 'the port is in use; choose another',
  EADDRNOTAVAIL: 'this machine has no such address; 0.0.0.0 stands for all that it has',
  EACCES: 'permission is denied; choose a port above 1023',
}

export interface ListenerOptions {
  identity: Identity
  limits: CastLimits
  /** `tls` is what this sender was shown. */
  take(socket: TLSSocket, tls: TlsIdentity): void
  log(text: string): void
}

export class Listener {
  readonly #server = createServer({ noDelay: true, pauseOnConnect: true }, (socket) => void this.#greet(socket))
  readonly #greeting = new Set<Socket>()

  constructor(private readonly options: ListenerOptions) {
    this.#server.maxConnections = options.limits.senders
  }

  /** Takes the first of `ports` that is free. */
  async open(address: string, [port = 0, ...others]: number[]): Promise<number> {
    try {
      await once(this.#server.listen(port, address), 'listening')
    } catch (cause) {
      if (errorCode(cause) === 'EADDRINUSE' && others.length) return this.open(address, others)
      const reason = CAUSES[errorCode(cause) ?? ''] ?? messageOf(cause)
      throw new Error(`Cannot listen for Cast senders on ${address}, port ${port}: ${reason}`, { cause })
    }
    this.#server.on('error', (error) => this.options.log(`The Cast port: ${error.message}`))
    keepAppsFrom(this.#server)
    return (this.#server.address() as AddressInfo).port
  }

  close(): void {
    this.#server.close()
    for (const socket of this.#greeting) socket.destroy()
  }

  async #greet(plain: Socket): Promise<void> {
    const { identity, limits } = this.options
    const abandon = (): void => void plain.destroy()
    const deadline = setTimeout(abandon, limits.handshakeMs)
    const endGreeting = (): void => {
      clearTimeout(deadline)
      this.#greeting.delete(plain)
    }
    this.#greeting.add(plain.on('error', abandon).on('close', endGreeting))
    const tls = await identity.tls().catch((error: unknown) => this.options.log(messageOf(error)))
    if (!tls || plain.destroyed) return abandon()
    const socket = new TLSSocket(plain, { isServer: true, secureContext: tls.context })
    socket.on('error', abandon).on('end', () => this.#greeting.has(plain) && abandon())
    socket.once('secure', () => {
      endGreeting()
      socket.disableRenegotiation()
      this.options.take(socket, tls)
    })
  }
}
