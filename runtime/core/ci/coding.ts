// The bytes of EN 50221: objects with a tag and an ASN.1 length (§7, table 1).

import { NamedError } from '../../protocol/calls.ts'

export type Bytes = readonly number[]

const MAX_LENGTH_BYTES = 3

/** The module has broken the protocol. */
export class Malformed extends NamedError {
  constructor(what: string) {
    super('DataError', `The module sent ${what}`)
  }
}

export function fromHex(hex: string): number[] {
  return (hex.match(/../g) ?? []).map((pair) => parseInt(pair, 16))
}

export function toHex(bytes: Bytes): string {
  return bytes.map((byte) => byte.toString(16).padStart(2, '0')).join('')
}

export function bigEndian(value: number, size: number): number[] {
  return Array.from({ length: size }, (_, index) => (value >>> (8 * (size - 1 - index))) & 0xff)
}

function withLength(body: Bytes): number[] {
  const size = body.length > 0xff ? 2 : 1
  return [...(body.length < 0x80 ? [] : [0x80 | size]), ...bigEndian(body.length, size), ...body]
}

export function spdu(tag: number, body: Bytes): number[] {
  return [tag, ...withLength(body)]
}

export function apdu(tag: number, body: Bytes = []): number[] {
  return [...bigEndian(tag, 3), ...withLength(body)]
}

/** Throws `Malformed` rather than read past the end. */
export class Reader {
  #at = 0

  constructor(private readonly bytes: Bytes) {}

  get isAtEnd(): boolean {
    return this.#at === this.bytes.length
  }

  take(size = this.bytes.length - this.#at): Bytes {
    if (this.#at + size > this.bytes.length) throw new Malformed('an object that is cut short')
    return this.bytes.slice(this.#at, (this.#at += size))
  }

  number(size: number): number {
    return this.take(size).reduce((value, byte) => value * 0x100 + byte, 0)
  }

  /** A length field, and that many bytes. */
  body(): Reader {
    const first = this.number(1)
    if (first < 0x80) return new Reader(this.take(first))
    const size = first & 0x7f
    if (!size || size > MAX_LENGTH_BYTES) throw new Malformed('an impossible length')
    return new Reader(this.take(this.number(size)))
  }
}
