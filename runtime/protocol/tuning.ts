// What a well-formed tuning is, and when two are the same.

import type { Tuning } from './drivers.ts'

/** The inputs of a DiSEqC 1.0 switch. */
export const MAX_DISHES = 4
/** In one scan. The largest satellite has a few hundred. */
export const MAX_TUNINGS = 4096

/** The least and the most of each of a tuning's numbers. */
export const TUNING_RANGES = {
  frequencyHz: [1, 100_000_000_000],
  bandwidthHz: [1, 100_000_000],
  symbolRate: [1, 1_000_000_000],
  streamId: [0, 0xffff],
  dish: [0, MAX_DISHES - 1],
} as const

export function isSatellite({ deliverySystem }: Pick<Tuning, 'deliverySystem'>): boolean {
  return deliverySystem === 'dvb-s' || deliverySystem === 'dvb-s2' || deliverySystem === 'isdb-s'
}

/** Without whatever else the object holds. */
export function tuningOf(tuning: Tuning): Tuning {
  const { deliverySystem, frequencyHz, bandwidthHz, symbolRate, modulation, streamId, polarisation, dish } = tuning
  return { deliverySystem, frequencyHz, bandwidthHz, symbolRate, modulation, streamId, polarisation, dish }
}

/** Tells multiplexes apart. The other parameters only help a tuner to lock. */
export function tuningKey({ deliverySystem, frequencyHz, polarisation, dish = 0, streamId = 0 }: Tuning): string {
  return `${deliverySystem} ${frequencyHz} ${polarisation} ${dish} ${streamId}`
}
