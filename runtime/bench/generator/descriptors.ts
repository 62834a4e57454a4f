// Descriptors. Clauses are of EN 300 468 unless they name another standard.

import { bcdDuration, concat, dvbText, dvbTime, sized, threeLetters, uint16, uint32 } from './fields.ts'
import type { Bytes, Text } from './fields.ts'

const EACEM_SPECIFIER = 0x28

export function descriptor(tag: number, ...body: Bytes[]): Buffer {
  return concat([tag], sized(concat(...body)))
}

/** ISO/IEC 13818-1 §2.6.16 */
export function caDescriptor(systemId: number, pid: number, privateData: Bytes = []): Buffer {
  return descriptor(0x09, uint16(systemId), uint16(0xe000 | pid), privateData)
}

/** ISO/IEC 13818-1 §2.6.18. An `audioType` of 3 is audio description. */
export function languageDescriptor(language: string, audioType = 0): Buffer {
  return descriptor(0x0a, threeLetters(language), [audioType])
}

/** §6.2.27 */
export function networkNameDescriptor(name: Text): Buffer {
  return descriptor(0x40, dvbText(name))
}

/** §6.2.35 */
export function serviceListDescriptor(services: readonly { serviceId: number; type: number }[]): Buffer {
  return descriptor(0x41, ...services.map(({ serviceId, type }) => [...uint16(serviceId), type]))
}

/** §6.2.33. A `type` of 1 is television, 2 is radio. */
export function serviceDescriptor(service: { name: Text; provider?: Text; type?: number }): Buffer {
  const { name, provider = '', type = 1 } = service
  return descriptor(0x48, [type], sized(dvbText(provider)), sized(dvbText(name)))
}

/** §6.2.37 */
export function shortEventDescriptor(event: { title: Text; summary?: Text; language?: string }): Buffer {
  const { title, summary = '', language = 'eng' } = event
  return descriptor(0x4d, threeLetters(language), sized(dvbText(title)), sized(dvbText(summary)))
}

/** §6.2.9. A genre is both content nibbles in one byte. */
export function contentDescriptor(...genres: number[]): Buffer {
  return descriptor(0x54, ...genres.map((genre) => [genre, 0]))
}

/** §6.2.28, for ages from 4 to 18. */
export function parentalRatingDescriptor(country: string, minAge: number): Buffer {
  return descriptor(0x55, threeLetters(country), [minAge - 3])
}

/** §6.2.20. Both offsets share one sign. */
export function localTimeOffsetDescriptor(zone: {
  country: string
  offsetMinutes: number
  changeMs: number
  nextOffsetMinutes: number
}): Buffer {
  const offset = (minutes: number): number[] => bcdDuration(Math.abs(minutes) * 60_000).slice(0, 2)
  const isWest = zone.offsetMinutes < 0 || zone.nextOffsetMinutes < 0
  return descriptor(
    0x58,
    threeLetters(zone.country),
    [0x02 | Number(isWest)],
    offset(zone.offsetMinutes),
    dvbTime(zone.changeMs),
    offset(zone.nextOffsetMinutes),
  )
}

/** §6.2.13.4: 8 MHz, 64-QAM, code rate 2/3, guard interval 1/32, 8k. */
export function terrestrialDeliveryDescriptor(frequencyHz: number): Buffer {
  return descriptor(0x5a, uint32(frequencyHz / 10), [0x1f, 0x81, 0x02], uint32(0xffffffff))
}

/** §6.2.31 */
export function privateDataSpecifierDescriptor(specifier: number): Buffer {
  return descriptor(0x5f, uint32(specifier))
}

/** Logical channel numbers (IEC 62216), after the private data specifier that gives their tag its meaning. */
export function channelNumberDescriptors(
  channels: readonly { serviceId: number; number: number; visible?: boolean }[],
  specifier = EACEM_SPECIFIER,
): Buffer {
  const entries = channels.map(({ serviceId, number, visible = true }) => [
    ...uint16(serviceId),
    ...uint16((visible ? 0xfc00 : 0x7c00) | number),
  ])
  return concat(privateDataSpecifierDescriptor(specifier), descriptor(0x83, ...entries))
}
