// The conditional access table (ISO/IEC 13818-1 §2.4.4.6), and the CA descriptor (§2.6.16).

import { pidAt, u16At } from '../bytes'
import { Cursor } from '../cursor'
import { writeHex } from '../data/fields'
import { closeArray, closeObject, integer, openArray, openObject } from '../json'
import { bodyOf, endOf, find, soundEnd } from './descriptors'
import { openSection } from './section'

const CA_DESCRIPTOR = 0x09

const privateData = Cursor.create()

export function writeCaSystems(start: usize, end: usize): void {
  openArray('caSystems')
  for (let ca = find(start, end, CA_DESCRIPTOR, 4); ca; ca = find(endOf(ca), end, CA_DESCRIPTOR, 4)) {
    openObject('')
    integer('systemId', u16At(bodyOf(ca)))
    integer('pid', pidAt(bodyOf(ca) + 2))
    const data = bodyOf(ca) + 4
    privateData.open(data, endOf(ca))
    if (privateData.hasMore) writeHex('privateData', privateData, endOf(ca) - data)
    closeObject()
  }
  closeArray()
}

export function readCat(section: usize, end: usize): bool {
  const body = openSection('cat', section, '')
  writeCaSystems(body, soundEnd(body, end))
  return true
}
