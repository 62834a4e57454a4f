// The session layer (EN 50221 §7.2) of one transport connection.

import { Malformed, Reader, apdu, bigEndian, spdu, type Bytes } from './coding.ts'

const SESSION_NUMBER = 0x90
const OPEN_REQUEST = 0x91
const OPEN_RESPONSE = 0x92
const CLOSE_REQUEST = 0x95
const CLOSE_RESPONSE = 0x96

/** Table 7. */
const STATUS = { ok: 0x00, unknown: 0xf0, olderVersion: 0xf2, busy: 0xf3 }
/** The low bits of a resource identifier (§8.2.2). */
const VERSION_BITS = 6
/** A module needs one for each resource. */
const MAX_SESSIONS = 32

/** The host's end of a session. */
export interface Peer {
  take(tag: number, body: Reader): void
  /** Called once, whoever ends the session. */
  closed?(): void
}

export interface Line {
  send(tag: number, body?: Bytes): void
  close(): void
}

export interface Resource {
  id: number
  open(line: Line): Peer
}

export class SessionLayer {
  readonly #peers = new Map<number, Peer>()
  #lastNumber = 0

  constructor(
    private readonly resources: Resource[],
    private readonly send: (spdu: Bytes) => void,
  ) {}

  /** Throws `Malformed`. */
  take(bytes: Bytes): void {
    const reader = new Reader(bytes)
    const tag = reader.number(1)
    const header = reader.body()
    if (tag === SESSION_NUMBER) {
      // An object may cross with the host's closing of its session.
      const number = header.number(2)
      while (!reader.isAtEnd) {
        const [objectTag, body] = [reader.number(3), reader.body()]
        this.#peers.get(number)?.take(objectTag, body)
      }
    } else if (tag === OPEN_REQUEST) {
      this.#open(header.number(4))
    } else if (tag === CLOSE_REQUEST) {
      const number = header.number(2)
      this.send(spdu(CLOSE_RESPONSE, [this.#peers.has(number) ? STATUS.ok : STATUS.unknown, ...bigEndian(number, 2)]))
      this.#end(number)
    } else if (tag !== CLOSE_RESPONSE) {
      throw new Malformed(`the unknown session tag 0x${tag.toString(16)}`)
    }
  }

  /** The connection has gone. */
  drop(): void {
    for (const number of [...this.#peers.keys()]) this.#end(number)
  }

  #open(wanted: number): void {
    const respond = (status: number, id: number, number = 0): void =>
      this.send(spdu(OPEN_RESPONSE, [status, ...bigEndian(id, 4), ...bigEndian(number, 2)]))
    const resource = this.resources.find(({ id }) => id >>> VERSION_BITS === wanted >>> VERSION_BITS)
    if (!resource) return respond(STATUS.unknown, wanted)
    if (wanted > resource.id) return respond(STATUS.olderVersion, resource.id)
    if (this.#peers.size >= MAX_SESSIONS) return respond(STATUS.busy, resource.id)
    do this.#lastNumber = (this.#lastNumber % 0xffff) + 1
    while (this.#peers.has(this.#lastNumber))
    const number = this.#lastNumber
    const address = bigEndian(number, 2)
    respond(STATUS.ok, resource.id, number)
    const peer = resource.open({
      send: (tag, body) => this.send([...spdu(SESSION_NUMBER, address), ...apdu(tag, body)]),
      close: () => {
        this.send(spdu(CLOSE_REQUEST, address))
        this.#end(number)
      },
    })
    this.#peers.set(number, peer)
  }

  #end(number: number): void {
    const peer = this.#peers.get(number)
    this.#peers.delete(number)
    peer?.closed?.()
  }
}
