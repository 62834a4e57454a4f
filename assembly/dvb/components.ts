// The component descriptor (EN 300 468 §6.2.8), and ISDB's audio component descriptor (ARIB STD-B10 §6.2.26).

import { u8At } from '../bytes'
import { AUDIO_COMPONENT, Family, family } from '../isdb/family'
import { closeArray, closeObject, openArray, openObject, word } from '../json'
import { bodyOf, endOf, tagOf } from '../mpeg/descriptors'
import { writeText } from '../text/dvb'
import { writeLanguage } from '../text/language'

export const COMPONENT = 0x50

/** Table 26. The upper nibble counts only where the lower is 9. */
function kindOf(content: i32): string {
  const kind = content & 0x0f
  if (kind == 1 || kind == 5 || content == 0x09) return 'video'
  if (kind == 2 || kind == 4 || kind == 6 || kind == 7 || content == 0x19) return 'audio'
  return kind == 3 || content == 0x29 ? 'subtitle' : 'other'
}

function writeComponent(kind: string, language: usize, text: usize, end: usize): void {
  if (text > end) return
  openObject('')
  word('kind', kind)
  writeLanguage('language', language)
  if (text < end) writeText('text', text, end)
  closeObject()
}

export function writeComponents(descriptor: usize, end: usize): void {
  openArray('components')
  for (; descriptor < end; descriptor = endOf(descriptor)) {
    const body = bodyOf(descriptor)
    if (tagOf(descriptor) == COMPONENT) writeComponent(kindOf(u8At(body)), body + 3, body + 6, endOf(descriptor))
    else if (tagOf(descriptor) == AUDIO_COMPONENT && family != Family.Dvb)
      writeComponent('audio', body + 6, body + (u8At(body + 5) & 0x80 ? 12 : 9), endOf(descriptor))
  }
  closeArray()
}
