// The TV's own servers trust whoever is on this machine, so no request made on another's behalf may reach them.

import type { AddressInfo, Server } from 'node:net'
import { networkInterfaces } from 'node:os'
import { canonicalAddress, classifyAddress } from './addresses.ts'

/** Ports belong to the process, and so does this. */
const servers = new Set<Server>()

/** Closes the gate to a listening server's port, for as long as it listens. */
export function keepAppsFrom(server: Server): void {
  servers.add(server.once('close', () => servers.delete(server)))
}

export function isOwnPort(address: string, port: number): boolean {
  if (![...servers].some((server) => (server.address() as AddressInfo | null)?.port === port)) return false
  if (classifyAddress(address) === 'loopback') return true
  return Object.values(networkInterfaces()).some((list) =>
    list?.some((own) => canonicalAddress(own.address) === address),
  )
}
