// Which track of a PMT holds captions (ARIB STD-B10 §6.2.20, TR-B14).

import { u16At, u8At } from '../bytes'
import { closeArray, closeObject, integer, openArray, openObject, word } from '../json'
import { bodyOf, find } from '../mpeg/descriptors'

const STREAM_IDENTIFIER = 0x52
const DATA_COMPONENT = 0xfd
const CAPTION_CODING = 0x0008
const ONE_SEG_CAPTION_CODING = 0x0012

/** Superimposed text is coded alike, and told apart by its component tag. */
export function isCaptionTrack(start: usize, end: usize): bool {
  const component = find(start, end, DATA_COMPONENT, 2)
  const identifier = find(start, end, STREAM_IDENTIFIER, 1)
  if (!component || !identifier) return false
  const coding = u16At(bodyOf(component))
  const tag = u8At(bodyOf(identifier))
  return (coding == CAPTION_CODING || coding == ONE_SEG_CAPTION_CODING) && (tag >> 3 == 6 || tag == 0x87)
}

/** The languages are named only in the captions themselves; there is always a first. */
export function writeCaptionService(): void {
  openArray('subtitles')
  openObject('')
  word('format', 'arib')
  integer('page', 1)
  closeObject()
  closeArray()
}
