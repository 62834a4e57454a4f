// The tables of ATSC A/65.

import { concat, loop, sized, threeLetters, uint16, uint32, type Bytes } from './fields.ts'
import { longSection } from './sections.ts'

export const ATSC_BASE_PID = 0x1ffb
const GPS_EPOCH_MS = Date.UTC(1980, 0, 6)
const NO_DESCRIPTORS = [0xfc, 0]

export const gpsSeconds = (utcMs: number, offsetSeconds: number): number =>
  (utcMs - GPS_EPOCH_MS) / 1000 + offsetSeconds

const psipSection = (tableId: number, extension: number, parts: Bytes[], version = 0): Buffer =>
  longSection(tableId, extension, concat([0], ...parts), { version })

/** §6.10. A string goes as Latin-1. */
export function multipleString(text: string | { compression?: number; mode: number; bytes: Bytes }): Buffer {
  const {
    compression = 0,
    mode,
    bytes,
  } = typeof text === 'string' ? { mode: 0, bytes: Buffer.from(text, 'latin1') } : text
  return concat([1], threeLetters('eng'), [1, compression, mode], sized(bytes))
}

const sizedString = (text: string): Buffer => sized(multipleString(text))

export function stt(utcMs: number, offsetSeconds: number): Buffer {
  return psipSection(0xcd, 0, [uint32(gpsSeconds(utcMs, offsetSeconds)), [offsetSeconds, 0x60, 0]])
}

export interface VirtualChannelSpec {
  name: string
  major: number
  /** Without it the number has one part. */
  minor?: number
  serviceId: number
  sourceId: number
  transportStreamId?: number
  hidden?: boolean
}

export function vct(transportStreamId: number, channels: VirtualChannelSpec[], { cable = false } = {}): Buffer {
  const entries = channels.map(({ name, major, minor, hidden, ...ids }) => {
    const number = minor === undefined ? 0xfc000 | major : (major << 10) | minor
    return concat(
      Buffer.from(name.padEnd(7, '\0'), 'utf16le').swap16(),
      uint32(0xf0000004 | (number << 8)),
      uint32(0),
      ...[ids.transportStreamId ?? transportStreamId, ids.serviceId, hidden ? 0x1fc2 : 0x0dc2, ids.sourceId].map(
        uint16,
      ),
      NO_DESCRIPTORS,
    )
  })
  return psipSection(cable ? 0xc9 : 0xc8, transportStreamId, [[channels.length], ...entries, NO_DESCRIPTORS])
}

export interface AtscEventSpec {
  eventId: number
  startGpsSeconds: number
  durationSeconds: number
  title: string
  descriptors?: Bytes[]
}

export function atscEit(sourceId: number, events: AtscEventSpec[], version = 0): Buffer {
  const entries = events.map((event) =>
    concat(
      uint16(0xc000 | event.eventId),
      uint32(event.startGpsSeconds),
      uint32(0xd00000 | event.durationSeconds).slice(1),
      sizedString(event.title),
      loop(event.descriptors),
    ),
  )
  return psipSection(0xcb, sourceId, [[events.length], ...entries], version)
}

export function ett(sourceId: number, eventId: number, text: Bytes): Buffer {
  return psipSection(0xcc, 0, [uint16(sourceId), uint16((eventId << 2) | 2), text])
}

/** `dimensions` gives the names of each one's values. */
export function rrt(region: number, dimensions: Record<string, string[]>): Buffer {
  const entries = Object.entries(dimensions).map(([name, values]) =>
    concat(sizedString(name), [0xe0 | values.length], ...values.flatMap((value) => [value, value].map(sizedString))),
  )
  return psipSection(0xca, 0xff00 | region, [[0, entries.length], ...entries, NO_DESCRIPTORS])
}

export function contentAdvisory(region: number, rated: [dimension: number, value: number][]): Buffer {
  const values = rated.flatMap(([dimension, value]) => [dimension, 0xf0 | value])
  return concat([0x87], sized([0xc1, region, rated.length, ...values, 0]))
}
