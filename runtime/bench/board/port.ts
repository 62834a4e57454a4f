// The bench port of `yagi run`: who gets in, and how much they may ask. docs/bench-boards.md describes it.

import { once } from 'node:events'
import { rmSync } from 'node:fs'
import type { AddressInfo, Socket } from 'node:net'
import { resolve } from 'node:path'
import { createServer, type Server, type TLSSocket } from 'node:tls'
import * as v from 'valibot'
import { Quota } from '../../host/cast/discovery/quota.ts'
import { errorCode, messageOf } from '../../host/files.ts'
import { keepAppsFrom } from '../../host/network/own-ports.ts'
import { answer, NamedError, toFailure, type CallMessage, type ResultMessage } from '../../protocol/calls.ts'
import { Loan } from './loan.ts'
import { Visit, type VisitSetup } from './visit.ts'
import { KEEP_ALIVE_MS, MAX_CALL_BYTES, MAX_REPLY_BYTES, TLS, VERSION, readFrames, toFrame } from './wire.ts'

const MAX_CONNECTIONS = 16
const CONNECTIONS_PER_SECOND = 20
const HANDSHAKE_MS = 20_000
const CALLS_PER_SECOND = 5000
const MAX_WAITING_CALLS = 256
const MAX_UNREAD_BYTES = 2 * MAX_REPLY_BYTES
const LISTEN_FAULTS: Record<string, string> = {
  EADDRINUSE: 'it is in use',
  EACCES: 'it is not open to this user',
  EADDRNOTAVAIL: "that address is not one of this machine's",
}

const callSchema = v.object({ type: v.literal('call'), id: v.number(), method: v.string(), params: v.unknown() })

export interface BenchPortOptions extends Omit<VisitSetup, 'loan'> {
  address: string
  port: number
  key: Buffer
}

export class BenchPort {
  readonly loan = new Loan()
  readonly #server: Server
  readonly #sockets = new Set<Socket>()
  #holder: TLSSocket | undefined
  /** Resolves when the last bench to come has gone, and been tidied up after. */
  #tidied = Promise.resolve()

  static async open(options: BenchPortOptions): Promise<BenchPort> {
    const { address, port } = options
    const opened = new BenchPort(options)
    await once(opened.#server.listen(port, address), 'listening').catch((error: unknown) => {
      const fault = LISTEN_FAULTS[errorCode(error) ?? ''] ?? messageOf(error)
      throw new Error(`Cannot open the bench port ${port} at ${address}: ${fault}`)
    })
    keepAppsFrom(opened.#server.on('error', (error) => options.log(`The bench port: ${messageOf(error)}`)))
    // A power cut may have ended the last visit.
    rmSync(opened.#folder, { recursive: true, force: true })
    return opened
  }

  private constructor(private readonly options: BenchPortOptions) {
    const arrivals = new Quota(CONNECTIONS_PER_SECOND)
    this.#server = createServer({ ...TLS, pskCallback: () => options.key, handshakeTimeout: HANDSHAKE_MS })
      .on('connection', (socket: Socket) => {
        this.#sockets.add(socket.on('close', () => this.#sockets.delete(socket)))
        socket.setNoDelay().setKeepAlive(true, KEEP_ALIVE_MS)
        if (!arrivals.take(socket.remoteAddress ?? '')) socket.destroy()
      })
      .on('tlsClientError', (_error, socket) => socket.destroy())
      .on('secureConnection', (socket) => this.#serve(socket))
    this.#server.maxConnections = MAX_CONNECTIONS
  }

  get port(): number {
    return (this.#server.address() as AddressInfo).port
  }

  async close(): Promise<void> {
    this.#server.close()
    this.loan.end()
    for (const socket of this.#sockets) socket.destroy()
    await this.#tidied
  }

  /** Named after the port, as several TVs may share a board's storage. */
  get #folder(): string {
    return resolve(this.options.folder, `bench-${this.port}`)
  }

  #serve(socket: TLSSocket): void {
    const calls = new Quota(CALLS_PER_SECOND)
    let waiting = 0
    let visit: Visit | undefined
    const handle = async (call: CallMessage): Promise<unknown> => {
      if (waiting > MAX_WAITING_CALLS || !calls.take(''))
        throw new NamedError(
          'QuotaExceededError',
          `A board takes ${CALLS_PER_SECOND} calls a second, and ${MAX_WAITING_CALLS} at once`,
        )
      if (visit) return visit.handle(call)
      visit = await this.#admit(socket, call)
      return null
    }
    // The bench's end is answered only when the board is tidy, so that the next test can begin at once.
    socket.allowHalfOpen = true
    socket.on('end', () => void (this.#holder === socket || socket.destroy()))
    socket.on('error', (error) => this.options.log(`A bench was cut off: ${messageOf(error)}`))
    readFrames(socket, MAX_CALL_BYTES, (call) => {
      if (!v.is(callSchema, call)) throw new TypeError('A message is not a call')
      waiting++
      void answer(call.id, () => handle(call)).then((result) => {
        waiting--
        reply(socket, result)
      })
    })
  }

  async #admit(socket: TLSSocket, { method, params }: CallMessage): Promise<Visit> {
    if (method !== 'hello' || !v.is(v.object({ version: v.literal(VERSION) }), params))
      throw new NamedError('NotSupportedError', `The board speaks version ${VERSION}; use the same Yagi on the bench`)
    if (this.#holder) throw new NamedError('InvalidStateError', 'The board is busy with another bench')
    this.#holder = socket
    const visit = new Visit(
      { ...this.options, folder: this.#folder, loan: this.loan },
      { send: (event) => send(socket, event), hangUp: () => socket.destroy() },
    )
    const before = this.#tidied
    this.#tidied = new Promise((gone) => socket.once('end', gone).once('close', gone)).then(async () => {
      this.#holder = undefined
      await before
      await visit.end()
      socket.destroy()
    })
    await before
    return visit
  }
}

function send(socket: Socket, message: object): void {
  if (socket.writableLength > MAX_UNREAD_BYTES) socket.destroy(new Error('It does not read its replies'))
  if (socket.writable) socket.write(toFrame(message, MAX_REPLY_BYTES))
}

function reply(socket: Socket, result: ResultMessage): void {
  try {
    send(socket, result)
  } catch (error) {
    send(socket, { type: 'result', id: result.id, failure: toFailure(error) })
  }
}
