// What a well-formed tuning is, and when two are the same.

import * as v from 'valibot'
import { DELIVERY_SYSTEMS, MODULATIONS, POLARISATIONS, type Tuning } from './drivers.ts'

/** The inputs of a DiSEqC 1.0 switch. */
export const MAX_DISHES = 4
/** In one scan. The largest satellite has a few hundred. */
export const MAX_TUNINGS = 4096

export function whole(min: number, max: number): v.GenericSchema<number> {
  const message = `must be a whole number from ${min} to ${max}`
  return v.pipe(v.number(message), v.integer(message), v.minValue(min, message), v.maxValue(max, message))
}

export function oneOf<const Name extends string>(names: readonly Name[]): v.GenericSchema<string, Name> {
  const choice = v.picklist(names, `must be one of ${names.join(', ')}`)
  return v.pipe(v.string('must be text'), v.trim(), v.toLowerCase(), choice)
}

export const TUNING_FIELDS = {
  deliverySystem: oneOf(DELIVERY_SYSTEMS),
  frequencyHz: whole(1, 100_000_000_000),
  bandwidthHz: v.optional(whole(1, 100_000_000)),
  symbolRate: v.optional(whole(1, 1_000_000_000)),
  modulation: v.optional(oneOf(MODULATIONS)),
  streamId: v.optional(whole(0, 0xffff)),
  polarisation: v.optional(oneOf(POLARISATIONS)),
  dish: v.optional(whole(0, MAX_DISHES - 1)),
}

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
