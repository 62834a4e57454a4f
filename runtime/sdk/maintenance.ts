// `yagi:maintenance`: updates, restart, factory reset and the network, for apps with the `system` permission.

import type {
  Firmware,
  NetworkStatus,
  Recovery,
  UpdateOffer,
  UpdateProgress,
  UpdateSearch,
} from '../protocol/maintenance.ts'
import { core, coreEvents, runCallback } from './connection.ts'

export type { Firmware, NetworkStatus, UpdateOffer, UpdateProgress, UpdateSearch }

export function getFirmware(): Promise<Firmware> {
  return core.call('maintenance.firmware', {})
}

/** What was done about a damaged database as the TV started, if anything. Only the first to ask is told. */
export function takeRecovery(): Promise<Recovery | null> {
  return core.call('maintenance.takeRecovery', {})
}

/** Looks on the disks, and at the board's address for a newer version. */
export function findUpdates(): Promise<UpdateSearch> {
  return core.call('maintenance.findUpdates', {})
}

/** The TV plays on meanwhile. The update takes over at the next restart. */
export async function installUpdate({ id }: Pick<UpdateOffer, 'id'>): Promise<void> {
  await core.call('maintenance.install', { offer: id })
}

/** Returns the function that stops listening. */
export function onUpdateProgress(listener: (progress: UpdateProgress) => unknown): () => void {
  return coreEvents.on('updateProgress', (progress) => runCallback(() => listener(progress)))
}

export async function restart(): Promise<void> {
  await core.call('maintenance.restart', {})
}

/** Restarts with none of the viewer's data. Until a parental PIN is set, `pin` is ''. */
export async function factoryReset(pin = ''): Promise<void> {
  await core.call('maintenance.reset', { pin })
}

export function getNetwork(): Promise<NetworkStatus> {
  return core.call('maintenance.network', {})
}

/** Resolves when the choice is stored; `getNetwork` tells when it has connected. An open network's passphrase is ''. */
export async function joinWifi(ssid: string, passphrase = ''): Promise<void> {
  await core.call('maintenance.joinWifi', { ssid, passphrase })
}
