// The emergency information descriptor (ARIB STD-B10 part 2, §6.2.24), in a PMT or a NIT.

import { u16At, u8At } from '../bytes'
import { closeArray, closeObject, flag, integer, openArray, openObject } from '../json'
import { bodyOf, endOf, fieldEnd, find } from '../mpeg/descriptors'

const EMERGENCY_INFORMATION = 0xfc

function writeEmergency(at: usize, end: usize): void {
  openObject('')
  integer('serviceId', u16At(at))
  flag('isActive', (u8At(at + 2) & 0x80) != 0)
  integer('category', u8At(at + 2) & 0x40 ? 2 : 1)
  openArray('areaCodes')
  for (at += 4; at + 2 <= end; at += 2) integer('', u16At(at) >> 4)
  closeArray()
  closeObject()
}

export function writeEmergencies(start: usize, end: usize): void {
  let descriptor = find(start, end, EMERGENCY_INFORMATION, 4)
  if (!descriptor) return
  openArray('emergencies')
  for (; descriptor; descriptor = find(endOf(descriptor), end, EMERGENCY_INFORMATION, 4)) {
    for (let at = bodyOf(descriptor); at && at < endOf(descriptor);) {
      const next = fieldEnd(at + 3, endOf(descriptor))
      if (next) writeEmergency(at, next)
      at = next
    }
  }
  closeArray()
}
