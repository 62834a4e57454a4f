// The program association table (ISO/IEC 13818-1 §2.4.4.3).

import { pidAt, u16At } from '../bytes'
import { closeArray, closeObject, integer, openArray, openObject } from '../json'
import { openSection } from './section'

export function readPat(section: usize, end: usize): bool {
  let at = openSection('pat', section, 'transportStreamId')
  let networkPid = -1
  openArray('programs')
  for (; at + 4 <= end; at += 4) {
    if (!u16At(at)) {
      networkPid = pidAt(at + 2)
      continue
    }
    openObject('')
    integer('serviceId', u16At(at))
    integer('pmtPid', pidAt(at + 2))
    closeObject()
  }
  closeArray()
  if (networkPid >= 0) integer('networkPid', networkPid)
  return at == end
}
