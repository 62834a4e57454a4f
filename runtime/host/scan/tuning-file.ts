// Reads the scan tables and channel files of Linux DVB tools. docs/scanning.md lists the formats.

import type { DeliverySystem, Tuning } from '../../protocol/drivers.ts'
import { MAX_TUNINGS, tuningKey } from '../../protocol/tuning.ts'
import { messageOf, readTextFile } from '../files.ts'
import { quoted, tuningIn, type Entry } from './entry.ts'
import { channelEntry, legacyEntry } from './line-formats.ts'

const MAX_FILE_BYTES = 16 << 20

const SYSTEMS = new Map<string, DeliverySystem>([
  ['DVBT', 'dvb-t'],
  ['DVBT2', 'dvb-t2'],
  ['DVBC/ANNEX_A', 'dvb-c'],
  ['DVBC/ANNEX_B', 'atsc-c'],
  ['DVBC/ANNEX_C', 'dvb-c'],
  ['DVBS', 'dvb-s'],
  ['DVBS2', 'dvb-s2'],
  ['ATSC', 'atsc'],
  ['ISDBT', 'isdb-t'],
  ['ISDBS', 'isdb-s'],
])
/** The other dvbv5 properties are found by the tuner, or by the scan. */
const PROPERTIES = new Map<string, Exclude<keyof Entry, 'deliverySystem'>>([
  ['FREQUENCY', 'frequency'],
  ['BANDWIDTH_HZ', 'bandwidth'],
  ['SYMBOL_RATE', 'symbolRate'],
  ['MODULATION', 'modulation'],
  ['POLARIZATION', 'polarisation'],
  ['STREAM_ID', 'streamId'],
  ['SAT_NUMBER', 'dish'],
])

export interface TuningFile {
  /** Each multiplex once, in the file's order. */
  tunings: Tuning[]
  /** What was left out and why, each naming its line. */
  faults: string[]
}

/** One dvbv5 `[section]`, or one line of another format. */
interface Draft {
  line: number
  entry: Partial<Entry>
  fault?: string
}

function takeProperty(entry: Partial<Entry>, text: string): void {
  const at = text.indexOf('=')
  if (at < 0) throw new Error(`${quoted(text)} is not NAME = VALUE`)
  const name = text.slice(0, at).trim().toUpperCase()
  const value = text.slice(at + 1).trim()
  const field = PROPERTIES.get(name)
  if (field) {
    entry[field] = value
    // Checked here too, so that the fault names this line and not the section's.
    tuningIn({ deliverySystem: field === 'frequency' ? 'dvb-t' : 'dvb-s', frequency: '11362', [field]: value })
  } else if (name === 'DELIVERY_SYSTEM') {
    entry.deliverySystem = SYSTEMS.get(value.toUpperCase())
    if (!entry.deliverySystem) throw new Error(`${quoted(value)} is not a delivery system that Yagi has`)
  }
}

function draftsIn(text: string): Draft[] {
  const drafts: Draft[] = []
  let section: Draft | undefined
  for (const [index, written] of text.split(/\r\n?|\n/).entries()) {
    const line = written.trim()
    // A colon starts the name of a group in VDR's files.
    if (/^([#;:]|$)/.test(line)) continue
    const bare = line.split('#', 1)[0]?.trim() ?? ''
    const isHeading = line.startsWith('[') && (line.endsWith(']') || bare.endsWith(']') || section !== undefined)
    const draft: Draft = section && !isHeading ? section : { line: index + 1, entry: {} }
    if (draft !== section) drafts.push(draft)
    try {
      if (isHeading) section = draft
      else if (section) takeProperty(draft.entry, bare)
      else draft.entry = (bare.includes(':') ? undefined : legacyEntry(bare)) ?? channelEntry(line)
    } catch (error) {
      draft.fault ??= `line ${index + 1}: ${messageOf(error)}`
    }
    if (draft.fault && !section && drafts.length > MAX_TUNINGS && drafts[0]?.fault) break
  }
  return drafts
}

export function readTuningFile(path: string): TuningFile {
  const tunings = new Map<string, Tuning>()
  const faults: string[] = []
  for (const { line, entry, fault } of draftsIn(readTextFile(path, MAX_FILE_BYTES))) {
    try {
      if (fault) faults.push(fault)
      else if (!entry.deliverySystem) throw new Error('DELIVERY_SYSTEM is missing')
      else {
        const tuning = tuningIn({ ...entry, deliverySystem: entry.deliverySystem })
        tunings.set(`${tuningKey(tuning)} ${tuning.symbolRate} ${tuning.modulation}`, tuning)
      }
    } catch (error) {
      faults.push(`line ${line}: ${messageOf(error)}`)
    }
  }
  if (!tunings.size) throw new Error(`Cannot import ${path}: ${faults[0] ?? 'it lists no multiplex'}`)
  if (tunings.size > MAX_TUNINGS)
    throw new Error(`Cannot import ${path}: it is over the limit of ${MAX_TUNINGS} multiplexes`)
  return { tunings: [...tunings.values()], faults }
}
