// What kind of place an IP address is, after IANA's special-purpose address registries (RFC 6890).

import { BlockList, isIP } from 'node:net'

/** Nothing that is 'reserved' is a server: multicast, unspecified, documentation, tunnels and the like. */
export type AddressKind = 'public' | 'private' | 'loopback' | 'link-local' | 'reserved'

const familyOf = (address: string): 'ipv4' | 'ipv6' => (address.includes(':') ? 'ipv6' : 'ipv4')

function ranges(...subnets: string[]): (address: string) => boolean {
  const list = new BlockList()
  for (const subnet of subnets) {
    const [network = '', bits] = subnet.split('/')
    list.addSubnet(network, Number(bits), familyOf(network))
  }
  return (address) => list.check(address, familyOf(address))
}

const isLoopback = ranges('127.0.0.0/8', '::1/128')
const isPrivate = ranges('10.0.0.0/8', '100.64.0.0/10', '172.16.0.0/12', '192.168.0.0/16', 'fc00::/7')
const isLinkLocal = ranges('169.254.0.0/16', 'fe80::/10')
const isReserved = ranges(
  ...['0.0.0.0/8', '192.0.0.0/24', '192.0.2.0/24', '192.88.99.0/24', '198.18.0.0/15', '198.51.100.0/24'],
  ...['203.0.113.0/24', '224.0.0.0/3', '2001::/23', '2001:db8::/32', '2002::/16', '3fff::/20'],
)
export const isMulticast = ranges('224.0.0.0/4', 'ff00::/8')
const isGlobalUnicast = ranges('2000::/3')
const isTranslated = ranges('64:ff9b::/96')

/** The IPv4 address in the last 32 bits of a canonical IPv6 one. */
function embeddedIn(address: string): string {
  const groups = address.split(':').map((group) => parseInt(group || '0', 16))
  return groups
    .slice(-2)
    .flatMap((group) => [group >> 8, group & 0xff])
    .join('.')
}

/** One spelling for each address: no brackets or zone, and IPv4 for one that is mapped into IPv6. */
export function canonicalAddress(text: string): string | undefined {
  const bare = text.replace(/^\[(.*)\]$/, '$1').replace(/%.*/, '')
  const version = isIP(bare)
  if (version !== 6) return version ? bare : undefined
  const address = new URL(`http://[${bare}]`).hostname.slice(1, -1)
  return /^::ffff:\w+:\w+$/.test(address) ? embeddedIn(address) : address
}

export function classifyAddress(text: string): AddressKind {
  const address = canonicalAddress(text)
  if (!address || isReserved(address)) return 'reserved'
  if (isLoopback(address)) return 'loopback'
  if (isPrivate(address)) return 'private'
  if (isLinkLocal(address)) return 'link-local'
  // On an IPv6-only network, NAT64 is the way to public IPv4 servers, and to no others (RFC 6052 §3.1).
  if (isTranslated(address)) return classifyAddress(embeddedIn(address)) === 'public' ? 'public' : 'reserved'
  return familyOf(address) === 'ipv4' || isGlobalUnicast(address) ? 'public' : 'reserved'
}
