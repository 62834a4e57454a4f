// Logical channel numbers, which are private descriptors: IEC 62216 (EACEM), NorDig and the UK's D-Book.

import { u16At, u32At, u8At } from '../bytes'
import { closeArray, closeObject, flag, integer, openArray, openObject } from '../json'
import { PRIVATE_DATA_SPECIFIER, bodyOf, endOf, fieldEnd, tagOf } from '../mpeg/descriptors'

const LOGICAL_CHANNEL = 0x83
const SERVICE_ATTRIBUTE = 0x86
const CHANNEL_LISTS = 0x87
const HD_SIMULCAST = 0x88
const NORDIG: u32 = 0x29
const DTG: u32 = 0x233a

/** EACEM, NorDig, the DTG, Singapore, New Zealand and Australia. Many networks name no owner at all. */
function definesChannelNumbers(specifier: u32): bool {
  if (specifier == 0 || specifier == 0x28 || specifier == NORDIG || specifier == DTG) return true
  return specifier == 0x19 || specifier == 0x37 || (specifier >= 0x3200 && specifier <= 0x320f)
}

function openNumber(serviceId: i32, number: i32, visible: bool): void {
  openObject('')
  integer('serviceId', serviceId)
  integer('number', number)
  flag('visible', visible)
}

/** NorDig's first version has 14 bits, where the others have 10 after reserved ones. */
function writeNumbers(at: usize, end: usize, isWide: bool, variant: string): void {
  for (; at + 4 <= end; at += 4) {
    const field = u16At(at + 2)
    openNumber(u16At(at), field & (isWide && (field & 0x3c00) != 0x3c00 ? 0x3fff : 0x3ff), field >= 0x8000)
    if (variant.length) flag(variant, true)
    closeObject()
  }
}

/** NorDig's second version: lists, each with an id, a name and a country. */
function writeLists(at: usize, end: usize): void {
  while (at < end) {
    const country = fieldEnd(at + 1, end)
    at = country ? fieldEnd(country + 3, end) : 0
    if (!at) return
    writeNumbers(country + 4, at, false, 'isListed')
  }
}

function writeHidden(at: usize, end: usize): void {
  for (; at + 3 <= end; at += 3) {
    if (u8At(at + 2) & 1) continue
    openNumber(u16At(at), 0, false)
    closeObject()
  }
}

export function writeChannelNumbers(descriptor: usize, loopEnd: usize): void {
  let specifier: u32 = 0
  openArray('channelNumbers')
  for (; descriptor < loopEnd; descriptor = endOf(descriptor)) {
    const tag = tagOf(descriptor)
    const body = bodyOf(descriptor)
    const end = endOf(descriptor)
    if (tag == PRIVATE_DATA_SPECIFIER && body + 4 <= end) specifier = u32At(body)
    if (!definesChannelNumbers(specifier)) continue
    if (tag == LOGICAL_CHANNEL) writeNumbers(body, end, specifier == NORDIG, '')
    else if (tag == HD_SIMULCAST && specifier != NORDIG) writeNumbers(body, end, false, 'isSimulcast')
    else if (tag == CHANNEL_LISTS && (specifier == NORDIG || specifier == 0x19)) writeLists(body, end)
    else if (tag == SERVICE_ATTRIBUTE && specifier == DTG) writeHidden(body, end)
  }
  closeArray()
}
