// Genres and age ratings (EN 300 468 §6.2.9 and §6.2.28; ARIB STD-B10 annex H; ABNT NBR 15603-2 annex C).

import { u8At } from '../bytes'
import { Family, family } from '../isdb/family'
import { closeArray, closeObject, integer, openArray, openObject, word } from '../json'
import { bodyOf, endOf, find } from '../mpeg/descriptors'
import { writeCountry } from '../text/language'

export const CONTENT = 0x54
export const PARENTAL_RATING = 0x55

// Each by the first nibble of the content code.
// prettier-ignore
const DVB_GENRES: StaticArray<string> = [
  '', 'Movie/Drama', 'News/Current affairs', 'Show/Game show', 'Sports', "Children's/Youth", 'Music/Ballet/Dance',
  'Arts/Culture', 'Social/Political issues/Economics', 'Education/Science/Factual', 'Leisure/Hobbies', '', 'Adult',
]
// prettier-ignore
const JAPANESE_GENRES: StaticArray<string> = [
  'News', 'Sports', 'Information', 'Drama', 'Music', 'Variety', 'Movie', 'Animation', 'Documentary', 'Theatre',
  'Hobbies/Education', 'Welfare',
]
// prettier-ignore
const BRAZILIAN_GENRES: StaticArray<string> = [
  'News', 'Sports', 'Education', 'Soap opera', 'Miniseries', 'Series', 'Variety', 'Reality show', 'Information',
  'Comedy', "Children's", 'Adult', 'Movie', 'Shopping/Prizes', 'Debate/Interview',
]

export function writeGenres(descriptor: usize, end: usize): void {
  const names = family == Family.Dvb ? DVB_GENRES : family == Family.Japan ? JAPANESE_GENRES : BRAZILIAN_GENRES
  let written = 0
  for (; descriptor; descriptor = find(endOf(descriptor), end, CONTENT)) {
    for (let at = bodyOf(descriptor); at + 2 <= endOf(descriptor); at += 2) {
      const genre = u8At(at) >> 4
      if (genre >= names.length || !unchecked(names[genre]).length || written & (1 << genre)) continue
      if (!written) openArray('genres')
      written |= 1 << genre
      word('', unchecked(names[genre]))
    }
  }
  if (written) closeArray()
}

/** -1 for a rating that is undefined, or the broadcaster's own. */
function ageOf(rating: i32): i32 {
  if (family != Family.Brazil) return rating && rating <= (family == Family.Japan ? 0x11 : 0x0f) ? rating + 3 : -1
  const level = rating & 0x0f
  return level == 1 ? 0 : level >= 2 && level <= 6 ? 6 + 2 * level : -1
}

export function writeRatings(descriptor: usize, end: usize): void {
  let isOpen = false
  for (; descriptor; descriptor = find(endOf(descriptor), end, PARENTAL_RATING)) {
    for (let at = bodyOf(descriptor); at + 4 <= endOf(descriptor); at += 4) {
      const age = ageOf(u8At(at + 3))
      if (age < 0) continue
      if (!isOpen) openArray('ratings')
      isOpen = true
      openObject('')
      writeCountry('region', at)
      integer('age', age)
      closeObject()
    }
  }
  if (isOpen) closeArray()
}
