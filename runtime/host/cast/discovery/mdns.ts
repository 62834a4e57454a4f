import multicastDns from 'multicast-dns'
import type { Lan } from './lans.ts'

export const MDNS_PORT = 5353
const MDNS_GROUP = '224.0.0.251'

export type Mdns = multicastDns.MulticastDNS
export type DnsRecord = multicastDns.ResponsePacket['answers'][number]
export type Question = multicastDns.QueryPacket['questions'][number]

/** Bound to the group, so that it takes no unicast from another responder on this machine (RFC 6762 §15.1). */
export function openMdns(lan: Lan, log: (text: string) => void): Mdns {
  const mdns = multicastDns({ interface: lan.address, bind: MDNS_GROUP })
  // The library reports a failure to bind twice.
  mdns.once('error', (error) => log(`mDNS does not work on ${lan.address}: ${error.message}`))
  return mdns.on('error', () => {})
}

export function closeMdns(mdns: Mdns): Promise<void> {
  return new Promise((resolve) => mdns.destroy(resolve))
}
