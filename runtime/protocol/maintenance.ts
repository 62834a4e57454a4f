// Updates, restart, factory reset and the network. docs/updates.md names the errors.

import type { NoParams } from './drivers.ts'

export interface Firmware {
  version: string
  /** Null on a board that has no updater, such as the desktop. */
  slot: 'A' | 'B' | null
  /** `installed` waits for a restart. `failed` did not start, so the TV went back to this version. */
  update: 'none' | 'installed' | 'failed'
}

export interface UpdateOffer {
  id: string
  source: 'disk' | 'network'
  /** A file's name, or the version that the server announces. */
  name: string
  bytes: number
}

export interface UpdateSearch {
  offers: UpdateOffer[]
  /** Why the server could not be asked. The disks' offers stand. */
  networkFailure: string | null
}

export interface UpdateProgress {
  stage: 'fetching' | 'installing'
  /** Of this stage. */
  percent: number
}

export interface NetworkStatus {
  /** The interfaces that have an address. */
  connections: { name: string; addresses: string[] }[]
  /** Null if the TV cannot join Wi-Fi. `ssid` is the network last chosen. */
  wifi: { ssid: string | null; isConnected: boolean } | null
}

/** What was done at this start about a damaged database: its last good copy is used, or there was none. */
export type Recovery = 'restored' | 'emptied'

/** What the core passes on to the host. */
export interface MaintenanceServices {
  'maintenance.firmware'(params: NoParams): Firmware
  /** Only the first to ask is told. */
  'maintenance.takeRecovery'(params: NoParams): Recovery | null
  'maintenance.findUpdates'(params: NoParams): UpdateSearch
  'maintenance.install'(params: { offer: string }): null
  'maintenance.restart'(params: NoParams): null
  'maintenance.reset'(params: NoParams): null
  'maintenance.network'(params: NoParams): NetworkStatus
  /** The host keeps the passphrase as it does a PIN, and the core is given a ticket for it. */
  'maintenance.joinWifi'(params: { ssid: string; passphrase: string }): null
}

export interface MaintenanceApi extends Omit<MaintenanceServices, 'maintenance.reset'> {
  /** It takes the parental PIN, as it removes it. */
  'maintenance.reset'(params: { pin: string }): null
}

export interface MaintenanceEvents {
  updateProgress: UpdateProgress
}

export interface MaintenanceHostEvents {
  'maintenance.progressed': UpdateProgress
}
