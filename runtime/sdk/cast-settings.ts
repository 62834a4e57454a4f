// The viewer's side of casting, which `yagi:system` exports.

import type { CastGuest, CastView, GuestPolicy } from '../protocol/cast.ts'
import { core, coreEvents, runCallback } from './connection.ts'

export type { CastGuest, CastView as CastSettings, GuestPolicy }

export function getCastSettings(): Promise<CastView> {
  return core.call('cast.getSettings', {})
}

/** It takes `pin` to change `guests` from 'pin'. */
export function setCastSettings(changes: Partial<Omit<CastView, 'knownSenders'>>, pin?: string): Promise<CastView> {
  return core.call('cast.setSettings', { ...changes, pin })
}

export function forgetCastSenders(): Promise<CastView> {
  return core.call('cast.forgetSenders', {})
}

/** The guest that has waited longest. */
export function getCastGuest(): Promise<CastGuest | null> {
  return core.call('cast.waitingGuest', {})
}

/** Returns the function that stops listening. */
export function onCastGuest(listener: (guest: CastGuest | null) => unknown): () => void {
  return coreEvents.on('castGuest', (guest) => runCallback(() => listener(guest)))
}

export async function answerCastGuest({ guest }: CastGuest, isAllowed: boolean, pin?: string): Promise<void> {
  await core.call('cast.answerGuest', { guest, isAllowed, pin })
}
