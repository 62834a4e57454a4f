// The subtitling and teletext descriptors (EN 300 468 §6.2.41, §6.2.43, §6.2.48).

import { u16At, u8At } from '../bytes'
import { closeArray, closeObject, flag, integer, openArray, openObject, word } from '../json'
import { bodyOf, endOf, tagOf } from '../mpeg/descriptors'
import { writeLanguage } from '../text/language'

export const VBI_TELETEXT = 0x46
export const TELETEXT = 0x56
export const SUBTITLING = 0x59
const SUBTITLE_PAGE = 2
const HARD_OF_HEARING_PAGE = 5

function openService(format: string, page: i32, language: usize, isHardOfHearing: bool): void {
  openObject('')
  word('format', format)
  integer('page', page)
  writeLanguage('language', language)
  if (isHardOfHearing) flag('hardOfHearing', true)
}

export function writeSubtitlePages(descriptor: usize, end: usize): void {
  openArray('subtitles')
  for (; descriptor < end; descriptor = endOf(descriptor)) {
    if (tagOf(descriptor) != SUBTITLING) continue
    for (let at = bodyOf(descriptor); at + 8 <= endOf(descriptor); at += 8) {
      openService('dvb', u16At(at + 4), at, u8At(at + 3) >> 4 == 2)
      integer('ancillaryPage', u16At(at + 6))
      closeObject()
    }
  }
  closeArray()
}

export function writeTeletextPages(descriptor: usize, end: usize): void {
  openArray('subtitles')
  for (; descriptor < end; descriptor = endOf(descriptor)) {
    if (tagOf(descriptor) != TELETEXT && tagOf(descriptor) != VBI_TELETEXT) continue
    for (let at = bodyOf(descriptor); at + 5 <= endOf(descriptor); at += 5) {
      const type = u8At(at + 3) >> 3
      if (type != SUBTITLE_PAGE && type != HARD_OF_HEARING_PAGE) continue
      const magazine = u8At(at + 3) & 7 || 8
      const page = magazine * 100 + (u8At(at + 4) >> 4) * 10 + (u8At(at + 4) & 0x0f)
      openService('teletext', page, at, type == HARD_OF_HEARING_PAGE)
      closeObject()
    }
  }
  closeArray()
}
