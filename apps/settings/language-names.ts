/** Each in its own words, after its ISO 639-2 codes. The first code is the one that is stored. */
const NAMES = {
  eng: 'English',
  'deu ger': 'Deutsch',
  cat: 'Català',
  'ces cze': 'Čeština',
  'cym wel': 'Cymraeg',
  dan: 'Dansk',
  spa: 'Español',
  'fra fre': 'Français',
  gle: 'Gaeilge',
  hrv: 'Hrvatski',
  ita: 'Italiano',
  hun: 'Magyar',
  'nld dut': 'Nederlands',
  nor: 'Norsk',
  pol: 'Polski',
  por: 'Português',
  'ron rum': 'Română',
  'slk slo': 'Slovenčina',
  fin: 'Suomi',
  swe: 'Svenska',
  tur: 'Türkçe',
  'ell gre': 'Ελληνικά',
  rus: 'Русский',
  ukr: 'Українська',
  ara: 'العربية (Arabic)',
  jpn: '日本語 (Japanese)',
  kor: '한국어 (Korean)',
}

export const LANGUAGES = Object.entries(NAMES).map(([codes, title]) => ({ value: codes.slice(0, 3), title }))

/** The code under which the language is listed, or else the one given. */
export function listedCode(code: string): string {
  return (
    Object.keys(NAMES)
      .find((codes) => codes.split(' ').includes(code))
      ?.slice(0, 3) ?? code
  )
}
