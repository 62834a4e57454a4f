// The hosts that an app declares, and what they let it reach.

import { canonicalAddress, classifyAddress, isMulticast } from './addresses.ts'

const PATTERN = /^(\*\.)?(\[[\da-f:.]+\]|[^\s:/\\?#@*%[\]]+)(?::(\d{1,5}))?$/i
const DOMAIN = /^(?=.{1,253}$)[\w-]{1,63}(\.[\w-]{1,63})*$/
/** Names that only the home network can answer (RFC 6762, RFC 8375). */
const HOME_NAME = /\.(local|home\.arpa)$/
const WEB_PORTS = [80, 443]
const FIRST_USER_PORT = 1024

export interface HostPattern {
  /** A name in lower-case ASCII, or a canonical address. */
  host: string
  isWildcard: boolean
  port?: number
}

/** Where requests may go. Hosts and addresses are given in their canonical spelling. */
export interface Policy {
  allowsHost(host: string, port: number): boolean
  /** `address` is one that an allowed host has resolved to. */
  allowsAddress(address: string, host: string, port: number): boolean
}

export function hostOf(url: URL): string {
  return canonicalAddress(url.hostname) ?? url.hostname.replace(/\.$/, '')
}

function canonicalHost(name: string): string {
  try {
    return hostOf(new URL(`http://${name}`))
  } catch {
    return ''
  }
}

/** Reads `host` or `*.host`, with an optional `:port`. Throws a one-line error for anything else. */
export function parseHostPattern(text: string): HostPattern {
  const refuse = (cause: string): never => {
    throw new Error(`${JSON.stringify(text.slice(0, 80))} is not a valid host: ${cause}`)
  }
  const [, wildcard, name = '', digits] = PATTERN.exec(text.trim()) ?? []
  const host = canonicalHost(name)
  const isAddress = canonicalAddress(host) !== undefined
  const port = digits === undefined ? undefined : Number(digits)
  if (!isAddress && !DOMAIN.test(host))
    refuse('write it as example.org, *.example.org or 192.168.1.5:8080, with no scheme or path')
  if (wildcard && (isAddress || !host.includes('.'))) refuse('* must be followed by a domain such as example.org')
  // A multicast group is declared with its port. It can be listened to, and the gate still sends nothing there.
  const isGroup = isAddress && port !== undefined && isMulticast(host)
  if (isAddress && !isGroup && classifyAddress(host) === 'reserved') refuse('that address is reserved')
  if (port !== undefined && (port < 1 || port > 65_535)) refuse('a port is from 1 to 65535')
  return { host, isWildcard: Boolean(wildcard), port }
}

/** The low ports belong to other protocols, such as mail, so they have to be named. */
function coversPort(pattern: HostPattern, port: number): boolean {
  return pattern.port ? pattern.port === port : port >= FIRST_USER_PORT || WEB_PORTS.includes(port)
}

/** An app's policy. Whoever owns a name can point it anywhere, so a name alone leads only to public addresses. */
export function declaredHosts(hosts: string[]): Policy {
  const patterns = hosts.map(parseHostPattern)
  const matches = (host: string, port: number): HostPattern[] =>
    patterns.filter(
      (pattern) =>
        coversPort(pattern, port) && (pattern.isWildcard ? host.endsWith(`.${pattern.host}`) : host === pattern.host),
    )
  const isNamed = (host: string, port: number): boolean => matches(host, port).some(({ isWildcard }) => !isWildcard)
  return {
    allowsHost: (host, port) => matches(host, port).length > 0,
    allowsAddress(address, host, port) {
      const kind = classifyAddress(address)
      if (kind === 'public' || isNamed(address, port)) return true
      if (kind === 'loopback') return host === 'localhost'
      return kind === 'private' && HOME_NAME.test(host) && isNamed(host, port)
    },
  }
}

/** For addresses that the viewer gave: the home network and this machine too, but not a link's own services. */
export const VIEWER_POLICY: Policy = {
  allowsHost: () => true,
  allowsAddress: (address) => classifyAddress(address) !== 'link-local',
}
