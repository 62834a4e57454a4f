// Whom a sound track is for (EN 300 468 §6.4.11, annexes D and J), and its presentations (§6.4.1).

import { u32At, u8At } from '../bytes'
import { closeArray, closeObject, flag, integer, openArray, openObject, word } from '../json'
import { bodyOf, endOf, find, findExtension } from '../mpeg/descriptors'
import { writeLanguage } from '../text/language'

export const ISO_639_LANGUAGE = 0x0a
export const AC3 = 0x6a
export const ENHANCED_AC3 = 0x7a
const SUPPLEMENTARY_AUDIO = 0x06
const PRESELECTION = 0x19

/** Where the language is that overrides the ISO 639 descriptor's, or 0. */
export function supplementaryLanguage(start: usize, end: usize): usize {
  const descriptor = findExtension(start, end, SUPPLEMENTARY_AUDIO, 5)
  return descriptor && u8At(bodyOf(descriptor) + 1) & 1 ? bodyOf(descriptor) + 2 : 0
}

function purposeOf(code: i32, description: i32, hardOfHearing: i32): string {
  return code == description ? 'audio-description' : code == hardOfHearing ? 'hard-of-hearing' : ''
}

function findPurpose(start: usize, end: usize): string {
  const supplementary = findExtension(start, end, SUPPLEMENTARY_AUDIO, 2)
  if (supplementary) return purposeOf((u8At(bodyOf(supplementary) + 1) >> 2) & 0x1f, 1, 2)
  const language = find(start, end, ISO_639_LANGUAGE, 4)
  if (language) {
    // France and the UK also mark a description by a language code of its own.
    const code = (u32At(bodyOf(language)) >> 8) | 0x202020
    const type = code == /* qad */ 0x716164 || code == /* nar */ 0x6e6172 ? 3 : u8At(bodyOf(language) + 3)
    if (type == 2 || type == 3) return purposeOf(type, 3, 2)
  }
  const dolby = find(start, end, ENHANCED_AC3, 2) || find(start, end, AC3, 2)
  return dolby && u8At(bodyOf(dolby)) & 0x80 ? purposeOf((u8At(bodyOf(dolby) + 1) >> 3) & 7, 2, 3) : ''
}

export function writePurpose(start: usize, end: usize): void {
  const purpose = findPurpose(start, end)
  if (purpose.length) word('purpose', purpose)
}

function presentationEnd(at: usize): usize {
  const flags = u8At(at + 1)
  at += 2 + (flags & 8 ? 3 : 0) + (flags & 4 ? 1 : 0)
  if (flags & 2) at += 1 + (u8At(at) >> 5)
  return flags & 1 ? at + 1 + (u8At(at) & 0x1f) : at
}

export function writePresentations(start: usize, end: usize): void {
  const descriptor = findExtension(start, end, PRESELECTION, 2)
  if (!descriptor) return
  let at = bodyOf(descriptor) + 2
  openArray('presentations')
  for (let left = u8At(at - 1) >> 3; left && presentationEnd(at) <= endOf(descriptor); left--) {
    const flags = u8At(at + 1)
    openObject('')
    integer('id', u8At(at) >> 3)
    if (flags & 8) writeLanguage('language', at + 2)
    flag('hasAudioDescription', (flags & 0x80) != 0)
    flag('hasSpokenSubtitles', (flags & 0x40) != 0)
    flag('hasDialogueEnhancement', (flags & 0x20) != 0)
    closeObject()
    at = presentationEnd(at)
  }
  closeArray()
}
