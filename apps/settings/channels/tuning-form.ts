// What the viewer types to tune by hand, and the tuning that it means.

import type { Tuning } from 'yagi:channels'

export interface TuningForm {
  deliverySystem: Tuning['deliverySystem']
  frequencyKhz: string
  bandwidthMhz?: number
  kilosymbols: string
  modulation?: string
  polarisation: NonNullable<Tuning['polarisation']>
  streamId: string
  dish?: number
}

type Field = Exclude<keyof TuningForm, 'deliverySystem' | 'frequencyKhz'>

/** Besides the frequency. */
export const FIELDS: Record<Tuning['deliverySystem'], Field[]> = {
  'dvb-t': ['bandwidthMhz'],
  'dvb-t2': ['bandwidthMhz', 'streamId'],
  'dvb-c': ['kilosymbols', 'modulation'],
  'dvb-s': ['kilosymbols', 'polarisation', 'dish'],
  'dvb-s2': ['kilosymbols', 'polarisation', 'dish', 'streamId'],
  atsc: [],
  'atsc-c': ['modulation'],
  'isdb-t': [],
  'isdb-s': ['streamId', 'dish'],
}

/** No broadcast is below 40 MHz, so a smaller number of kHz can only be meant as MHz. */
const LOWEST_KHZ = 40_000

function frequencyHzOf(digits: string): number {
  const number = Number(digits)
  return number * (number < LOWEST_KHZ ? 1e6 : 1e3)
}

/** Fields that are empty, or belong to another standard, are left to the tuner. */
export function tuningOf(form: TuningForm): Tuning {
  const { deliverySystem } = form
  const given = <Name extends Field>(name: Name): TuningForm[Name] | undefined =>
    FIELDS[deliverySystem].includes(name) && form[name] !== '' ? form[name] : undefined
  const scaled = (name: Field, unit: number): number | undefined =>
    given(name) === undefined ? undefined : Number(form[name]) * unit
  return {
    deliverySystem,
    frequencyHz: frequencyHzOf(form.frequencyKhz),
    bandwidthHz: scaled('bandwidthMhz', 1e6),
    symbolRate: scaled('kilosymbols', 1e3),
    streamId: scaled('streamId', 1),
    modulation: given('modulation'),
    polarisation: given('polarisation'),
    dish: given('dish'),
  }
}
