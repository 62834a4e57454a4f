// The network information and bouquet association tables, which are laid out alike (EN 300 468 §5.2.1, §5.2.2).

import { lengthAt, u16At, u8At } from '../bytes'
import { writeEmergencies } from '../isdb/emergency'
import { Family, beginTextOf, family } from '../isdb/family'
import { writeIsdbEntry } from '../isdb/network'
import { closeArray, closeObject, flag, integer, openArray, openObject } from '../json'
import { bodyOf, endOf, find, soundEnd } from '../mpeg/descriptors'
import { openSection } from '../mpeg/section'
import { writeText } from '../text/dvb'
import { writeChannelNumbers } from './channel-numbers'
import { EVERY, noteAuthority, scopeOf } from './crids'
import { writeDeliveries } from './delivery'

export const BAT = 0x4a
const ACTUAL = 0x40
const NETWORK_NAME = 0x40
const SERVICE_LIST = 0x41
const BOUQUET_NAME = 0x47

function writeServiceIds(start: usize, end: usize): void {
  openArray('serviceIds')
  for (let list = find(start, end, SERVICE_LIST); list; list = find(endOf(list), end, SERVICE_LIST))
    for (let at = bodyOf(list); at + 3 <= endOf(list); at += 3) integer('', u16At(at))
  closeArray()
}

function writeEntry(entry: usize, end: usize, isBouquet: bool): void {
  const start = entry + 6
  openObject('')
  integer('transportStreamId', u16At(entry))
  integer('originalNetworkId', u16At(entry + 2))
  noteAuthority(scopeOf(u16At(entry + 2), u16At(entry), EVERY), start, end)
  writeChannelNumbers(start, end)
  if (isBouquet) writeServiceIds(start, end)
  else writeDeliveries(start, end)
  if (family != Family.Dvb) writeIsdbEntry(start, end)
  closeObject()
}

export function readNit(section: usize, end: usize): bool {
  const isBouquet = u8At(section) == BAT
  const body = isBouquet ? openSection('bat', section, 'bouquetId') : openSection('nit', section, 'networkId')
  const loop = body + 2 + lengthAt(body)
  const loopEnd = loop + 2 + lengthAt(loop)
  if (loop + 2 > end || loopEnd > end) return false
  if (!isBouquet) flag('actual', u8At(section) == ACTUAL)

  const commonEnd = soundEnd(body + 2, loop)
  const name = find(body + 2, commonEnd, isBouquet ? BOUQUET_NAME : NETWORK_NAME)
  beginTextOf(u16At(loop + 8 <= loopEnd ? loop + 4 : section + 3))
  if (name) writeText('name', bodyOf(name), endOf(name))
  if (family != Family.Dvb) writeEmergencies(body + 2, commonEnd)

  openArray('multiplexes')
  for (let at = loop + 2; at < loopEnd;) {
    const next = at + 6 + lengthAt(at + 4)
    if (next > loopEnd) return false
    noteAuthority(scopeOf(u16At(at + 2), EVERY, EVERY), body + 2, commonEnd)
    writeEntry(at, soundEnd(at + 6, next), isBouquet)
    at = next
  }
  closeArray()
  return true
}
