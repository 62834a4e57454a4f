import { pbkdf2Sync } from 'node:crypto'
import { networkInterfaces } from 'node:os'
import { NamedError } from '../../protocol/calls.ts'
import type { NetworkStatus } from '../../protocol/maintenance.ts'

const MAX_SSID_BYTES = 32
const WIFI_INTERFACE = 'wlan0'
const LINK_LOCAL = /^(fe80:|169\.254\.)/

function keyOf(ssid: Buffer, passphrase: string): string {
  if (/^([0-9a-f]{64})?$/i.test(passphrase)) return passphrase.toLowerCase()
  const bytes = Buffer.byteLength(passphrase)
  if (bytes < 8 || bytes > 63) throw new NamedError('TypeError', 'A Wi-Fi passphrase has 8 to 63 characters')
  // IEEE 802.11-2020 §J.4.
  return pbkdf2Sync(passphrase, ssid, 4096, 32, 'sha1').toString('hex')
}

/** Both go in hexadecimal, so that no character of theirs means anything to a shell or in a configuration file. */
export function wifiRequest(ssid: string, passphrase: string): string {
  const name = Buffer.from(ssid)
  if (!name.length || name.length > MAX_SSID_BYTES)
    throw new NamedError('TypeError', `A Wi-Fi network's name has 1 to ${MAX_SSID_BYTES} bytes`)
  return `wifi ${name.toString('hex')} ${keyOf(name, passphrase)}`
}

/** `ssidInHex` is empty if no network has been chosen, and absent if there is no Wi-Fi. */
export function networkStatus(ssidInHex: string | undefined): NetworkStatus {
  const connections = Object.entries(networkInterfaces())
    .map(([name, all = []]) => ({
      name,
      addresses: all.filter(({ internal, address }) => !internal && !LINK_LOCAL.test(address)).map((a) => a.address),
    }))
    .filter(({ addresses }) => addresses.length)
  if (ssidInHex === undefined) return { connections, wifi: null }
  const ssid = Buffer.from(ssidInHex, 'hex').toString() || null
  return { connections, wifi: { ssid, isConnected: connections.some(({ name }) => name === WIFI_INTERFACE) } }
}
