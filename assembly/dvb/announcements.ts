// The announcement support descriptor (EN 300 468 §6.2.3).

import { u16At, u8At } from '../bytes'
import { closeArray, closeObject, integer, openArray, openObject, word } from '../json'
import { bodyOf, endOf, find } from '../mpeg/descriptors'

const ANNOUNCEMENT_SUPPORT = 0x6e
const KINDS: StaticArray<string> = ['emergency', 'road', 'transport', 'warning', 'news', 'weather', 'event', 'personal']

function writeCarrier(at: usize): void {
  openObject('carrier')
  integer('originalNetworkId', u16At(at))
  integer('transportStreamId', u16At(at + 2))
  integer('serviceId', u16At(at + 4))
  integer('componentTag', u8At(at + 6))
  closeObject()
}

export function writeAnnouncements(start: usize, end: usize): void {
  const descriptor = find(start, end, ANNOUNCEMENT_SUPPORT, 3)
  if (!descriptor) return
  openArray('announcements')
  for (let at = bodyOf(descriptor) + 2; at < endOf(descriptor);) {
    const kind = u8At(at) >> 4
    const reference = u8At(at++) & 7
    const next = reference >= 1 && reference <= 3 ? at + 7 : at
    if (next <= endOf(descriptor) && kind < KINDS.length) {
      openObject('')
      word('kind', unchecked(KINDS[kind]))
      if (next > at) writeCarrier(at)
      closeObject()
    }
    at = next
  }
  closeArray()
}
