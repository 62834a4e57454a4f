// The caption service descriptor (ATSC A/65 §6.9.2).

import { u8At } from '../bytes'
import { Fault, count } from '../counters'
import { closeArray, closeObject, integer, openArray, openObject, word } from '../json'
import { bodyOf, endOf, find } from '../mpeg/descriptors'
import { writeLanguage } from '../text/language'

const CAPTION_SERVICE = 0x86
const ENTRY_BYTES = 6

/** Writes `subtitles`, if the loop has the descriptor. */
export function writeCaptionServices(descriptors: usize, end: usize): void {
  const descriptor = find(descriptors, end, CAPTION_SERVICE, 1)
  if (!descriptor) return
  const first = bodyOf(descriptor) + 1
  const last = first + (u8At(first - 1) & 0x1f) * ENTRY_BYTES
  if (last > endOf(descriptor)) return count(Fault.BadDescriptors)
  openArray('subtitles')
  for (let at = first; at < last; at += ENTRY_BYTES) {
    const service = u8At(at + 3)
    const isDigital = (service & 0x80) != 0
    openObject('')
    word('format', isDigital ? 'cea708' : 'cea608')
    // Line 21 is named by its field, whose first channel is CC1 or CC3.
    integer('page', isDigital ? service & 0x3f : service & 1 ? 3 : 1)
    writeLanguage('language', at)
    closeObject()
  }
  closeArray()
}
