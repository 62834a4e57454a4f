// The service description table (EN 300 468 §5.2.3), and the service descriptor (§6.2.33).

import { lengthAt, u16At, u8At } from '../bytes'
import { beginTextOf } from '../isdb/family'
import { closeArray, closeObject, flag, integer, openArray, openObject } from '../json'
import { bodyOf, endOf, fieldEnd, find, soundEnd } from '../mpeg/descriptors'
import { openSection } from '../mpeg/section'
import { writeText } from '../text/dvb'
import { writeAnnouncements } from './announcements'
import { noteAuthority, scopeOf } from './crids'

const ACTUAL = 0x42
const SERVICE_DESCRIPTOR = 0x48
const FREE_CA_MODE = 0x10

function writeNames(descriptor: usize): void {
  const provider = bodyOf(descriptor) + 1
  const name = fieldEnd(provider, endOf(descriptor))
  const end = fieldEnd(name, endOf(descriptor))
  integer('serviceType', u8At(bodyOf(descriptor)))
  if (!end) return
  writeText('provider', provider + 1, name)
  writeText('name', name + 1, end)
}

export function readSdt(section: usize, end: usize): bool {
  const body = openSection('sdt', section, 'transportStreamId')
  let at = body + 3
  flag('actual', u8At(section) == ACTUAL)
  integer('originalNetworkId', u16At(body))
  beginTextOf(u16At(body))
  openArray('services')
  while (at < end) {
    const descriptors = at + 5
    const next = descriptors + lengthAt(at + 3)
    if (next > end) return false
    openObject('')
    integer('serviceId', u16At(at))
    flag('usesCa', (u8At(at + 3) & FREE_CA_MODE) != 0)
    const descriptorsEnd = soundEnd(descriptors, next)
    const service = find(descriptors, descriptorsEnd, SERVICE_DESCRIPTOR, 3)
    if (service) writeNames(service)
    writeAnnouncements(descriptors, descriptorsEnd)
    noteAuthority(scopeOf(u16At(body), u16At(section + 3), u16At(at)), descriptors, descriptorsEnd)
    closeObject()
    at = next
  }
  closeArray()
  return at == end
}
