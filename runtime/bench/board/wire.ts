// What a bench and a board's bench port say to each other: msgpack in counted frames, inside TLS.

import { Packr } from 'msgpackr'
import { createHash } from 'node:crypto'
import type { Socket } from 'node:net'
import type { NoParams } from '../../protocol/drivers.ts'
import type { SimulatorOptions } from '../simulator.ts'

export const VERSION = 1
export const MAX_CALL_BYTES = 8 << 20
/** Room for the pixels of the largest panel. */
export const MAX_REPLY_BYTES = 65 << 20
export const TOKEN_VARIABLE = 'YAGI_BENCH_TOKEN'
/**
 * The token is the pre-shared key (RFC 7905), so it never crosses, each end proves that it has it, and OpenSSL compares
 * the proofs in constant time. With no other suite, no certificate can stand in for it.
 */
export const TLS = { ciphers: 'ECDHE-PSK-CHACHA20-POLY1305', minVersion: 'TLSv1.2', maxVersion: 'TLSv1.2' } as const
/** The silence after which the kernel asks whether the other end is still there. */
export const KEEP_ALIVE_MS = 10_000

const HEAD_BYTES = 4
const packr = new Packr({ useRecords: false })

/** The options of `startTv` that a bench may set on a board. */
export const BENCH_SETTINGS = [
  'captures',
  'tuners',
  'cam',
  'factory',
  'playlist',
  'guide',
  'cast',
  'receivers',
] as const
export type BenchSettings = Pick<SimulatorOptions, (typeof BENCH_SETTINGS)[number]>

export interface Started {
  pid: number
  pagePort?: number
}

export interface VisitMethods {
  /** Takes the board, which serves one bench at a time. */
  hello(params: { version: number }): null
  /** Adds bytes to a file, or without `file` begins one. */
  upload(params: { file?: number; name: string; bytes: Uint8Array }): { file: number; path: string }
  /** Switches the board's own TV off, and a throw-away one on. */
  start(params: BenchSettings): Started
  attach(params: NoParams): Started
}

export function keyOf(token: string): Buffer {
  if (!/^[!-~]{16,256}$/.test(token.trim()))
    throw new RangeError('A bench token is 16 to 256 ASCII characters, with no spaces; try `openssl rand -hex 16`')
  return createHash('sha256').update(token.trim()).digest()
}

function checkSize(size: number, maxBytes: number): void {
  if (size > maxBytes) throw new RangeError(`A message of ${size} bytes is over the limit of ${maxBytes >> 20} MB`)
}

export function toFrame(message: object, maxBytes: number): Buffer {
  const body = packr.pack(message)
  checkSize(body.length, maxBytes)
  const head = Buffer.alloc(HEAD_BYTES)
  head.writeUInt32BE(body.length)
  return Buffer.concat([head, body])
}

/** A frame that is too long or unreadable, or that `take` throws at, ends the connection with that error. */
export function readFrames(socket: Socket, maxBytes: number, take: (message: unknown) => void): void {
  let size: number | undefined
  socket.on('readable', () => {
    try {
      while (!socket.destroyed) {
        const wanted = size ?? HEAD_BYTES
        const bytes = socket.read(wanted) as Buffer | null
        if (bytes?.length !== wanted) return
        if (size === undefined) {
          size = bytes.readUInt32BE()
          checkSize(size, maxBytes)
          if (size === 0) throw new RangeError('A message is empty')
        } else {
          size = undefined
          take(packr.unpack(bytes))
        }
      }
    } catch (error) {
      socket.destroy(error as Error)
    }
  })
}
