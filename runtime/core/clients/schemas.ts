// Shapes of parameters that several subjects take.

import * as v from 'valibot'
import { DELIVERY_SYSTEMS, MODULATIONS, POLARISATIONS } from '../../protocol/drivers.ts'
import { TUNING_RANGES } from '../../protocol/tuning.ts'

export function whole(min: number, max: number): v.GenericSchema<number> {
  return v.pipe(v.number(), v.integer(), v.minValue(min), v.maxValue(max))
}

export const TUNING_FIELDS = {
  deliverySystem: v.picklist(DELIVERY_SYSTEMS),
  frequencyHz: whole(...TUNING_RANGES.frequencyHz),
  bandwidthHz: v.optional(whole(...TUNING_RANGES.bandwidthHz)),
  symbolRate: v.optional(whole(...TUNING_RANGES.symbolRate)),
  modulation: v.optional(v.picklist(MODULATIONS)),
  streamId: v.optional(whole(...TUNING_RANGES.streamId)),
  polarisation: v.optional(v.picklist(POLARISATIONS)),
  dish: v.optional(whole(...TUNING_RANGES.dish)),
}
