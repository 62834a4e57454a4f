// What the air may make the TV fetch.

import { canonicalAddress, classifyAddress } from '../network/addresses.ts'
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
  // Node's HTTP and DNS are slow to load, and no boot needs them.
  const [{ download }, { Gate }] = await Promise.all([import('../network/download.ts'), import('../network/gate.ts')])
  const named = declaredHosts(isSimulated ? [new URL(url).host] : [])
  const gate = new Gate({
    allowsHost: (host, port) => declaredHosts([host.includes(':') ? `[${host}]` : host]).allowsHost(host, port),
    allowsAddress: (address, host, port) =>
      classifyAddress(address) === 'public' ||
      (named.allowsHost(host, port) && named.allowsAddress(address, host, port)),
  })
  return download(gate, url, { maxBytes: MAX_ARCHIVE_BYTES, timeoutMs: TIMEOUT_MS, stop })
}
