// The bench's end of a board's bench port.

import { once } from 'node:events'
import { createReadStream } from 'node:fs'
import { stat } from 'node:fs/promises'
import { basename } from 'node:path'
import { connect, type TLSSocket } from 'node:tls'
import { errorCode, fileError, messageOf } from '../../host/files.ts'
import { Caller, toFailure, type EventMessage, type ResultMessage } from '../../protocol/calls.ts'
import type { ControlEvents, ControlMethods } from '../control.ts'
import {
  KEEP_ALIVE_MS,
  MAX_CALL_BYTES,
  MAX_REPLY_BYTES,
  TLS,
  VERSION,
  keyOf,
  readFrames,
  toFrame,
  type VisitMethods,
} from './wire.ts'

const CONNECT_MS = 30_000
const STOP_GRACE_MS = 30_000
const PIECE_BYTES = 1 << 20
const CONNECT_FAULTS: Record<string, string> = {
  ECONNREFUSED: 'nothing listens there; start `yagi run` with --bench-port',
  ECONNRESET: 'it hung up; it has too many connections, or that is not its bench port',
  ENOTFOUND: 'there is no such host',
  ABORT_ERR: `it did not answer in ${CONNECT_MS / 1000} s`,
}

function explain(error: unknown): string {
  const code = errorCode(error) ?? ''
  // The board could not read our proof of the key (RFC 4279 §2).
  if (/BAD_RECORD_MAC|DECRYPT_ERROR/.test(code)) return 'it refused the token'
  return CONNECT_FAULTS[code] ?? (/^(ERR_SSL|EPROTO)/.test(code) ? 'that is not a bench port' : messageOf(error))
}

export class BoardConnection {
  readonly control: Caller<ControlMethods & VisitMethods>
  readonly #gone = { name: 'AbortError', message: 'The connection to the board was lost' }
  readonly #closed: Promise<unknown>

  static async open(
    { host, port, token }: { host: string; port: number; token: string },
    onEvent: (event: EventMessage<ControlEvents>) => void,
  ): Promise<BoardConnection> {
    const psk = keyOf(token)
    // The key proves who the board is; it has no certificate to bear a name.
    const proof = { pskCallback: () => ({ psk, identity: 'bench' }), checkServerIdentity: () => undefined }
    const socket = connect({ ...TLS, ...proof, host, port })
    try {
      await once(socket, 'secureConnect', { signal: AbortSignal.timeout(CONNECT_MS) })
    } catch (cause) {
      socket.destroy()
      throw new Error(`Cannot connect to the board at ${host}:${port}: ${explain(cause)}`, { cause })
    }
    const connection = new BoardConnection(socket, onEvent)
    await connection.control.call('hello', { version: VERSION }).catch((error: unknown) => {
      socket.destroy()
      throw error
    })
    return connection
  }

  private constructor(
    private readonly socket: TLSSocket,
    onEvent: (event: EventMessage<ControlEvents>) => void,
  ) {
    const gone = this.#gone
    this.control = new Caller((call) => {
      try {
        if (socket.writable) socket.write(toFrame(call, MAX_CALL_BYTES))
        else this.control.settle({ type: 'result', id: call.id, failure: gone })
      } catch (error) {
        this.control.settle({ type: 'result', id: call.id, failure: toFailure(error) })
      }
    })
    socket.setNoDelay().setKeepAlive(true, KEEP_ALIVE_MS)
    socket.on('error', (error) => (gone.message += `: ${messageOf(error)}`))
    this.#closed = new Promise((resolve) => socket.on('close', resolve)).then(() => this.control.failAll(gone))
    readFrames(socket, MAX_REPLY_BYTES, (frame) => {
      const message = frame as ResultMessage | EventMessage<ControlEvents>
      if (message.type === 'result') this.control.settle(message)
      else onEvent(message)
    })
  }

  /** Sends a file, and gives its path on the board. */
  async place(path: string): Promise<string> {
    const refuse = (error: unknown): never => {
      throw fileError(`read ${path}`, error)
    }
    if (!(await stat(path).catch(refuse)).isFile()) refuse('only a plain file can be sent to a board')
    const name = basename(path)
    const placed = await this.control.call('upload', { name, bytes: new Uint8Array() })
    for await (const bytes of createReadStream(path, { highWaterMark: PIECE_BYTES }))
      await this.control.call('upload', { file: placed.file, name, bytes: bytes as Buffer })
    return placed.path
  }

  /** Resolves when the board has tidied up. */
  async close(): Promise<void> {
    const timer = setTimeout(() => this.socket.destroy(), STOP_GRACE_MS)
    if (this.socket.writable) this.#gone.message = 'The TV has stopped'
    this.socket.end()
    await this.#closed
    clearTimeout(timer)
  }
}
