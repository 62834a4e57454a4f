// The bytes of a playlist or a guide that the viewer has named, unpacked as they are read.

import { open } from 'node:fs/promises'
import { Readable, pipeline } from 'node:stream'
import { createGunzip } from 'node:zlib'
import { isWebAddress } from '../../protocol/iptv.ts'
import { Gate } from '../network/gate.ts'
import { VIEWER_POLICY } from '../network/hosts.ts'
import { parseUrl } from '../network/urls.ts'

/** A server that sends nothing for this long has failed. */
const SILENCE_MS = 30_000
/** A gzipped file may be gzipped again by its server. */
const MAX_LAYERS = 2
const CHUNK_BYTES = 32 * 1024
const OTHER_ARCHIVES = { zip: '504b0304', xz: 'fd377a58', bzip2: '425a6839', zstd: '28b52ffd' }

export type Bytes = AsyncIterable<Buffer>

export interface Source {
  bytes: Bytes
  /** After redirects. A file has none. */
  url?: string
}

/** At least `count` bytes from the start, if there are so many, and the whole again. */
export async function peek(bytes: Bytes, count: number): Promise<[start: Buffer, whole: Bytes]> {
  const rest = bytes[Symbol.asyncIterator]()
  let start = Buffer.alloc(0)
  while (start.length < count) {
    const next = await rest.next()
    if (next.done) break
    start = Buffer.concat([start, next.value])
  }
  async function* whole(): Bytes {
    yield start
    yield* { [Symbol.asyncIterator]: () => rest }
  }
  return [start, whole()]
}

async function* unpacked(packed: Bytes, maxBytes: number, layers = 0): Bytes {
  const [start, bytes] = await peek(packed, 4)
  const magic = start.toString('hex', 0, 4)
  const [archive] = Object.entries(OTHER_ARCHIVES).find(([, other]) => other === magic) ?? []
  if (archive) throw new Error(`it is a ${archive} archive; unpack it, or use gzip`)
  if (magic.startsWith('1f8b') && layers < MAX_LAYERS) {
    // A fault in either stream reaches the reader through the last.
    const inner = pipeline(Readable.from(bytes, { objectMode: false }), createGunzip(), () => {})
    return yield* unpacked(inner, maxBytes, layers + 1)
  }
  let size = 0
  for await (const chunk of bytes) {
    if ((size += chunk.length) > maxBytes) throw new Error(`it is over the limit of ${maxBytes / 2 ** 20} MB`)
    yield chunk
  }
}

async function download(address: string, signal: AbortSignal): Promise<Source> {
  if (!parseUrl(address)) throw new Error('it is not a valid URL')
  const silence = new AbortController()
  const timer = setTimeout(() => silence.abort(), SILENCE_MS)
  signal.addEventListener('abort', () => clearTimeout(timer))
  const explain = (error: unknown): never => {
    throw silence.signal.aborted ? new Error(`the server was silent for ${SILENCE_MS / 1000} s`) : error
  }
  const { url, status, body } = await new Gate(VIEWER_POLICY)
    .open({ ...withoutLogin(address), signal: AbortSignal.any([signal, silence.signal]) })
    .catch(explain)
  body.on('error', () => {})
  if (status !== 200) throw new Error(`the server answered ${status}`)
  async function* bytes(): Bytes {
    try {
      for await (const chunk of body as Bytes) {
        timer.refresh()
        yield chunk
      }
    } catch (error) {
      explain(error)
    }
  }
  return { url, bytes: bytes() }
}

/** Moves `user:password@` from a URL to a header, which the gate drops on a redirect to another origin. */
export function withoutLogin(address: string): { url: string; headers: [string, string][] } {
  const url = new URL(address)
  if (!url.username && !url.password) return { url: url.href, headers: [] }
  const login = `${url.username}:${url.password}`.replace(/%([\da-f]{2})/gi, (_, hex: string) =>
    String.fromCharCode(parseInt(hex, 16)),
  )
  url.username = url.password = ''
  return { url: url.href, headers: [['authorization', `Basic ${btoa(login)}`]] }
}

async function readFile(path: string, signal: AbortSignal): Promise<Source> {
  const file = await open(path.startsWith('file:') ? new URL(path) : path)
  return { bytes: file.createReadStream({ highWaterMark: CHUNK_BYTES, signal }).on('error', () => {}) }
}

/** `maxBytes` counts what is unpacked. The file or connection is closed when `read` ends, however it does. */
export async function readSource<Result>(
  address: string,
  { maxBytes, signal }: { maxBytes: number; signal: AbortSignal },
  read: (source: Source) => Promise<Result>,
): Promise<Result> {
  const done = new AbortController()
  const stop = (): void => done.abort()
  signal.throwIfAborted()
  signal.addEventListener('abort', stop)
  try {
    const { url, bytes } = await (isWebAddress(address) ? download : readFile)(address, done.signal)
    return await read({ url, bytes: unpacked(bytes, maxBytes) })
  } finally {
    signal.removeEventListener('abort', stop)
    stop()
  }
}
