// What the air may make the TV fetch.

import { canonicalAddress, classifyAddress } from '../network/addresses.ts'
import { Gate } from '../network/gate.ts'
import { declaredHosts, parseHostPattern } from '../network/hosts.ts'
import { MAX_ARCHIVE_BYTES } from '../packages/zip.ts'

const TIMEOUT_MS = 30_000

/** Anyone with a transmitter can name a host, so the viewer's own network is out of bounds. */
export function isPublicHost(pattern: string): boolean {
  const { host } = parseHostPattern(pattern)
  if (canonicalAddress(host)) return classifyAddress(host) === 'public'
  return !/(^|\.)(localhost|local|home\.arpa)$/.test(host)
}

/** On the fake air the URL may also name a local server, as a developer's does. */
export async function fetchPackage(url: string, isSimulated: boolean, stop: AbortSignal): Promise<Buffer> {
  const named = declaredHosts(isSimulated ? [new URL(url).host] : [])
  const gate = new Gate({
    allowsHost: (host, port) => declaredHosts([host.includes(':') ? `[${host}]` : host]).allowsHost(host, port),
    allowsAddress: (address, host, port) =>
      classifyAddress(address) === 'public' ||
      (named.allowsHost(host, port) && named.allowsAddress(address, host, port)),
  })
  const limit = new AbortController()
  const timer = setTimeout(() => limit.abort(new Error(`it took over ${TIMEOUT_MS / 1000} s`)), TIMEOUT_MS)
  try {
    const { status, body } = await gate.open({ url, signal: AbortSignal.any([stop, limit.signal]) })
    if (status !== 200) {
      body.destroy()
      throw new Error(`the server answered ${status}`)
    }
    const chunks: Buffer[] = []
    let size = 0
    for await (const chunk of body as AsyncIterable<Buffer>) {
      size += chunk.length
      if (size > MAX_ARCHIVE_BYTES) throw new Error(`it is over the limit of ${MAX_ARCHIVE_BYTES >> 20} MB`)
      chunks.push(chunk)
    }
    return Buffer.concat(chunks)
  } finally {
    clearTimeout(timer)
  }
}
