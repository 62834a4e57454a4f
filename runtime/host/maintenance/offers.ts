// Where updates come from: bundles on the disks, and the one that the board's server announces.

import { createReadStream } from 'node:fs'
import { readdir, stat } from 'node:fs/promises'
import { join } from 'node:path'
import * as v from 'valibot'
import { NamedError } from '../../protocol/calls.ts'
import type { UpdateOffer } from '../../protocol/maintenance.ts'
import { decodeText, fileError, messageOf } from '../files.ts'

const MAX_ANNOUNCEMENT_BYTES = 64 * 1024
const ANNOUNCEMENT_TIMEOUT_MS = 15_000
const MAX_BUNDLES_A_FOLDER = 32

const announcement = v.object({
  version: v.pipe(v.string(), v.maxLength(64)),
  bundle: v.string(),
  bytes: v.pipe(v.number(), v.safeInteger(), v.minValue(1)),
})

export interface Source extends Omit<UpdateOffer, 'id'> {
  /** A path or an address. */
  place: string
  read: () => AsyncIterable<Uint8Array>
}

async function* readBundle(path: string): AsyncIterable<Uint8Array> {
  try {
    yield* createReadStream(path, { highWaterMark: 1024 * 1024 })
  } catch (error) {
    throw new NamedError('NotReadableError', fileError(`read ${path}`, error).message)
  }
}

export async function bundlesIn(folder: string): Promise<Source[]> {
  const entries = await readdir(folder, { withFileTypes: true }).catch(() => [])
  // macOS leaves a ._ file beside each that it copies to a stick.
  const names = entries.filter((entry) => entry.isFile() && /^[^.].*\.raucb$/i.test(entry.name)).map(({ name }) => name)
  const sources: Source[] = []
  for (const name of names.sort().slice(0, MAX_BUNDLES_A_FOLDER)) {
    const place = join(folder, name)
    const stats = await stat(place).catch(() => undefined)
    if (stats) sources.push({ source: 'disk', name, bytes: stats.size, place, read: () => readBundle(place) })
  }
  return sources
}

async function* download(url: URL, maxBytes: number, signal?: AbortSignal): AsyncIterable<Uint8Array> {
  try {
    const { ok, status, body } = await fetch(url, { signal })
    if (!ok || !body) throw new Error(`the server answers ${status}`)
    let bytes = 0
    for await (const chunk of body as AsyncIterable<Uint8Array>) {
      if ((bytes += chunk.length) > maxBytes) throw new Error(`it is over ${maxBytes} bytes`)
      yield chunk
    }
  } catch (error) {
    const cause = error instanceof Error && error.cause ? error.cause : error
    throw new NamedError('NetworkError', `Cannot fetch ${url.href}: ${messageOf(cause)}`)
  }
}

/** The bundle that `address` announces, if its version is newer than `running`. */
export async function bundlesAt(address: string, running: string): Promise<Source[]> {
  const chunks: Uint8Array[] = []
  const signal = AbortSignal.timeout(ANNOUNCEMENT_TIMEOUT_MS)
  for await (const chunk of download(new URL(address), MAX_ANNOUNCEMENT_BYTES, signal)) chunks.push(chunk)
  try {
    const { version, bundle, bytes } = v.parse(announcement, JSON.parse(decodeText(Buffer.concat(chunks))))
    const url = new URL(bundle, address)
    if (url.origin !== new URL(address).origin) throw new Error('its bundle is on another server')
    if (version.localeCompare(running, 'en', { numeric: true }) <= 0) return []
    return [{ source: 'network', name: version, bytes, place: url.href, read: () => download(url, bytes) }]
  } catch (error) {
    throw new NamedError('DataError', `${address} does not announce an update: ${messageOf(error)}`)
  }
}
