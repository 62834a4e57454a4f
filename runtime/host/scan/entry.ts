// What the formats of tuning files have in common.

import * as v from 'valibot'
import { MODULATIONS, POLARISATIONS, type DeliverySystem, type Tuning } from '../../protocol/drivers.ts'
import { isSatellite } from '../../protocol/tuning.ts'
import { TUNING_FIELDS } from '../board/fields.ts'

/** A multiplex in the words of a file. */
export interface Entry {
  deliverySystem: DeliverySystem
  /** In Hz, kHz or MHz. */
  frequency?: string
  bandwidth?: string
  symbolRate?: string
  modulation?: string
  polarisation?: string
  streamId?: string
  dish?: string
}

const TUNING = v.object(TUNING_FIELDS)
/** DVB v5's NO_STREAM_ID_FILTER, as unsigned and as signed. */
const NO_STREAM_ID = ['4294967295', '-1']

export function quoted(text: string): string {
  return `"${text.length > 40 ? `${text.slice(0, 40)}…` : text}"`
}

function numberIn(what: string, text: string): number {
  if (!/^\d{1,12}(\.\d{1,9})?$/.test(text)) throw new Error(`the ${what} ${quoted(text)} is not a number`)
  return Number(text)
}

/** Files differ in their units, but only one unit gives a value that can be. Zero and AUTO leave it to the tuner. */
function scaled(what: string, text: string | undefined, least: number): number | undefined {
  if (text === undefined || /auto$/i.test(text)) return undefined
  let value = numberIn(what, text)
  while (value && value < least) value *= 1000
  return Math.round(value) || undefined
}

/** Takes QAM/64, QAM_64 and QAM64, or PSK/8 and 8PSK. */
function modulationIn(text = 'auto'): string | undefined {
  const sorted = (name: string): string => name.replace(/[^a-z]/g, '') + name.replace(/\D/g, '')
  const name = sorted(text.toLowerCase())
  if (/auto$|^none$/.test(name)) return undefined
  const modulation = MODULATIONS.find((known) => sorted(known) === name)
  if (!modulation) throw new Error(`${quoted(text)} is not a modulation`)
  return modulation
}

function polarisationIn(text = 'off'): string | undefined {
  const name = text.toLowerCase()
  if (name === 'off') return undefined
  const polarisation = POLARISATIONS.find((known) => known === name || known[0] === name)
  if (!polarisation) throw new Error(`${quoted(text)} is not a polarisation`)
  return polarisation
}

function indexIn(what: string, text: string | undefined): number | undefined {
  return text === undefined || NO_STREAM_ID.includes(text) ? undefined : numberIn(what, text)
}

export function tuningIn(entry: Entry): Tuning {
  const hasDish = isSatellite(entry)
  const frequencyHz = scaled('frequency', entry.frequency, hasDish ? 900_000_000 : 10_000_000)
  if (!frequencyHz) throw new Error('the frequency is missing')
  const { success, output, issues } = v.safeParse(TUNING, {
    deliverySystem: entry.deliverySystem,
    frequencyHz,
    bandwidthHz: scaled('bandwidth', entry.bandwidth?.replace(/^BANDWIDTH_|_?MHz$/gi, '').replace('_', '.'), 1_000_000),
    symbolRate: scaled('symbol rate', entry.symbolRate, 100_000),
    modulation: modulationIn(entry.modulation),
    streamId: indexIn('stream id', entry.streamId),
    polarisation: hasDish ? polarisationIn(entry.polarisation) : undefined,
    dish: hasDish ? indexIn('satellite number', entry.dish) : undefined,
  })
  if (!success) throw new Error(`${v.getDotPath(issues[0])} ${issues[0].message}`)
  return output
}
