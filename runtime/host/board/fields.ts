// What the parts of a board profile are made of.

import * as v from 'valibot'
import { DELIVERY_SYSTEMS, MODULATIONS, POLARISATIONS } from '../../protocol/drivers.ts'
import { TUNING_RANGES } from '../../protocol/tuning.ts'

export function record<Entries extends v.ObjectEntries>(
  entries: Entries,
): v.StrictObjectSchema<Entries, v.ErrorMessage<v.StrictObjectIssue>> {
  return v.strictObject(entries, (issue) => {
    if (issue.expected === 'never') return `is not a setting; the settings here are ${Object.keys(entries).join(', ')}`
    return issue.expected === 'Object' ? 'must be an object' : 'is missing'
  })
}

export const text = v.pipe(v.string('must be text'), v.trim(), v.nonEmpty('must not be empty'))

export const flag = v.boolean('must be true or false')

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
  frequencyHz: whole(...TUNING_RANGES.frequencyHz),
  bandwidthHz: v.optional(whole(...TUNING_RANGES.bandwidthHz)),
  symbolRate: v.optional(whole(...TUNING_RANGES.symbolRate)),
  modulation: v.optional(oneOf(MODULATIONS)),
  streamId: v.optional(whole(...TUNING_RANGES.streamId)),
  polarisation: v.optional(oneOf(POLARISATIONS)),
  dish: v.optional(whole(...TUNING_RANGES.dish)),
}
