// Where a multiplex is sent (EN 300 468 §6.2.13, §6.2.17, §6.4.6.3; ARIB STD-B10 part 2, §6.2.31).

import { u16At, u32At, u8At } from '../bytes'
import { Family, ISDB_T_DELIVERY, family } from '../isdb/family'
import { closeArray, closeObject, integer, openArray, openObject, word } from '../json'
import { EXTENSION, bodyOf, endOf, fieldEnd, find, tagOf } from '../mpeg/descriptors'

const SATELLITE = 0x43
const CABLE = 0x44
const TERRESTRIAL = 0x5a
const FREQUENCY_LIST = 0x62
const S2 = 0x79
const T2_EXTENSION = 0x04

const BANDWIDTHS_HZ: StaticArray<i32> = [8_000_000, 7_000_000, 6_000_000, 5_000_000, 10_000_000, 1_712_000]
const TERRESTRIAL_MODULATIONS: StaticArray<string> = ['qpsk', 'qam16', 'qam64']
const CABLE_MODULATIONS: StaticArray<string> = ['qam16', 'qam32', 'qam64', 'qam128', 'qam256']
const SATELLITE_MODULATIONS: StaticArray<string> = ['qpsk', '8psk', 'qam16']
const POLARISATIONS: StaticArray<string> = ['horizontal', 'vertical', 'left', 'right']

let isOpen = false

/** 0 unless they all are digits. */
function decimalAt(at: usize, digits: i32): i64 {
  let value: i64 = 0
  for (let i = 0; i < digits; i++) {
    const digit = (u32At(at) >> (28 - 4 * i)) & 0x0f
    if (digit > 9) return 0
    value = value * 10 + digit
  }
  return value
}

/** False for a frequency that is left blank. */
function openDelivery(system: string, frequencyHz: i64): bool {
  if (!frequencyHz || frequencyHz == <i64>0xffffffff * 10) return false
  if (!isOpen) openArray('deliveries')
  isOpen = true
  openObject('')
  word('deliverySystem', system)
  integer('frequencyHz', frequencyHz)
  return true
}

function writeModulation(names: StaticArray<string>, index: i32): void {
  if (<u32>index < <u32>names.length) word('modulation', unchecked(names[index]))
}

function writeBandwidth(index: i32): void {
  if (index < BANDWIDTHS_HZ.length) integer('bandwidthHz', unchecked(BANDWIDTHS_HZ[index]))
}

function writeTerrestrial(body: usize, frequency: usize): void {
  if (!openDelivery('dvb-t', <i64>u32At(frequency) * 10)) return
  if (u8At(body + 4) < 0x80) writeBandwidth(u8At(body + 4) >> 5)
  writeModulation(TERRESTRIAL_MODULATIONS, u8At(body + 5) >> 6)
  closeObject()
}

function writeCable(body: usize, frequency: usize): void {
  if (!openDelivery('dvb-c', decimalAt(frequency, 8) * 100)) return
  writeModulation(CABLE_MODULATIONS, u8At(body + 6) - 1)
  integer('symbolRate', decimalAt(body + 7, 7) * 100)
  closeObject()
}

function writeInputStream(s2: usize): void {
  const identifier = bodyOf(s2) + (u8At(bodyOf(s2)) & 0x80 ? 4 : 1)
  if (u8At(bodyOf(s2)) & 0x40 && identifier < endOf(s2)) integer('streamId', u8At(identifier))
}

function writeSatellite(body: usize, frequency: usize, s2: usize): void {
  const flags = u8At(body + 6)
  const system = family != Family.Dvb ? 'isdb-s' : flags & 4 ? 'dvb-s2' : 'dvb-s'
  if (!openDelivery(system, decimalAt(frequency, 8) * 10_000)) return
  integer('orbitalTenths', decimalAt(body + 4, 4) * (flags & 0x80 ? 1 : -1))
  word('polarisation', unchecked(POLARISATIONS[(flags >> 5) & 3]))
  if (family == Family.Dvb) writeModulation(SATELLITE_MODULATIONS, (flags & 3) - 1)
  integer('symbolRate', decimalAt(body + 7, 7) * 100)
  if (s2) writeInputStream(s2)
  closeObject()
}

function writeT2Frequency(body: usize, frequency: usize): void {
  if (!openDelivery('dvb-t2', <i64>u32At(frequency) * 10)) return
  writeBandwidth((u8At(body + 4) >> 2) & 0x0f)
  integer('streamId', u8At(body + 1))
  closeObject()
}

/** Each cell has one frequency, or several with time-frequency slicing, and then its transposers. */
function writeT2(body: usize, end: usize): void {
  const isSliced = (u8At(body + 5) & 1) != 0
  for (let cell = body + 6; cell < end;) {
    const subcells = isSliced ? fieldEnd(cell + 2, end) : cell + 6
    const next = fieldEnd(subcells, end)
    if (!next) return
    for (let at = cell + (isSliced ? 3 : 2); at + 4 <= subcells; at += 4) writeT2Frequency(body, at)
    for (let at = subcells + 1; at + 5 <= next; at += 5) writeT2Frequency(body, at + 1)
    cell = next
  }
}

function writeIsdbT(body: usize, end: usize): void {
  for (let at = body + 2; at + 2 <= end; at += 2)
    if (openDelivery('isdb-t', (<i64>u16At(at) * 1_000_000) / 7)) closeObject()
}

function writeFrequency(descriptor: usize, frequency: usize, s2: usize): void {
  if (tagOf(descriptor) == TERRESTRIAL) writeTerrestrial(bodyOf(descriptor), frequency)
  else if (tagOf(descriptor) == CABLE) writeCable(bodyOf(descriptor), frequency)
  else writeSatellite(bodyOf(descriptor), frequency, s2)
}

export function writeDeliveries(start: usize, end: usize): void {
  const s2 = find(start, end, S2, 1)
  let main: usize = 0
  isOpen = false
  for (let at = start; at < end; at = endOf(at)) {
    const tag = tagOf(at)
    const size = u8At(at + 1)
    if ((tag == TERRESTRIAL || tag == CABLE || tag == SATELLITE) && size >= 11) {
      main = at
      writeFrequency(at, bodyOf(at), s2)
    } else if (tag == EXTENSION && size >= 6 && u8At(bodyOf(at)) == T2_EXTENSION) writeT2(bodyOf(at), endOf(at))
    else if (tag == ISDB_T_DELIVERY && family != Family.Dvb) writeIsdbT(bodyOf(at), endOf(at))
  }
  const list = main ? find(start, end, FREQUENCY_LIST) : 0
  if (list) for (let at = bodyOf(list) + 1; at + 4 <= endOf(list); at += 4) writeFrequency(main, at, s2)
  if (isOpen) closeArray()
}
