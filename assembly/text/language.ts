import { u8At } from '../bytes'
import { character, closeString, openString } from '../json'

function letterAt(at: usize): i32 {
  const lowerCase = u8At(at) | 0x20
  return lowerCase >= 0x61 && lowerCase <= 0x7a ? lowerCase : 0
}

/** Writes an ISO 639-2 code in lower case, unless the three bytes are not letters. */
export function writeLanguage(key: string, at: usize): void {
  if (!letterAt(at) || !letterAt(at + 1) || !letterAt(at + 2)) return
  openString(key)
  for (let i: usize = 0; i < 3; i++) character(letterAt(at + i))
  closeString()
}

/** Writes an ISO 3166 code in upper case, or the digits that name a group of countries. */
export function writeCountry(key: string, at: usize): void {
  openString(key)
  for (let i: usize = 0; i < 3; i++) character(letterAt(at + i) ? letterAt(at + i) - 0x20 : u8At(at + i))
  closeString()
}
