// One TLS connection, in or out: its frames, its heartbeat and its limits.

import type { TLSSocket } from 'node:tls'
import type { CastMessage } from '../../protocol/cast-link.ts'
import { messageOf } from '../files.ts'
import { FrameReader, decodeMessage, encodeFrame } from './frames.ts'
import type { CastLimits } from './limits.ts'

const HEARTBEAT = 'urn:x-cast:com.google.cast.tp.heartbeat'
/** Then the other peers, and the rest of the TV, have their turn. */
const MESSAGES_PER_TURN = 8
const FAREWELL_MS = 1000

export interface PeerOptions {
  limits: CastLimits
  /** Whom its pings are from and to. */
  ping: Pick<CastMessage, 'source' | 'destination'>
  /** If this throws, the message was malformed. */
  take(message: CastMessage): void
  leave(cause: string): void
}

export class Peer {
  readonly #frames = new FrameReader()
  readonly #pinger: NodeJS.Timeout
  readonly #deadline: NodeJS.Timeout
  #allowance: number
  #allowedAtMs = performance.now()
  #isResting = false
  #hasLeft = false

  constructor(
    private readonly socket: TLSSocket,
    private readonly options: PeerOptions,
  ) {
    const { limits, ping } = options
    this.#allowance = limits.burstMessages
    this.#pinger = setInterval(() => this.#beat(ping, 'PING'), limits.pingMs)
    this.#deadline = setTimeout(() => this.#cut('it is silent'), limits.silenceMs)
    socket.setNoDelay(true)
    socket.on('error', (error) => this.#cut(messageOf(error)))
    // What it sent before it closed is still read.
    socket.on('close', () => this.#isResting || this.#cut('it has closed'))
    socket.on('data', (chunk: Buffer) => {
      if (this.#hasLeft) return
      this.#frames.push(chunk)
      this.#read()
    })
  }

  write(frame: Buffer): void {
    if (this.#hasLeft || !this.socket.writable) return
    if (this.socket.writableLength + frame.length > this.options.limits.unsentBytes) this.#cut('it does not read')
    else this.socket.write(frame)
  }

  /** What was written has a moment to go out. */
  close(): void {
    this.#leave('the TV has dropped it')
    this.socket.end().resume()
    setTimeout(() => this.socket.destroy(), FAREWELL_MS).unref()
  }

  #read(): void {
    try {
      for (let count = 0; !this.#hasLeft; count++) {
        const waitMs = this.#waitMs()
        if (waitMs || count === MESSAGES_PER_TURN) return this.#rest(waitMs)
        const body = this.#frames.next()
        if (!body) return this.socket.destroyed ? this.#cut('it has closed') : void this.socket.resume()
        this.#allowance -= 1 + Math.floor(body.length / this.options.limits.bytesPerMessage)
        this.#take(decodeMessage(body))
      }
    } catch (error) {
      this.#cut(messageOf(error))
    }
  }

  #waitMs(): number {
    const { messagesPerSecond, burstMessages } = this.options.limits
    const nowMs = performance.now()
    const earned = ((nowMs - this.#allowedAtMs) * messagesPerSecond) / 1000
    this.#allowance = Math.min(burstMessages, this.#allowance + earned)
    this.#allowedAtMs = nowMs
    return Math.max(0, ((1 - this.#allowance) * 1000) / messagesPerSecond)
  }

  /** TCP holds back a peer that is too quick, so it loses nothing. */
  #rest(waitMs: number): void {
    this.#isResting = true
    this.socket.pause()
    const wake = (): void => {
      this.#isResting = false
      this.#read()
    }
    if (waitMs) setTimeout(wake, Math.ceil(waitMs)).unref()
    else setImmediate(wake)
  }

  #take(message: CastMessage): void {
    this.#pinger.refresh()
    this.#deadline.refresh()
    if (message.namespace !== HEARTBEAT) return this.options.take(message)
    const { type } = JSON.parse(message.payload) as { type?: unknown }
    if (type === 'PING') this.#beat({ source: message.destination, destination: message.source }, 'PONG')
  }

  #beat(ends: PeerOptions['ping'], type: 'PING' | 'PONG'): void {
    // A ping to everyone is answered in this end's own name.
    const source = ends.source === '*' ? this.options.ping.source : ends.source
    this.write(encodeFrame({ ...ends, source, namespace: HEARTBEAT, payload: JSON.stringify({ type }) }))
  }

  #cut(cause: string): void {
    this.socket.destroy()
    this.#leave(cause)
  }

  #leave(cause: string): void {
    if (this.#hasLeft) return
    this.#hasLeft = true
    clearInterval(this.#pinger)
    clearTimeout(this.#deadline)
    this.options.leave(cause)
  }
}
