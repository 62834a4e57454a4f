// Text as the guide's search sees it: words without case or accents.

/** The accents of Latin, Greek and Cyrillic, and the vowel points of Hebrew and Arabic. */
const ACCENTS = /[\u0300-\u036f]|[\u05b0-\u05bd]|[\u064b-\u065f]/g
/** Letters that Unicode does not take apart. */
const PLAIN: Record<string, string> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ð: 'd',
  þ: 'th',
  ħ: 'h',
  ı: 'i',
  ς: 'σ',
}
const NOT_PLAIN = new RegExp(`[${Object.keys(PLAIN).join('')}]`, 'g')
/** Scripts that do not put spaces between words, so that each character counts as one. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Thai}ー]/gu
const NOT_WORD = /[^\p{L}\p{N}\p{M}]+/gu

/** Only letters and digits, with one space between words. */
export function fold(text: string): string {
  if (/^[\n -~]*$/.test(text))
    return text
      .toLowerCase()
      .replace(/[^a-z\d]+/g, ' ')
      .trim()
  return text
    .normalize('NFKD')
    .replace(ACCENTS, '')
    .normalize('NFC')
    .toLowerCase()
    .replace(NOT_PLAIN, (letter) => PLAIN[letter] ?? letter)
    .replace(UNSPACED, ' $& ')
    .replace(NOT_WORD, ' ')
    .trim()
}

export function hasGenre(genres: string[] | undefined, wanted: string): boolean {
  return genres?.some((genre) => ` ${fold(genre)} `.includes(` ${fold(wanted)} `)) ?? false
}
