// The network information table (EN 300 468 §5.2.1), with the channel numbers of IEC 62216.

import { lengthAt, u16At, u32At, u8At } from '../bytes'
import { closeArray, closeObject, flag, integer, openArray, openObject } from '../json'
import { bodyOf, endOf, find, soundEnd, tagOf } from '../mpeg/descriptors'
import { openSection } from '../mpeg/section'
import { writeText } from '../text/dvb'

const ACTUAL = 0x40
const NETWORK_NAME = 0x40
const PRIVATE_DATA_SPECIFIER = 0x5f
const LOGICAL_CHANNEL = 0x83

/** EACEM, NorDig, the UK's DTG, and Australia and New Zealand. Many networks name no owner at all. */
function definesChannelNumbers(specifier: u32): bool {
  return (
    specifier == 0 ||
    specifier == 0x28 ||
    specifier == 0x29 ||
    specifier == 0x233a ||
    specifier == 0x37 ||
    (specifier >= 0x3200 && specifier <= 0x320f)
  )
}

function writeChannelNumbers(descriptor: usize, end: usize): void {
  let specifier: u32 = 0
  openArray('channelNumbers')
  for (; descriptor < end; descriptor = endOf(descriptor)) {
    const body = bodyOf(descriptor)
    if (tagOf(descriptor) == PRIVATE_DATA_SPECIFIER && body + 4 <= endOf(descriptor)) specifier = u32At(body)
    if (tagOf(descriptor) != LOGICAL_CHANNEL || !definesChannelNumbers(specifier)) continue
    for (let at = body; at + 4 <= endOf(descriptor); at += 4) {
      openObject('')
      integer('serviceId', u16At(at))
      integer('number', u16At(at + 2) & 0x3ff)
      flag('visible', (u8At(at + 2) & 0x80) != 0)
      closeObject()
    }
  }
  closeArray()
}

export function readNit(section: usize, end: usize): bool {
  const body = openSection('nit', section, 'networkId')
  const loop = body + 2 + lengthAt(body)
  if (loop + 2 > end || loop + 2 + lengthAt(loop) > end) return false
  flag('actual', u8At(section) == ACTUAL)
  const name = find(body + 2, soundEnd(body + 2, loop), NETWORK_NAME)
  if (name) writeText('name', bodyOf(name), endOf(name))

  const loopEnd = loop + 2 + lengthAt(loop)
  openArray('multiplexes')
  for (let at = loop + 2; at < loopEnd;) {
    const next = at + 6 + lengthAt(at + 4)
    if (next > loopEnd) return false
    openObject('')
    integer('transportStreamId', u16At(at))
    integer('originalNetworkId', u16At(at + 2))
    writeChannelNumbers(at + 6, soundEnd(at + 6, next))
    closeObject()
    at = next
  }
  closeArray()
  return true
}
